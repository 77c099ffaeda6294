import type { InjectableFact, ProjectFacts } from "../model/facts";
import { resolve } from "./resolution/composite-requests";
import type { Site } from "./resolution/composite-requests";
import { wiringOf } from "./resolution/wiring";

/**
 * What the innermost request or wired parameter at a position gets, in the programs that hold its file. Where it is
 * ambiguous, or only the run can tell, these are the injectables that it may get; where none is loaded, those that it
 * would. Empty if there is no request there.
 */
export function injectablesAt(project: ProjectFacts, file: string, position: number): InjectableFact[] {
  const holder = project.files.find((facts) => facts.file === file);
  if (!holder) return [];
  // A subclass or a call of `construct` in another file may be what wires the parameters of a constructor here.
  const sites = project.files.flatMap(({ requests, injectables }) => [
    ...requests,
    ...injectables.flatMap((item) => item.needs),
  ]);
  const around = sites.filter(
    (site): site is Site => site?.at.file === file && site.at.start <= position && position <= site.at.end,
  );
  if (!around.length) return [];
  const width = ({ at }: Site): number => at.end - at.start;
  const least = around.reduce((smallest, site) => Math.min(smallest, width(site)), Infinity);

  const { programs, answers } = wiringOf(project);
  const among = programs.of(holder).checked || programs.all;
  const found = around
    .filter((site) => width(site) === least)
    .flatMap((site) => resolve(site, among, answers))
    // A key that only the run knows could be anything.
    .filter(({ lookup }) => lookup.id !== undefined || !lookup.dynamic);
  const loaded = found.flatMap(({ answer }) => answer.candidates);
  const sources = loaded.length ? loaded : found.flatMap(({ answer }) => answer.unloaded);
  return [...new Set(sources.flatMap((source) => source.injectable ?? []))];
}
