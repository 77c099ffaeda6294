// What a rule reports, and the lines that messages are made of: the chain of requests, remarks, a fix.
import type { InjectableFact } from "../../model/facts";
import type { Location, Problem } from "../../model/problems";
import type { Dependency } from "../resolution/dependencies";
import { demandOf } from "../reachability/used-injectables";
import type { Route } from "../reachability/spread";
import { requesterName, lookupName, placeName, printable, subjectName } from "./names";
import type { ProgramSet } from "../programs/sets";
import type { BindingGraph } from "../binding-graph";

/** A line of a message. With a place, it is a related location too. */
export interface Line {
  readonly text: string;
  readonly at?: Location;
}

export interface Fault {
  readonly code: Problem["code"];
  /** The request at fault. */
  readonly dependency: Dependency;
  /** The programs in which it is at fault. */
  readonly programs: ProgramSet;
  /** Where it is shown, if not at the request. */
  readonly at?: Location;
  /** It is only a warning: always, or unless a run of one of those programs is certain to make the request. A `note` fails no build. */
  readonly warns?: "always" | "unless it is made" | "note";
  /**
   * The message for one of those programs: a sentence first, a fix last.
   * `thorough` allows a search of the whole project for near misses.
   */
  describe(program: number, thorough: boolean): Line[];
}

export type Rule = (graph: BindingGraph) => Fault[];

/** The most lines that one chain or one list takes. */
export const MAX_LINES = 8;

/** `Signup needs Mailer (src/signup.ts:8)` */
export function dependencyLine({ facts }: BindingGraph, dependency: Dependency, target?: InjectableFact): Line {
  const { lookup, timing, site } = dependency;
  if (dependency.owner?.alias !== undefined) {
    return {
      text: `${requesterName(dependency)} is an alias of ${subjectName(lookup)} (${placeName(facts, site.at)})`,
      at: site.at,
    };
  }
  const wanted = `${timing === "provider" ? "a Provider of " : ""}${lookup.kind === "list" ? "every " : ""}`;
  const gets = target && printable(target.name) !== subjectName(lookup) ? ` and gets ${printable(target.name)}` : "";
  const text = `${requesterName(dependency)} ${timing === "lazy" ? "lazily " : ""}needs ${wanted}${lookupName(lookup)}${gets}`;
  return { text: `${text} (${placeName(facts, site.at)})`, at: site.at };
}

/** Stands for the lines that a long chain or list leaves out. */
export function gap(count: number): Line[] {
  return count > 0 ? [{ text: `... ${count} more` }] : [];
}

export function listed<T>(items: readonly T[], line: (item: T) => Line): Line[] {
  return [...items.slice(0, MAX_LINES).map(line), ...gap(items.length - MAX_LINES)];
}

/** `ask`, then the requests that lead to it, from the nearest back to the first. */
export function chainAbove(graph: BindingGraph, dependency: Dependency, program: number): Line[] {
  const lines = [dependencyLine(graph, dependency)];
  let target = dependency.owner;
  for (let route = target && graph.memo(demandOf).routeTo(target, program); route?.last; route = route.previous) {
    if (lines.length === MAX_LINES - 1 && route.length > 2) {
      return [...lines, ...gap(route.length - 1), dependencyLine(graph, route.first!)];
    }
    lines.push(dependencyLine(graph, route.last, target));
    target = route.last.owner;
  }
  return lines;
}

/** The injectable at which a route up the graph starts. Absent if a scope supplies the value. */
export function causeOf({ seed }: Route): InjectableFact | undefined {
  return seed.tag === "resolution" ? undefined : (seed as InjectableFact);
}

/** What is scoped at the start of a route up the graph. */
export function scopedName(route: Route): string {
  const cause = causeOf(route);
  return cause ? printable(cause.name) : subjectName(route.first!.lookup);
}

/** The requests of a route up the graph, from the one at fault down to the cause. */
export function chainBelow(graph: BindingGraph, whole: Route): Line[] {
  const lines: Line[] = [];
  for (let route = whole; route.last; route = route.previous!) {
    if (lines.length === MAX_LINES - 1 && route.length > 2) {
      return [...lines, ...gap(route.length - 1), dependencyLine(graph, route.first!, causeOf(route))];
    }
    lines.push(dependencyLine(graph, route.last, route.previous!.last?.owner ?? causeOf(route)));
  }
  return lines;
}
