// The text beside the drawing: list items, and the details of a node.
import { edgeLabel, nodeNotes } from "../model";
import type { Edge, Finding, Index, Node, Picture } from "../model";
import { html } from "./dom";
import type { Element } from "./dom";
import { classesOf } from "./drawing";

type Choose = (node: Node) => void;

export function item(node: Node, note: string, choose: Choose): Element {
  const button = html("button", { class: `item ${classesOf(node)}` }, [node.name, html("small", {}, [note])]);
  button.addEventListener("click", () => choose(node));
  return button;
}

function report({ place, severity, code, message }: Finding): Element {
  return html("pre", {}, [`${place ? `${place} - ` : ""}${severity} TS${code}: ${message}`]);
}

/** What the panel shows while no node is chosen. */
export function allProblems({ problems }: Picture): Element[] {
  return problems.length ? [html("section", {}, [html("h2", {}, ["Problems"]), ...problems.map(report)])] : [];
}

export function details(picture: Picture, index: Index, node: Node, choose: Choose): Element[] {
  const links = (title: string, edges: readonly Edge[], end: "from" | "to"): Element => {
    const items = edges.map((edge) => {
      const note = [edgeLabel(edge, index.node(edge.to)), edge.place].filter(Boolean).join(" · ");
      return item(index.node(edge[end]), note, choose);
    });
    return html("section", {}, [html("h3", {}, [`${title} (${edges.length})`]), ...items]);
  };
  const facts = [nodeNotes(node), node.place, node.provides.length > 0 && `Provides ${node.provides.join(", ")}`];
  return [
    html("section", {}, [
      html("h2", {}, [node.name]),
      ...facts.flatMap((text) => (text ? html("p", {}, [text]) : [])),
      ...node.problems.map((position) => report(picture.problems[position])),
    ]),
    links("Needs", index.leaving(node.id), "to"),
    links("Needed by", index.entering(node.id), "from"),
  ];
}
