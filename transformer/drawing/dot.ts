import { edgeLabel, ERROR_COLOUR, fillOf, FILLS, indexOf, isFirm, nodeLines } from "./model";
import type { Picture } from "./model";

/** Graphviz reads backslash escapes and HTML entities inside a quoted label. */
function label(lines: readonly string[]): string {
  return `label="${lines.map((line) => line.replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;")).join("\\n")}"`;
}

function attributes(item: { problems: readonly number[] }, ...others: (string | false)[]): string {
  const all = [...others, item.problems.length > 0 && `color="${ERROR_COLOUR}", penwidth=2`].filter(Boolean);
  return all.length ? ` [${all.join(", ")}]` : "";
}

export function dot(picture: Picture): string {
  const { node } = indexOf(picture);
  const lines = [
    "rankdir=LR",
    'node [shape=box, style=filled, fontname="Helvetica", fontsize=11]',
    'edge [fontname="Helvetica", fontsize=10]',
    ...picture.nodes.map((item) => {
      const shape = item.kind === "caller" && 'style="filled,rounded"';
      return item.id + attributes(item, label(nodeLines(item, picture)), `fillcolor="${FILLS[fillOf(item)]}"`, shape);
    }),
    ...picture.edges.map((edge) => {
      const text = edgeLabel(edge, node(edge.to));
      const dashed = !isFirm(edge) && "style=dashed";
      return `${edge.from} -> ${edge.to}${attributes(edge, text && label([text]), dashed)}`;
    }),
  ];
  return `digraph typewire {\n${lines.map((line) => `  ${line};\n`).join("")}}\n`;
}
