// Reduces a request that is made of other requests to the lookups that it comes to.
import type { Shape, InjectableFact, LookupShape, ParameterRequest, Passed, RequestFact } from "../../model/facts";
import { isTemplate } from "../../model/facts/shape-walks";
import { closeFor } from "../composition/generics";
import type { ProgramSet } from "../programs/sets";
import type { Resolution, Resolutions, Lookup } from "./lookups";

/** Where a request is written. */
export type RequestSite = ParameterRequest | RequestFact;

export interface ResolvedLookup {
  readonly lookup: Lookup;
  readonly resolution: Resolution;
  /** The programs in which the request comes to this. */
  readonly programs: ProgramSet;
  /** When the instance is built: with the request, at its first use, or at each call of a `Provider`. */
  readonly timing: "now" | "lazy" | "provider";
  /** The arguments that each call of the `Provider` passes. */
  readonly passes: readonly Passed[] | undefined;
  /** The `Provider` gives a promise, so each of its calls can wait. */
  readonly promised?: boolean;
  /** The member that it fills, in a parameter that is an object of them. */
  readonly member: string | undefined;
  /** False if only the run knows whether this lookup or another serves the request. */
  readonly decided: boolean;
}

interface Context {
  readonly resolutions: Resolutions;
  readonly owner: InjectableFact | undefined;
  readonly optional: boolean;
  readonly exact?: boolean;
  readonly dynamic?: boolean;
  readonly provider?: boolean;
  /** It has a Provider for each item of the list that an eager request would get. */
  readonly listed?: boolean;
  readonly passes?: readonly Passed[];
  readonly promised?: boolean;
  readonly keyed?: boolean;
  readonly member?: string;
}

function lookUp(shape: LookupShape, context: Context, programs: ProgramSet): ResolvedLookup[] {
  const { kind, id, options, all, wildcard } = shape;
  const { resolutions, owner, exact, dynamic, keyed, passes, promised, member } = context;
  // It is looked up for each type that its owner is closed to.
  if (owner?.generic && id !== undefined && isTemplate(id)) return [];
  const optional = context.optional || Boolean(options.optional);
  const timing = context.provider ? "provider" : options.lazy ? "lazy" : "now";
  const plain: Lookup = { kind, id, options, all, wildcard, optional, exact, dynamic, keyed };
  const lookups = (lookup: Lookup, among: ProgramSet, when: ResolvedLookup["timing"] = timing): ResolvedLookup[] =>
    resolutions(lookup, among).map((resolution) => {
      return {
        lookup,
        resolution,
        programs: among & resolution.programs,
        timing: when,
        passes,
        promised,
        member,
        decided: true,
      };
    });
  const found = lookups(plain, programs);
  const eager = timing === "now" || (context.listed && !options.lazy);
  if (!eager || !owner || !found.some(({ resolution }) => resolution.mayGive(owner))) return found;
  // An injectable is no match of its own request. If nothing else is, its fault is that it needs itself.
  return lookups({ ...plain, self: owner }, programs).flatMap((other) =>
    other.resolution.verdict === "none" && !optional && !other.resolution.unloaded.length
      ? lookups(plain, other.programs, "now")
      : other,
  );
}

function either(shape: Shape & { kind: "either" }, context: Context, programs: ProgramSet): ResolvedLookup[] {
  return reduce(shape.first, { ...context, optional: true, exact: !shape.resolvable }, programs).flatMap((first) => {
    const { verdict } = first.resolution;
    if (first.decided && (verdict === "found" || verdict === "ambiguous")) return first;
    const second = reduce(shape.second, context, first.programs);
    if (first.decided && verdict === "none") return second;
    // Where only a resolver could give the first, the second is what the program means.
    if (first.decided && !first.resolution.candidates.length && !context.dynamic) return second;
    return [first, ...second].map((resolved) => ({ ...resolved, decided: false }));
  });
}

function reduce(shape: Shape, context: Context, programs: ProgramSet): ResolvedLookup[] {
  switch (shape.kind) {
    case "request":
    case "list":
      return lookUp(shape, context, programs);
    case "either":
      return either(shape, context, programs);
    case "provider":
    case "providers": {
      const listed = shape.kind === "providers" && !context.keyed && !context.provider;
      return reduce(
        shape.inner,
        { ...context, provider: true, listed, passes: shape.passes, promised: shape.async },
        programs,
      );
    }
    case "ifProvided":
      return reduce(shape.inner, { ...context, optional: true }, programs);
    case "keyed":
      return reduce(shape.inner, { ...context, keyed: true, exact: true }, programs);
    case "members":
      return shape.members.flatMap((member) =>
        reduce(member.shape, { ...context, passes: undefined, member: context.member ?? member.name }, programs),
      );
    case "open": {
      const closed = closeFor(shape, context.owner);
      return closed ? reduce(closed, context, programs) : [];
    }
    // The caller, the compiler or the wrapped injectable fills these.
    case "given":
    case "typeKey":
    case "wrapped":
      return [];
  }
}

/** `owner` is the injectable whose construction makes the request. */
export function resolve(
  site: RequestSite,
  programs: ProgramSet,
  resolutions: Resolutions,
  owner?: InjectableFact,
): ResolvedLookup[] {
  const { buildable = false, dynamic }: Partial<RequestFact> = site;
  return reduce(site.shape, { resolutions, owner, optional: buildable, dynamic }, programs);
}
