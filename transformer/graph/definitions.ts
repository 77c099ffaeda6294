import type { InjectableFact, ProjectFacts } from "../model/facts";
import { shapesIn } from "../model/facts/shape-walks";
import type { Layer } from "./composition/wrappers";
import type { ProgramSet } from "./programs/sets";
import { resolve } from "./resolution/composite-requests";
import type { ResolvedLookup, RequestSite } from "./resolution/composite-requests";
import { involved } from "./resolution/lookups";
import { targetOf } from "./resolution/dependencies";
import type { BindingGraph } from "./binding-graph";
import { withEachQualifier } from "./rules/lacks/qualifier-members";

/** Where a request leads: its matches, then their wrappers and aliases. */
function reached(lookups: readonly Pick<ResolvedLookup, "lookup" | "resolution">[]): InjectableFact[] {
  // A key that only the run knows could be anything.
  const resolutions = lookups
    .filter(({ lookup }) => lookup.id !== undefined || !lookup.dynamic)
    .map(({ resolution }) => resolution);
  const loaded = resolutions.flatMap(involved);
  return (loaded.length ? loaded : resolutions.flatMap((resolution) => resolution.unloaded)).flatMap(
    (binding) => binding.injectable ?? [],
  );
}

/** What the parameter of a wrapper that takes the wrapped instance gets. */
function wrappedBy({ derived }: BindingGraph, { at }: RequestSite): InjectableFact[] {
  return [...derived.values()].flatMap((binding) =>
    binding.injectable!.needs.some((need) => need?.at === at) ? ((binding as Partial<Layer>).around ?? []) : [],
  );
}

function targetsOf(
  graph: BindingGraph,
  site: RequestSite,
  among: ProgramSet,
  member: string | undefined,
): InjectableFact[] {
  const parts = shapesIn(site.shape);
  const picked = parts
    .flatMap((part) => (part.kind === "members" ? part.members : []))
    .find(({ name }) => name === member);
  if ((picked ?? site).shape.kind === "wrapped") return wrappedBy(graph, site);
  // The graph has a generic's request once for each closed type, and an injectable's own without that injectable.
  const dependencies = graph.dependencies.filter(
    (dependency) => dependency.site.at === site.at && dependency.programs & among,
  );
  const all: Omit<ResolvedLookup, "decided">[] = dependencies.length
    ? dependencies.flatMap((dependency) => withEachQualifier(graph, dependency) ?? dependency)
    : resolve(site, among, graph.resolutions);
  return reached(
    member === undefined ? all : all.filter((item) => item.member === member || item.member === undefined),
  );
}

/**
 * What the innermost request or wired parameter at a position gets, in the programs that hold its file. Where it is
 * ambiguous, or only the run can tell, these are the injectables that it may get; where none is loaded, those that it
 * would. Empty if there is no request there. `member` picks one member of a parameter that is an object of them.
 */
export function injectablesAt(graph: BindingGraph, file: string, position: number, member?: string): InjectableFact[] {
  const project = graph.facts;
  const holder = project.files.find((facts) => facts.file === file);
  if (!holder) return [];
  // A subclass or a call of `construct` in another file may be what wires the parameters of a constructor here.
  const around = sitesOf(project).filter(({ at }) => at.file === file && at.start <= position && position <= at.end);
  const width = ({ at }: RequestSite): number => at.end - at.start;
  const least = around.reduce((smallest, site) => Math.min(smallest, width(site)), Infinity);
  const among = graph.programs.of(holder).checked || graph.programs.all;
  const found = around.filter((site) => width(site) === least).flatMap((site) => targetsOf(graph, site, among, member));
  // All that are derived from one declaration have its place.
  const declared = (injectable: InjectableFact): InjectableFact => graph.derived.get(injectable)?.origin ?? injectable;
  return [...new Set(found.map(declared))];
}

/** The requests, wired parameters and aliases of a project's own files. */
export function sitesOf(project: ProjectFacts): RequestSite[] {
  return project.files.flatMap(({ requests, injectables }) => [
    ...requests,
    ...injectables.flatMap((item) =>
      item.alias === undefined ? item.needs.filter((need) => need !== undefined) : targetOf(item),
    ),
  ]);
}
