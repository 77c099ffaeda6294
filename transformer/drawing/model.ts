// The graph as every format draws it. `--format json` prints exactly this, so docs/graph.md describes each field.
// All text in it is safe to print on a terminal; each format still escapes its own syntax.

export interface Node {
  /** Unique within one picture. */
  readonly id: string;
  /** A `caller` is a function or a module that makes requests; a `supply` is no injectable; `nothing` is a dead end. */
  readonly kind: "injectable" | "caller" | "supply" | "nothing";
  readonly name: string;
  /** Of an injectable, unless it is an alias or a wrapper that wraps nothing. `unknown` if only the run knows it. */
  readonly lifetime?: "singleton" | "scoped" | "transient" | "value" | "unknown";
  /** The names of the types that it is filed under. */
  readonly provides: readonly string[];
  /** Its other options, in words: `primary`, `qualifier "eu"`. */
  readonly traits: readonly string[];
  /** `src/db.ts:3` */
  readonly place?: string;
  /** Indexes into `Picture.problems`. */
  readonly problems: readonly number[];
}

export interface Edge {
  readonly from: string;
  readonly to: string;
  /** What is asked for, in words: `every Plugin with group "paid"`. */
  readonly request: string;
  readonly timing: "now" | "lazy" | "provider";
  /** `maybe` if only the run can tell; `unloaded` if `to` would match, but its file is never evaluated. */
  readonly outcome: "gets" | "maybe" | "ambiguous" | "unloaded" | "none";
  readonly place: string;
  /** The entry files of the programs in which it holds, if not in all that make the request. */
  readonly programs?: readonly string[];
  readonly problems: readonly number[];
}

export interface Finding {
  readonly code: number;
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly place?: string;
}

export interface Picture {
  readonly nodes: readonly Node[];
  readonly edges: readonly Edge[];
  readonly problems: readonly Finding[];
  /** The nodes that were asked for by name. Empty if the picture shows the whole project. */
  readonly focus: readonly string[];
}

/** `singleton, primary` */
export function nodeNotes({ lifetime, traits }: Node): string {
  return [...(lifetime ? [lifetime === "unknown" ? "lifetime set at run time" : lifetime] : []), ...traits].join(", ");
}

/** The request, unless the target's name says it all, and then whatever is not plain about the edge. */
export function edgeLabel({ request, timing, outcome, programs = [] }: Edge, target: Node): string {
  const more = programs.length > 3 ? ` and ${programs.length - 3} more` : "";
  const notes = [
    { now: "", lazy: "lazy", provider: "Provider" }[timing],
    { gets: "", none: "", maybe: "maybe", ambiguous: "ambiguous", unloaded: "not loaded" }[outcome],
    programs.length ? `in ${programs.slice(0, 3).join(", ")}${more}` : "",
  ].filter(Boolean);
  const text = notes.join(", ");
  if (!text) return request === target.name ? "" : request;
  return request === target.name ? text : `${request} (${text})`;
}

/** `TS91001: Nothing provides Mailer.` */
export function headline({ code, message }: Finding): string {
  return `TS${code}: ${message.split("\n", 1)[0]}`;
}

/** What the box of a node says. */
export function nodeLines(node: Node, { problems }: Picture): string[] {
  const found = node.problems.map((index) => headline(problems[index]));
  return [node.name, nodeNotes(node), node.place ?? "", ...found].filter(Boolean);
}

/** Whether the owner gets the target, for certain and at once. Any other edge is dashed. */
export function isFirm({ timing, outcome }: Edge): boolean {
  return timing === "now" && outcome === "gets";
}

/** The picture's nodes by id, and the edges that leave and enter each. */
export interface Index {
  node(id: string): Node;
  leaving(id: string): readonly Edge[];
  entering(id: string): readonly Edge[];
}

export function indexOf({ nodes, edges }: Picture): Index {
  const entries = new Map(nodes.map((node) => [node.id, { node, leaving: [] as Edge[], entering: [] as Edge[] }]));
  for (const edge of edges) {
    entries.get(edge.from)!.leaving.push(edge);
    entries.get(edge.to)!.entering.push(edge);
  }
  return {
    node: (id) => entries.get(id)!.node,
    leaving: (id) => entries.get(id)!.leaving,
    entering: (id) => entries.get(id)!.entering,
  };
}

/** The fill of a node in the formats that have colours. */
export const FILLS = {
  singleton: "#dbeafe",
  scoped: "#fef3c7",
  transient: "#dcfce7",
  value: "#ede9fe",
  other: "#f1f5f9",
} as const;

export function fillOf({ lifetime }: Node): keyof typeof FILLS {
  return lifetime === undefined || lifetime === "unknown" ? "other" : lifetime;
}

export const ERROR_COLOUR = "#dc2626";
