// A need says that one step of a module must come after a step of another. The order is the meeting of all needs.
import type { Code, Definition } from "../../../model/calls/code";
import type { FileFacts, InjectableFact, LoadFact } from "../../../model/facts";
import type { Doubts } from "../../../model/flow/doubts";
import type { ProgramSet } from "../../programs/sets";
import type { Binding } from "../../resolution/bindings";
import type { RequestSite } from "../../resolution/composite-requests";
import type { Candidates } from "./candidates";

/** How a step of a top level came to some code, an injectable or a request, last first. */
export interface Trail {
  readonly node: Code | InjectableFact | Candidates;
  /** The request that has `node` for its candidates. */
  readonly site?: RequestSite;
  readonly previous?: Trail;
}

/** The step at `index` of a module's top level, on its way through other code. */
export interface Moment {
  readonly requester: FileFacts;
  readonly index: number;
  readonly doubts: Doubts;
  /** The roots in which it happens. */
  readonly roots: ProgramSet;
  readonly trail?: Trail;
}

/** A request gets `binding` once a declaration has run, or the call of a function that declares, or a load. */
export interface Registration {
  readonly kind: "declared" | "called" | "loaded";
  readonly binding: Binding;
  readonly load?: LoadFact;
  /** The roots that have a rival of their own, such as a test's fake, and must not be given this. */
  readonly refusing?: ProgramSet;
}

export type Reason =
  | Registration
  /** The step reads a value of the other module. */
  | { readonly kind: "value"; readonly definition: Definition; readonly called: boolean }
  /** The other module comes before a declaring file as the program is written, and has an effect that this may rely on. */
  | { readonly kind: "earlier" };

export interface Need extends Moment {
  readonly file: FileFacts;
  /** The index of the step that `file` must have taken. */
  readonly step: number;
  readonly reason: Reason;
}

export function nodesOf(trail: Trail | undefined): Trail["node"][] {
  const nodes: Trail["node"][] = [];
  for (let link = trail; link; link = link.previous) nodes.push(link.node);
  return nodes;
}

export const isRegistration = (reason: Reason): reason is Registration => "binding" in reason;
