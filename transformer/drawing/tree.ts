// The graph as text for a terminal. Each node is unfolded once, so the text grows as the graph does.
import { edgeLabel, headline, indexOf, nodeNotes } from "./model";
import type { Edge, Index, Node, Picture } from "./model";

/** A deeper branch goes on as a tree of its own. */
const MAX_DEPTH = 16;

const STYLES = { bold: [1, 22], dim: [2, 22], red: [31, 39], yellow: [33, 39], cyan: [36, 39] };
type Paint = (style: keyof typeof STYLES, text: string) => string;

interface Page {
  readonly picture: Picture;
  readonly index: Index;
  readonly paint: Paint;
  readonly lines: string[];
  readonly unfolded: Set<string>;
  /** The nodes that start a tree. It grows while it is walked. */
  readonly roots: Set<Node>;
}

function nodeText({ paint }: Page, node: Node): string {
  const parts = [paint("bold", node.name), paint("cyan", nodeNotes(node)), paint("dim", node.place ?? "")];
  return parts.filter(Boolean).join("  ");
}

function edgeText(page: Page, edge: Edge): string {
  const target = page.index.node(edge.to);
  const label = edgeLabel(edge, target);
  return `${label && `${label} → `}${nodeText(page, target)}`;
}

function problemText({ picture, paint }: Page, index: number): string {
  const problem = picture.problems[index];
  return paint(problem.severity === "error" ? "red" : "yellow", `${problem.severity} ${headline(problem)}`);
}

/** Recursion is bounded by `MAX_DEPTH`. `path` holds the nodes from the root to `node`. */
function unfold(page: Page, node: Node, indent: string, path: readonly string[]): void {
  const { index, lines, paint, unfolded } = page;
  unfolded.add(node.id);
  const edges = index.leaving(node.id);
  const told = new Set<number>();
  edges.forEach((edge, position) => {
    const last = position === edges.length - 1;
    const inner = indent + (last ? "   " : "│  ");
    const target = index.node(edge.to);
    const folded = index.leaving(target.id).length > 0 && (unfolded.has(target.id) || path.length >= MAX_DEPTH);
    const where = path.includes(target.id) ? "(cycle)" : unfolded.has(target.id) ? "(see above)" : "(see below)";
    lines.push(`${indent}${last ? "└─" : "├─"} ${edgeText(page, edge)}${folded ? `  ${paint("dim", where)}` : ""}`);
    for (const problem of edge.problems) {
      if (!told.has(problem)) lines.push(inner + problemText(page, problem));
      told.add(problem);
    }
    if (folded) page.roots.add(target);
    else unfold(page, target, inner, [...path, target.id]);
  });
}

function plant(page: Page, root: Node): void {
  page.roots.add(root);
  for (const node of page.roots) {
    page.roots.delete(node);
    if (page.unfolded.has(node.id)) continue;
    page.lines.push(nodeText(page, node));
    unfold(page, node, "", [node.id]);
    page.lines.push("");
  }
}

function neededBy(page: Page, node: Node): void {
  const edges = page.index.entering(node.id);
  page.lines.push(`${page.paint("bold", node.name)} is needed by${edges.length ? "" : " nothing"}`);
  edges.forEach((edge, position) => {
    const asker = page.index.node(edge.from);
    const label = edgeLabel(edge, node);
    const text = nodeText(page, { ...asker, place: edge.place }) + (label && `  as ${label}`);
    page.lines.push(`${position === edges.length - 1 ? "└─" : "├─"} ${text}`);
  });
  page.lines.push("");
}

export function tree(picture: Picture, colour: boolean): string {
  const paint: Paint = (style, text) =>
    colour && text ? `\x1b[${STYLES[style][0]}m${text}\x1b[${STYLES[style][1]}m` : text;
  const index = indexOf(picture);
  const page: Page = { picture, index, paint, lines: [], unfolded: new Set(), roots: new Set() };
  const { nodes, problems } = picture;
  const focus = picture.focus.map(index.node);

  // After the nodes that nothing needs, only cycles that nothing enters are left.
  const starts = focus.length ? focus : [...nodes.filter(({ id }) => !index.entering(id).length), ...nodes];
  for (const node of starts) plant(page, node);
  for (const node of focus) if (node.kind !== "caller") neededBy(page, node);

  if (!nodes.length) page.lines.push("The project has no injectables and makes no requests.", "");
  problems.forEach(({ place }, position) =>
    page.lines.push(`${place ? `${place} - ` : ""}${problemText(page, position)}`),
  );
  return `${page.lines.join("\n").trimEnd()}\n`;
}
