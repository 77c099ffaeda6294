import { edgeLabel, ERROR_COLOUR, fillOf, FILLS, indexOf, isFirm, nodeLines } from "./model";
import type { Picture } from "./model";

/**
 * Mermaid reads HTML, Markdown, maths, icons and directives inside a label. So this matches all but plain characters,
 * a colon unless a space or a line number follows, and what would start a list.
 */
const SYNTAX = /[^\p{L}\p{N} .,/():-]|:(?! |\d+$)|(?<=^ *\d+)[.)]|(?<=^ *)-/gu;

function text(label: string): string {
  // Maths and icons are found after entities are decoded, so an invisible word joiner breaks their marks.
  const inert = label.replace(/\$(?=\$)|:(?=fa-)/g, "$&\u2060");
  return inert.replace(SYNTAX, (character) => `#${character.codePointAt(0)};`);
}

export function mermaid(picture: Picture): string {
  const { node } = indexOf(picture);
  const faulty = picture.edges.flatMap((edge, position) => (edge.problems.length ? position : []));
  const marked = picture.nodes.filter((item) => item.problems.length).map(({ id }) => id);
  const lines = [
    ...picture.nodes.map((item) => {
      const label = `"${nodeLines(item, picture).map(text).join("<br />")}"`;
      return `${item.id}${item.kind === "caller" ? `([${label}])` : `[${label}]`}:::${fillOf(item)}`;
    }),
    ...picture.edges.map((edge) => {
      const label = text(edgeLabel(edge, node(edge.to)));
      const arrow = isFirm(edge) ? "-->" : "-.->";
      return `${edge.from} ${arrow}${label && `|"${label}"|`} ${edge.to}`;
    }),
    ...Object.entries(FILLS).map(([name, fill]) => `classDef ${name} fill:${fill},stroke:#64748b,color:#0f172a`),
    ...marked.map((id) => `style ${id} stroke:${ERROR_COLOUR},stroke-width:3px`),
    ...(faulty.length ? [`linkStyle ${faulty.join(",")} stroke:${ERROR_COLOUR},stroke-width:2px`] : []),
  ];
  return `flowchart LR\n${lines.map((line) => `  ${line}\n`).join("")}`;
}
