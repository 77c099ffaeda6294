// The nodes and the edges of the call graph.
import type { FileFacts } from "../facts";
import type { FunctionFlow, MarkerAction, Variable } from "../flow";
import type { Doubts } from "../flow/doubts";

export interface FunctionCode {
  readonly tag: "function";
  readonly file: FileFacts;
  readonly index: number;
  readonly flow: FunctionFlow;
}

/** One step of a file's top level. */
export interface StatementCode {
  readonly tag: "statement";
  readonly file: FileFacts;
  readonly index: number;
}

/** Stands for many functions, such as all methods of one name, so that many calls of many functions cost only their sum. */
export interface GroupCode {
  readonly tag: "group";
  /** The module whose evaluation it is, if it is one. */
  readonly module?: FileFacts;
  effects(): readonly Effect[];
}

export type Code = FunctionCode | StatementCode | GroupCode;

/** A name that has its value once `file` has taken the step at `index` of its top level. */
export interface Definition {
  readonly file: FileFacts;
  readonly index: number;
  readonly name: string;
  /** What reading it before then does. `absent` is a re-export, which only CommonJS makes late. */
  readonly early: NonNullable<Variable["early"]> | "absent";
}

/** Something that outlasts a call, as a path: a global, or a file and its variable, then the names of members. */
export type State = readonly string[];

/** One thing that running a piece of code does. */
export type Effect = { readonly doubts: Doubts } & (
  | { readonly kind: "call"; readonly callee: Code; readonly passed?: number }
  /** Calls a value that the compiler cannot name, or `builds` one. `file` holds the call. */
  | { readonly kind: "unknown"; readonly file: FileFacts; readonly builds: boolean }
  | (MarkerAction & { readonly file: FileFacts })
  /** If the value is `called`, built, extended or asked for a member, `undefined` fails too. */
  | { readonly kind: "use"; readonly definition: Definition; readonly called: boolean }
  | { readonly kind: "read" | "write"; readonly state: State }
);

/** Whether two paths name the same state, or one names a part of the other. */
export function overlaps(a: State, b: State): boolean {
  return a.every((name, at) => at >= b.length || b[at] === name);
}

export function calleesOf(effects: readonly Effect[]): Code[] {
  const callees: Code[] = [];
  for (const effect of effects) if (effect.kind === "call") callees.push(effect.callee);
  return callees;
}
