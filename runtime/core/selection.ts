// The rules of selection, on plain data. The compiler's graph check runs these same functions.
import type { InjectableOptions, InjectOptions } from "../api/types";

export interface Candidate {
  readonly options: Pick<InjectableOptions, "qualifier" | "namespace" | "group" | "primary" | "fallback">;
  readonly declaration?: { readonly types: readonly string[]; readonly typeArguments?: readonly string[] };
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
  if (candidates.length < 2) return candidates;
  const regular = candidates.filter((candidate) => !candidate.options.fallback);
  return regular.length ? regular : candidates;
}

/** Whether a candidate has `id` only as a secondary type: one that follows the mark "+" in its `types`. */
export function filedLate({ declaration }: Candidate, id: string | undefined): boolean {
  const mark = declaration?.types.indexOf("+") ?? -1;
  return mark >= 0 && id !== undefined && !declaration!.types.slice(0, mark).includes(id);
}

/**
 * What a single request for `id` takes: the only candidate, else the only primary one. A closed generic counts only
 * where the others give no answer, and one that has `id` as a secondary type loses a tie.
 */
export function single<C extends Candidate>(candidates: readonly C[], id?: string): C | undefined {
  if (candidates.length < 2) return candidates[0];
  const primaries = candidates.filter(({ options }) => options.primary);
  const narrow = (keeps: (candidate: C) => unknown): void => {
    const kept = candidates.filter(keeps);
    if (kept.length) candidates = kept;
  };
  narrow(({ declaration }) => !declaration?.typeArguments);
  narrow(({ options }) => options.primary);
  narrow((candidate) => !filedLate(candidate, id) && (candidate.declaration?.types.includes(id!) ?? true));
  return candidates[1] ? (primaries[1] ? undefined : primaries[0]) : candidates[0];
}
