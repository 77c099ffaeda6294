// The rules of selection, on plain data. The compiler's graph check runs these same functions.
import type { InjectableOptions, InjectOptions } from "../api/types";

export interface Candidate {
  readonly options: Pick<InjectableOptions, "qualifier" | "namespace" | "group" | "primary" | "fallback">;
}

/** Whether a candidate of the right type passes a request's filters. */
export function passes({ options }: Candidate, filters: InjectOptions): boolean {
  return (
    options.namespace === filters.namespace &&
    (filters.qualifier === undefined || options.qualifier === filters.qualifier) &&
    (filters.group === undefined || options.group === filters.group) &&
    !filters.excludeGroups?.includes(options.group!)
  );
}

/** Drops the fallbacks, unless there is nothing else. */
export function preferred<C extends Candidate>(candidates: C[]): C[] {
  const regular = candidates.filter((candidate) => !candidate.options.fallback);
  return regular.length ? regular : candidates;
}

/** What a single request takes: the only candidate, else the only primary one. */
export function single<C extends Candidate>(candidates: readonly C[]): C | undefined {
  if (candidates.length > 1) candidates = candidates.filter((candidate) => candidate.options.primary);
  return candidates.length === 1 ? candidates[0] : undefined;
}
