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
  return (rival) =>
    mayShadow(rival) ||
    Boolean(kept[0].options.fallback) ||
    (generic && !rival.origin) ||
    (contested && (generic || !rival.origin) && (Boolean(rival.options.primary) || rival.unknown.includes("primary")));
}

/** In a single request, an injectable of the exact type wins over a generic one. */
function exactFirst(sources: Source[]): Source[] {
  const exact = sources.filter((source) => !source.origin);
  return exact.length ? exact : sources;
}

/** The matches that have the qualifier of another. */
function clashing(sources: readonly Source[]): Source[] {
  const byQualifier = new Map<unknown, Source[]>();
  for (const source of sources) append(byQualifier, source.options.qualifier, source);
  return [...byQualifier.values()].find((same) => same.length > 1) ?? [];
}

/** `sure` is not empty. */
export function select(sure: Source[], maybe: readonly Source[], { kind, keyed }: Lookup): Selection {
  const kept = kind === "list" ? preferred(sure) : exactFirst(preferred(sure));
  const rivals = maybe.filter(overturns(kept, kind));
  if (rivals.length) return { verdict: "open", targets: [], candidates: kept.concat(rivals) };
  const clash = keyed ? clashing(kept) : [];
  if (clash.length) return { verdict: "ambiguous", targets: [], candidates: clash };
  const chosen = kind === "list" ? kept : [single(kept)].filter((source) => source !== undefined);
  if (!chosen.length) return { verdict: "ambiguous", targets: [], candidates: kept };
  const targets = chosen.map((source) => source.injectable!);
  return { verdict: "found", targets, candidates: kind === "list" ? kept.concat(maybe) : chosen };
}
