// What a rule reports, and how it becomes a message: a sentence, the chain of requests, remarks, a fix.
import type { InjectableFact } from "../model/facts";
import type { Location, Problem } from "../model/problems";
import { demandOf } from "./demand";
import { askerName, lookupName, placeName, printable, subjectName } from "./names";
import type { Descent } from "./spread";
import type { Ask, Wiring } from "./wiring";

/** A line of a message. With a place, it is a related location too. */
export interface Line {
  readonly text: string;
  readonly at?: Location;
}

export interface Fault {
  readonly code: Problem["code"];
  /** The request at fault. */
  readonly ask: Ask;
  /** One sentence. */
  readonly headline: string;
  /** The lines under the headline. `thorough` allows a search of the whole project for near misses. */
  details(thorough: boolean): Line[];
}

export type Rule = (wiring: Wiring) => Fault[];

/** The most lines that one chain or one list takes. */
export const MAX_LINES = 8;

/** `Signup needs Mailer (src/signup.ts:8)` */
export function step({ project }: Wiring, ask: Ask, target?: InjectableFact): Line {
  const { lookup, timing, site } = ask;
  const wanted = `${timing === "provider" ? "a Provider of " : ""}${lookup.kind === "list" ? "every " : ""}`;
  const gets = target && printable(target.name) !== subjectName(lookup) ? ` and gets ${printable(target.name)}` : "";
  const text = `${askerName(ask)} ${timing === "lazy" ? "lazily " : ""}needs ${wanted}${lookupName(lookup)}${gets}`;
  return { text: `${text} (${placeName(project.facts, site.at)})`, at: site.at };
}

/** Stands for the lines that a long chain or list leaves out. */
export function gap(count: number): Line[] {
  return count > 0 ? [{ text: `... ${count} more` }] : [];
}

export function listed<T>(items: readonly T[], line: (item: T) => Line): Line[] {
  return [...items.slice(0, MAX_LINES).map(line), ...gap(items.length - MAX_LINES)];
}

/** The requests that lead to `ask`, from the nearest back to the first. */
export function chainAbove(wiring: Wiring, ask: Ask): Line[] {
  const lines: Line[] = [];
  for (let trail = demandOf(wiring).trailTo(ask.owner); trail; trail = trail.previous) {
    if (lines.length === MAX_LINES - 1 && trail.first) {
      return [...lines, ...gap(trail.length - 1), step(wiring, trail.first.ask, trail.first.target)];
    }
    lines.push(step(wiring, trail.ask, trail.target));
  }
  return lines;
}

/** `ask` and the requests that it leads to, down to the cause of a fault. */
export function chainBelow(wiring: Wiring, ask: Ask, descent: Descent): Line[] {
  const lines = [step(wiring, ask, descent.target)];
  for (let at = descent; at.next; at = at.next.rest) {
    if (lines.length === MAX_LINES - 1)
      return [...lines, ...gap(at.length - 1), step(wiring, at.last!.ask, at.last!.target)];
    lines.push(step(wiring, at.next.ask, at.next.rest.target));
  }
  return lines;
}
