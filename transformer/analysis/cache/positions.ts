// Analyses hold positions: in locations, and in the names of functions, which are `module@position`. An edit moves them
// even when it changes nothing else.
import type { FileSummary } from "../../model/summary";

const FUNCTION = /^(.*)@\d+$/;
const pointed = new WeakMap<FileSummary, ReadonlySet<string>>();

function functionsIn({ facts, wired, unwired }: FileSummary): string[] {
  const bodies = facts.injectables.flatMap((injectable) => injectable.bodies);
  return [
    ...bodies,
    ...facts.requests.flatMap(({ body }) => body ?? []),
    ...wired,
    ...unwired.map(({ owner }) => owner),
  ];
}

/** The paths and the module ids of the other files in which an analysis holds a position, or has read a body. */
export function pointsInto(analysis: FileSummary): ReadonlySet<string> {
  if (!pointed.has(analysis)) {
    const { facts, problems } = analysis;
    const needs = facts.injectables.flatMap((injectable) => injectable.needs);
    const related = problems.flatMap((problem) => problem.related ?? []);
    const placed = [...facts.injectables, ...needs, ...facts.requests, ...facts.supplies, ...problems, ...related];
    const modules = functionsIn(analysis).map((name) => FUNCTION.exec(name)?.[1]);
    const all = [...placed.map((item) => item?.at?.file), ...modules, ...analysis.bodiesRead];
    pointed.set(
      analysis,
      new Set(all.filter((item) => item !== undefined && item !== facts.file && item !== facts.module) as string[]),
    );
  }
  return pointed.get(analysis)!;
}

/** The facts and loads of a file as text, with no lines or offsets. `renumber` also frees its own functions of theirs. */
function unplaced({ facts, loads }: FileSummary, renumber: boolean): string {
  const numbers = new Map<string, number>();
  const numbered = (name: string): string | number => {
    if (!renumber || FUNCTION.exec(name)?.[1] !== facts.module) return name;
    if (!numbers.has(name)) numbers.set(name, numbers.size);
    return numbers.get(name)!;
  };
  const paths = loads.map((load) => ({ ...load, call: undefined, statement: undefined, options: undefined }));
  return JSON.stringify([facts, paths], (key, value: unknown) => {
    if (key === "at") return (value as { file: string } | undefined)?.file;
    if (key === "bodies") return (value as string[]).map(numbered);
    return (key === "body" || key === "id") && typeof value === "string" && value !== undefined
      ? numbered(value as string)
      : value;
  });
}

/** Whether two versions of a project, each sorted by path, have the same facts but for positions. */
export function sameWiring(before: readonly FileSummary[], now: readonly FileSummary[]): boolean {
  if (before.length !== now.length) return false;
  let shared: ReadonlySet<string> | undefined;
  return now.every((analysis, at) => {
    if (analysis === before[at]) return true;
    // A function that another file names must keep its name.
    shared ??= new Set(now.flatMap((other) => [...pointsInto(other)]));
    const renumber = !shared.has(analysis.facts.module);
    return unplaced(analysis, renumber) === unplaced(before[at], renumber);
  });
}
