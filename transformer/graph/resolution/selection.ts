// The runtime's own selection decides among what is certainly registered. All that the compiler cannot know is then
// given the chance to overturn the result.
import type { InjectOptions } from "../../../runtime/api/types";
import { preferred, single } from "../../../runtime/core/selection";
import type { InjectableFact, LookupShape } from "../../model/facts";
import { append } from "../maps";
import { mayShadow } from "./sources";
import type { Source } from "./sources";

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
  readonly candidates: readonly Source[];
  /** Those of them that answer it if no other exists. */
  readonly assured?: readonly Source[];
  /** The matches among which it chose only because the first release filed none of the others under its id. */
  readonly tied?: readonly Source[];
}

/** Whether every option that selection reads, under this lookup, is known. */
export function settled({ unknown }: Source, { options, keyed }: Lookup): boolean {
  const filters: InjectOptions = options;
  return unknown.every((name) => {
    if (name === "qualifier") return filters.qualifier === undefined && !keyed;
    if (name === "group") return filters.group === undefined && !filters.excludeGroups?.length;
    return name === "singleton" || name === "scoped" || name === "order";
  });
}

/** Whether `rival`, if it exists, can be taken in place of `kept`. If it can only make the request fail, it cannot. */
function overturns(kept: readonly Source[], kind: Lookup["kind"]): (rival: Source) => boolean {
  const generic = kind === "request" && kept.every((source) => source.origin);
  const contested = kind === "request" && !kept.some((source) => source.options.primary);
  const yielding = kept.some((source) => source.options.fallback);
  return (rival) =>
    mayShadow(rival) ||
    yielding ||
    (generic && !rival.origin) ||
    (contested && (generic || !rival.origin) && (Boolean(rival.options.primary) || rival.unknown.includes("primary")));
}

function byQualifier(sources: readonly Source[]): Source[][] {
  const groups = new Map<unknown, Source[]>();
  for (const source of sources) append(groups, source.options.qualifier, source);
  return [...groups.values()];
}

/** The matches that have the qualifier of another. */
function clashing(sources: readonly Source[]): Source[] {
  return byQualifier(sources).find((same) => same.length > 1) ?? [];
}

/** What a single request takes. `heedsAge` is false to see what it would if every filing were as old as the others. */
function winner(sources: readonly Source[], { id, options }: Lookup, heedsAge = true): Source | undefined {
  if (sources.length < 2) return sources[0];
  const candidates = sources.map((source) => {
    const { types, typeArguments } = source;
    return { source, options: source.options, declaration: { types: heedsAge ? types : [], typeArguments } };
  });
  return single(candidates, options.was ?? id)?.source;
}

/** `sure` is not empty. */
export function select(sure: Source[], maybe: readonly Source[], lookup: Lookup): Selection {
  const { kind, keyed } = lookup;
  const assured = keyed ? byQualifier(sure).flatMap(preferred) : preferred(sure);
  const exact = assured.filter((source) => !source.origin);
  const kept = kind === "request" && exact.length ? exact : assured;
  const clash = keyed ? clashing(kept) : [];
  const chosen = kind === "list" ? kept : [winner(assured, lookup)].filter((source) => source !== undefined);
  const sound = chosen.length > 0 && !clash.length;
  const rivals = maybe.filter(overturns(kept, kind));
  if (rivals.length)
    return { verdict: "open", targets: [], candidates: kept.concat(rivals), assured: sound ? chosen : [] };
  if (!sound) return { verdict: "ambiguous", targets: [], candidates: keyed ? clash : kept };
  const targets = chosen.map((source) => source.injectable!);
  if (kind === "list") return { verdict: "found", targets, candidates: kept.concat(maybe), assured: chosen };
  return {
    verdict: "found",
    targets,
    candidates: chosen,
    assured: chosen,
    tied: winner(assured, lookup, false) ? undefined : kept,
  };
}
