// What one lookup finds in one program. The runtime's own selection decides among what is certainly registered; all
// that the compiler cannot know is then given the chance to overturn the result.
import type { InjectOptions } from "../../runtime/api/types";
import { passes, preferred, single } from "../../runtime/core/selection";
import type { InjectableFact } from "../model/facts";
import { FILTERS } from "./catalogue";
import type { Catalogue, Source } from "./catalogue";
import { cached } from "./maps";
import { defaultNamespaces } from "./namespaces";
import type { Program } from "./programs";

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
  /** `open` when only the run can tell. */
  readonly verdict: "found" | "none" | "ambiguous" | "open";
  /** What the request gets in every run in which it gets anything. */
  readonly targets: readonly InjectableFact[];
  /** What it may get; if it is ambiguous, the rivals. */
  readonly candidates: readonly Source[];
  /** What would match, if the program evaluated its file. */
  readonly unloaded: readonly Source[];
}

export interface Answers {
  answer(lookup: Lookup): Answer;
  /** A source with the default namespace that the program's loads give it. */
  placed(source: Source): Source;
}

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

function decide(sure: Source[], maybe: Source[], kind: Lookup["kind"]): Answer {
  const kept = preferred(sure);
  const rivals = maybe.filter(overturns(kept, kind));
  if (rivals.length) return { verdict: "open", targets: [], candidates: kept.concat(rivals), unloaded: [] };
  const chosen = kind === "list" ? kept : [single(kept)].filter((source) => source !== undefined);
  if (!chosen.length) return { verdict: "ambiguous", targets: [], candidates: kept, unloaded: [] };
  const targets = chosen.map((source) => source.injectable!);
  return { verdict: "found", targets, candidates: kind === "list" ? kept.concat(maybe) : chosen, unloaded: [] };
}

export function answersOf(program: Program, catalogue: Catalogue): Answers {
  const namespaces = defaultNamespaces(program);

  const placed = (source: Source): Source => {
    const namespace = namespaces.get(source.file.file);
    if (namespace === undefined || source.options.namespace !== undefined || mayShadow(source)) return source;
    if (namespace === null) return { ...source, unknown: [...source.unknown, "namespace"] };
    return { ...source, options: { ...source.options, namespace } };
  };

  const look = ({ kind, id, options, optional, exact, dynamic }: Lookup): Answer => {
    const sure: Source[] = [];
    const maybe: Source[] = [];
    /** Outside the program, yet counted in its favour when it has nothing else. */
    const spare: Source[] = [];
    const unloaded: Source[] = [];
    for (const listed of catalogue.find(id, dynamic ? {} : options)) {
      const source = placed(listed);
      const { file } = source;
      if (!dynamic && !mayPass(source, options)) continue;
      if (!program.possible.has(file)) (file.test || mayShadow(source) ? spare : unloaded).push(source);
      else if (!dynamic && program.certain.has(file) && unconditional(source) && settled(source, options)) {
        sure.push(source);
      } else maybe.push(source);
    }
    if (sure.length) return decide(sure, maybe, kind);

    const unbounded = dynamic || (catalogue.resolves && !exact);
    const candidates = maybe.length ? maybe : spare;
    if (!candidates.length && !unbounded) return { verdict: "none", targets: [], candidates, unloaded };
    const alone = !unbounded && !optional && candidates.length === 1 && unconditional(candidates[0]);
    return { verdict: "open", targets: alone ? [candidates[0].injectable!] : [], candidates, unloaded };
  };

  const known = new Map<string, Answer>();
  const answer = (lookup: Lookup): Answer => {
    const { kind, id, optional, exact, dynamic } = lookup;
    const { qualifier, namespace, group, excludeGroups } = lookup.options;
    const key = JSON.stringify([kind, id, optional, exact, dynamic, qualifier, namespace, group, excludeGroups]);
    return cached(known, key, () => look(lookup));
  };
  return { answer, placed };
}
