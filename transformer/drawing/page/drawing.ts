// Lays out an excerpt with dagre and makes its SVG.
import { edgeLabel, fillOf, isFirm, nodeNotes } from "../model";
import type { Edge, Index, Node, Picture } from "../model";
import { svg, textWidth } from "./dom";
import type { Element } from "./dom";
import type { Excerpt } from "./excerpt";

/** Dagre adds the centre, `x` and `y`, to each size that it is given. */
export interface Box {
  readonly width: number;
  readonly height: number;
  readonly x?: number;
  readonly y?: number;
}

type Point = { readonly x: number; readonly y: number };
type Route = Box & { readonly labelpos: "c"; readonly points?: Point[] };

interface Graph {
  setGraph(settings: object): Graph;
  graph(): Box;
  setNode(id: string, box: Box): void;
  setEdge(from: string, to: string, route: Route): void;
}

declare const dagre: { Graph: new () => Graph; layout(graph: Graph): void };

export interface Drawing {
  readonly size: Box;
  readonly nodes: ReadonlyMap<Node, { readonly element: Element; readonly box: Box }>;
  readonly edges: readonly Element[];
}

const LINE = 15;
const MAX_CHARACTERS = 48;

function clip(text: string): string {
  const characters = [...text];
  return characters.length > MAX_CHARACTERS ? `${characters.slice(0, MAX_CHARACTERS - 1).join("")}…` : text;
}

/** The classes that say what a node is, in the drawing and in lists. */
export function classesOf(node: Node): string {
  return `${fillOf(node)} ${node.kind}${node.problems.length ? " faulty" : ""}`;
}

function linesOf(node: Node, { problems }: Picture, hidden: number): { text: string; style: string }[] {
  const codes = new Set(node.problems.map((index) => `${problems[index].severity} TS${problems[index].code}`));
  return [
    { text: node.name, style: "name" },
    { text: nodeNotes(node), style: "" },
    { text: node.place ?? "", style: "" },
    { text: [...codes].join(", "), style: "problem" },
    { text: hidden ? `+${hidden} not shown` : "", style: "" },
  ].flatMap(({ text, style }) => (text ? { text: clip(text), style } : []));
}

function nodeElement(node: Node, lines: ReturnType<typeof linesOf>, { x, y, width, height }: Box): Element {
  const top = -height / 2;
  return svg("g", { class: `node ${classesOf(node)}`, transform: `translate(${x} ${y})` }, [
    svg("rect", { x: -width / 2, y: top, width, height, rx: node.kind === "caller" ? 18 : 5 }),
    ...lines.map(({ text, style }, row) => svg("text", { class: style, y: top + 3 + LINE * (row + 1) }, [text])),
  ]);
}

/** A curve that starts and ends at the ends of `points` and rounds the corners between. */
function curve([first, ...rest]: readonly Point[]): string {
  const bends = rest.slice(0, -1).map(({ x, y }, index) => {
    const next = rest[index + 1];
    return `Q${x} ${y} ${(x + next.x) / 2} ${(y + next.y) / 2}`;
  });
  return `M${first.x} ${first.y}${bends.join("")}L${rest.at(-1)!.x} ${rest.at(-1)!.y}`;
}

function edgeElement(edges: readonly Edge[], label: string, { x = 0, y = 0, points }: Route): Element {
  const faulty = edges.some((edge) => edge.problems.length);
  return svg("g", { class: `edge${edges.some(isFirm) ? "" : " loose"}${faulty ? " faulty" : ""}` }, [
    svg("path", { d: curve(points!) }),
    svg("text", { x, y: y + 4 }, [label]),
  ]);
}

/** One arrow stands for all the requests from one node to another. */
function bundles(edges: readonly Edge[]): Edge[][] {
  const byEnds = new Map<string, Edge[]>();
  for (const edge of edges) {
    const ends = `${edge.from} ${edge.to}`;
    if (!byEnds.get(ends)?.push(edge)) byEnds.set(ends, [edge]);
  }
  return [...byEnds.values()];
}

export function draw(picture: Picture, index: Index, excerpt: Excerpt): Drawing {
  // The best ranking is too slow for more than a small graph.
  const ranker = excerpt.edges.length > 100 ? "tight-tree" : "network-simplex";
  const graph = new dagre.Graph().setGraph({ rankdir: "LR", ranker, nodesep: 16, edgesep: 10, ranksep: 36 });
  const shown = new Set(excerpt.nodes.map(({ id }) => id));
  const nodes = excerpt.nodes.map((node) => {
    const ends = [...index.leaving(node.id).map(({ to }) => to), ...index.entering(node.id).map(({ from }) => from)];
    const lines = linesOf(node, picture, new Set(ends.filter((id) => !shown.has(id))).size);
    const widths = lines.map(({ text, style }) => textWidth(text, style === "name" ? "600 13px" : "11px"));
    const box = { width: Math.max(0, ...widths) + 24, height: lines.length * LINE + 12 };
    graph.setNode(node.id, box);
    return { node, lines, box };
  });
  const arrows = bundles(excerpt.edges).map((edges) => {
    const [{ from, to }] = edges;
    const label = clip([...new Set(edges.map((edge) => edgeLabel(edge, index.node(to))))].filter(Boolean).join("; "));
    const route: Route = { width: textWidth(label, "11px"), height: label ? LINE : 0, labelpos: "c" };
    graph.setEdge(from, to, route);
    return { edges, label, route };
  });
  if (nodes.length) dagre.layout(graph);
  return {
    size: nodes.length ? graph.graph() : { width: 0, height: 0 },
    nodes: new Map(nodes.map(({ node, lines, box }) => [node, { element: nodeElement(node, lines, box), box }])),
    edges: arrows.map(({ edges, label, route }) => edgeElement(edges, label, route)),
  };
}
