import type { InjectableFact, ProjectFacts } from "../model/facts";
import { shapesIn } from "../model/facts/shape-walks";
import type { Layer } from "./composition/wrappers";
import type { ProgramSet } from "./programs/sets";
import { resolve } from "./resolution/composite-requests";
import type { Resolution, Site } from "./resolution/composite-requests";
import { involved } from "./resolution/lookups";
import { targetOf } from "./resolution/requests";
import { wiringOf } from "./resolution/wiring";
import type { Wiring } from "./resolution/wiring";
import { withEachQualifier } from "./rules/lacks/qualifier-members";

/** Where a request leads: its matches, then their wrappers and aliases. */
function reached(resolutions: readonly Pick<Resolution, "lookup" | "answer">[]): InjectableFact[] {
  // A key that only the run knows could be anything.
  const answers = resolutions
    .filter(({ lookup }) => lookup.id !== undefined || !lookup.dynamic)
    .map(({ answer }) => answer);
  const loaded = answers.flatMap(involved);
  return (loaded.length ? loaded : answers.flatMap((answer) => answer.unloaded)).flatMap(
    (source) => source.injectable ?? [],
  );
}

/** What the parameter of a wrapper that takes the wrapped instance gets. */
function wrappedBy({ derived }: Wiring, { at }: Site): InjectableFact[] {
  return [...derived.values()].flatMap((source) =>
    source.injectable!.needs.some((need) => need?.at === at) ? ((source as Partial<Layer>).around ?? []) : [],
  );
}

function targetsOf(wiring: Wiring, site: Site, among: ProgramSet, member: string | undefined): InjectableFact[] {
  const parts = shapesIn(site.shape);
  const picked = parts
    .flatMap((part) => (part.kind === "members" ? part.members : []))
    .find(({ name }) => name === member);
  if ((picked ?? site).shape.kind === "wrapped") return wrappedBy(wiring, site);
  // The graph has a generic's request once for each closed type, and an injectable's own without that injectable.
  const asks = wiring.asks.filter((ask) => ask.site.at === site.at && ask.programs & among);
  const all: Omit<Resolution, "decided">[] = asks.length
    ? asks.flatMap((ask) => withEachQualifier(wiring, ask) ?? ask)
    : resolve(site, among, wiring.answers);
  return reached(
    member === undefined ? all : all.filter((item) => item.member === member || item.member === undefined),
  );
}

/**
 * What the innermost request or wired parameter at a position gets, in the programs that hold its file. Where it is
 * ambiguous, or only the run can tell, these are the injectables that it may get; where none is loaded, those that it
 * would. Empty if there is no request there. `member` picks one member of a parameter that is an object of them.
 */
export function injectablesAt(
  project: ProjectFacts,
  file: string,
  position: number,
  member?: string,
): InjectableFact[] {
  const holder = project.files.find((facts) => facts.file === file);
  if (!holder) return [];
  const wiring = wiringOf(project);
  // A subclass or a call of `construct` in another file may be what wires the parameters of a constructor here.
  const around = sitesOf(project).filter(({ at }) => at.file === file && at.start <= position && position <= at.end);
  const width = ({ at }: Site): number => at.end - at.start;
  const least = around.reduce((smallest, site) => Math.min(smallest, width(site)), Infinity);
  const among = wiring.programs.of(holder).checked || wiring.programs.all;
  const found = around
    .filter((site) => width(site) === least)
    .flatMap((site) => targetsOf(wiring, site, among, member));
  // All that are derived from one declaration have its place.
  const declared = (injectable: InjectableFact): InjectableFact => wiring.derived.get(injectable)?.origin ?? injectable;
  return [...new Set(found.map(declared))];
}

/** The requests, wired parameters and aliases of a project's own files. */
export function sitesOf(project: ProjectFacts): Site[] {
  return project.files.flatMap(({ requests, injectables }) => [
    ...requests,
    ...injectables.flatMap((item) =>
      item.alias === undefined ? item.needs.filter((need) => need !== undefined) : targetOf(item),
    ),
  ]);
}
