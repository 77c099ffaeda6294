// What a lookup finds in each program. The runtime's own selection decides among what is certainly registered; all
// that the compiler cannot know is then given the chance to overturn the result.
import type { InjectOptions } from "../../../runtime/api/types";
import { passes, preferred, single } from "../../../runtime/core/selection";
import type { InjectableFact } from "../../model/facts";
import { FILTERS } from "./catalogue";
import type { Catalogue, Source } from "./catalogue";
import { cached } from "../maps";
import type { Namespaces } from "../programs/namespaces";
import { partition } from "../programs/sets";
import type { ProgramSet } from "../programs/sets";
import type { Programs } from "../programs/entries";

export interface Lookup {
  readonly kind: "request" | "list";
  readonly id?: string;
  readonly options: InjectOptions;
  /** Finding nothing is no fault. */
  readonly optional: boolean;
  /** Resolvers are not asked. */
  readonly exact?: boolean;
  /** Its options are known only at run time. */
  readonly dynamic?: boolean;
}

export interface Answer {
  /** The programs in which it is the answer. */
  readonly programs: ProgramSet;
  /** `open` when only the run can tell. */
  readonly verdict: "found" | "none" | "ambiguous" | "open";
  /** What the request gets in every run in which it gets anything. */
  readonly targets: readonly InjectableFact[];
  /** What it may get; if it is ambiguous, the rivals. */
  readonly candidates: readonly Source[];
  /** If it finds none: what would match, if the program evaluated its file. */
  readonly unloaded: readonly Source[];
}

/** The answers that a lookup has in some programs: one, unless the programs differ in what could match. */
export type Answers = (lookup: Lookup, programs: ProgramSet) => Answer[];

/** Whether a source exists whenever its file is evaluated, so that its own requests must hold. */
export function unconditional({ file, injectable }: Pick<Source, "file" | "injectable">): boolean {
  return !file.test && injectable?.placement === "module" && !injectable.unknown.includes("when");
}

/** Whether a source passes the filters, if each option that is not known has the value that is asked for. */
function mayPass(source: Source, filters: InjectOptions): boolean {
  if (!source.unknown.length) return passes(source, filters);
  const options = { ...source.options };
  for (const name of FILTERS) if (source.unknown.includes(name)) options[name] = filters[name];
  return passes({ options }, filters);
}

/** Whether every option that selection reads, under these filters, is known. */
function settled({ unknown }: Source, filters: InjectOptions): boolean {
  return unknown.every((name) => {
    if (name === "qualifier") return filters.qualifier === undefined;
    if (name === "group") return filters.group === undefined && !filters.excludeGroups?.length;
    return name === "singleton" || name === "scoped" || name === "order";
  });
}

/** A supply, or what a function registers in a child container, hides every other match. */
function mayShadow({ injectable }: Source): boolean {
  return !injectable || injectable.placement === "function";
}

/** Whether `rival`, if it exists, can be taken in place of `kept`. If it can only make the request fail, it cannot. */
function overturns(kept: readonly Source[], kind: Lookup["kind"]): (rival: Source) => boolean {
  const contested = kind === "request" && !kept.some((source) => source.options.primary);
  return (rival) =>
    mayShadow(rival) ||
    Boolean(kept[0].options.fallback) ||
    (contested && (Boolean(rival.options.primary) || rival.unknown.includes("primary")));
}

function decide(sure: Source[], maybe: Source[], kind: Lookup["kind"], programs: ProgramSet): Answer {
  const kept = preferred(sure);
  const rivals = maybe.filter(overturns(kept, kind));
  if (rivals.length) return { programs, verdict: "open", targets: [], candidates: kept.concat(rivals), unloaded: [] };
  const chosen = kind === "list" ? kept : [single(kept)].filter((source) => source !== undefined);
  if (!chosen.length) return { programs, verdict: "ambiguous", targets: [], candidates: kept, unloaded: [] };
  const targets = chosen.map((source) => source.injectable!);
  const candidates = kind === "list" ? kept.concat(maybe) : chosen;
  return { programs, verdict: "found", targets, candidates, unloaded: [] };
}

/** What would match in a program that has no match. `spare` counts in its favour all the same. */
function outside(listed: readonly Source[], { options, dynamic }: Lookup): Record<"spare" | "unloaded", Source[]> {
  const matches = listed.filter((source) => dynamic || mayPass(source, options));
  const isSpare = (source: Source): boolean => source.file.test || mayShadow(source);
  return { spare: matches.filter(isSpare), unloaded: matches.filter((source) => !isSpare(source)) };
}

function keyOf({ kind, id, options, optional, exact = false, dynamic = false }: Lookup): string {
  const { qualifier, namespace, group, excludeGroups } = options;
  const filtered = (qualifier ?? namespace ?? group ?? excludeGroups) !== undefined;
  const filters = filtered ? JSON.stringify([qualifier, namespace, group, excludeGroups]) : "[]";
  return `${kind}${+optional}${+exact}${+dynamic}${filters}${id ?? ""}`;
}

export function answersOf(programs: Programs, catalogue: Catalogue, namespaces: Namespaces): Answers {
  const presence = (source: Source): ProgramSet => programs.of(source.file).possible;
  const borders = (source: Source): ProgramSet[] => [programs.of(source.file).certain, ...namespaces.borders(source)];

  const divide = (lookup: Lookup): ((wanted: ProgramSet) => Answer[]) => {
    const { kind, id, options, optional, exact, dynamic } = lookup;
    const listed = catalogue.find(id, dynamic ? {} : options);
    const unbounded = dynamic || (catalogue.resolves && !exact);
    let others: ReturnType<typeof outside> | undefined;

    const result = (present: Source[], among: ProgramSet): Answer => {
      const sure: Source[] = [];
      const maybe: Source[] = [];
      for (const item of present) {
        const source = namespaces.placed(item, among);
        if (!dynamic && !mayPass(source, options)) continue;
        const certain = programs.of(source.file).certain & among;
        (certain && !dynamic && unconditional(source) && settled(source, options) ? sure : maybe).push(source);
      }
      if (catalogue.mayBeApart(sure)) for (const source of sure.splice(0)) maybe.push(source);
      if (sure.length) return decide(sure, maybe, kind, among);

      const candidates = maybe.length ? maybe : (others ??= outside(listed, lookup)).spare;
      if (!candidates.length && !unbounded) {
        const unloaded = others!.unloaded.filter((source) => !(presence(source) & among));
        return { programs: among, verdict: "none", targets: [], candidates, unloaded };
      }
      // A request that must find something gets its only candidate, or fails.
      const alone = !unbounded && !optional && candidates.length === 1 && unconditional(candidates[0]);
      const targets = alone ? [candidates[0].injectable!] : [];
      return { programs: among, verdict: "open", targets, candidates, unloaded: [] };
    };
    return partition(programs.all, listed, { presence, borders, result });
  };

  const known = new Map<string, ReturnType<typeof divide>>();
  return (lookup, wanted) => cached(known, keyOf(lookup), () => divide(lookup))(wanted);
}
