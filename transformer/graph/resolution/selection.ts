// The runtime's own selection decides among what is certainly registered. All that the compiler cannot know is then
// given the chance to overturn the result.
import type { InjectOptions } from "../../../runtime/api/types";
import { preferred, single } from "../../../runtime/core/selection";
import type { InjectableFact, LookupShape } from "../../model/facts";
import { append } from "../../model/collections/maps";
import { mayShadow } from "./bindings";
import type { Binding } from "./bindings";

export interface Lookup extends LookupShape {
  /** Finding nothing is no fault. */
  readonly optional: boolean;
  /** Resolvers are not asked. */
  readonly exact?: boolean;
  /** Its options are known only at run time. */
  readonly dynamic?: boolean;
  /** Only the matches with a qualifier count, and no two may have the same. */
  readonly keyed?: boolean;
  /** The injectable that makes it, which is no match. */
  readonly self?: InjectableFact;
}

export interface Selection {
  /** `open` when only the run can tell. */
  readonly verdict: "found" | "none" | "ambiguous" | "open";
  /** What the request gets in every run in which it gets anything. */
  readonly targets: readonly InjectableFact[];
  /** What it may get; if it is ambiguous, the rivals. */
  readonly candidates: readonly Binding[];
  /** Those of them that answer it if no other exists. */
  readonly assured?: readonly Binding[];
  /** The matches among which it chose only because the first release filed none of the others under its id. */
  readonly tied?: readonly Binding[];
  /** The matches that always exist and conflict, where the verdict is `open` only since another may come to win. */
  readonly conflict?: readonly Binding[];
}

/** Whether every option that selection reads, under this lookup, is known. */
export function settled({ unknown }: Binding, { options, keyed }: Lookup): boolean {
  const filters: InjectOptions = options;
  return unknown.every((name) => {
    if (name === "qualifier") return filters.qualifier === undefined && !keyed;
    if (name === "group") return filters.group === undefined && !filters.excludeGroups?.length;
    return name === "singleton" || name === "scoped" || name === "order";
  });
}

/** Whether `rival`, if it exists, can be taken in place of `kept`. If it can only make the request fail, it cannot. */
function overturns(kept: readonly Binding[], kind: Lookup["kind"]): (rival: Binding) => boolean {
  const generic = kind === "request" && kept.every((binding) => binding.origin);
  const contested = kind === "request" && !kept.some((binding) => binding.options.primary);
  const yielding = kept.some((binding) => binding.options.fallback);
  return (rival) =>
    mayShadow(rival) ||
    yielding ||
    (generic && !rival.origin) ||
    (contested && (generic || !rival.origin) && (Boolean(rival.options.primary) || rival.unknown.includes("primary")));
}

function byQualifier(bindings: readonly Binding[]): Binding[][] {
  const groups = new Map<unknown, Binding[]>();
  for (const binding of bindings) append(groups, binding.options.qualifier, binding);
  return [...groups.values()];
}

/** The matches that have the qualifier of another. */
function clashing(bindings: readonly Binding[]): Binding[] {
  return byQualifier(bindings).find((same) => same.length > 1) ?? [];
}

/** What a single request takes. `heedsAge` is false to see what it would if every filing were as old as the others. */
function winner(bindings: readonly Binding[], { id, options }: Lookup, heedsAge = true): Binding | undefined {
  if (bindings.length < 2) return bindings[0];
  const candidates = bindings.map((binding) => {
    const { types, typeArguments } = binding;
    return { binding, options: binding.options, declaration: { types: heedsAge ? types : [], typeArguments } };
  });
  return single(candidates, options.was ?? id)?.binding;
}

/** `sure` is not empty. */
export function select(sure: Binding[], maybe: readonly Binding[], lookup: Lookup): Selection {
  const { kind, keyed } = lookup;
  const assured = keyed ? byQualifier(sure).flatMap(preferred) : preferred(sure);
  const exact = assured.filter((binding) => !binding.origin);
  const kept = kind === "request" && exact.length ? exact : assured;
  const clash = keyed ? clashing(kept) : [];
  const chosen = kind === "list" ? kept : [winner(assured, lookup)].filter((binding) => binding !== undefined);
  const sound = chosen.length > 0 && !clash.length;
  const rivals = maybe.filter(overturns(kept, kind));
  if (rivals.length)
    return {
      verdict: "open",
      targets: [],
      candidates: kept.concat(rivals),
      assured: sound ? chosen : [],
      conflict: sound ? undefined : keyed ? clash : kept,
    };
  if (!sound) return { verdict: "ambiguous", targets: [], candidates: keyed ? clash : kept };
  const targets = chosen.map((binding) => binding.injectable!);
  if (kind === "list") return { verdict: "found", targets, candidates: kept.concat(maybe), assured: chosen };
  return {
    verdict: "found",
    targets,
    candidates: chosen,
    assured: chosen,
    tied: winner(assured, lookup, false) ? undefined : kept,
  };
}
