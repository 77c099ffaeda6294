// From a template and an id to the type arguments that make the one the other.
import { closeId, combined, substitute } from "./close";
import type { Bindings } from "./close";
import { membersOf, parameterOf, parse, write } from "./terms";
import type { Term } from "./terms";

/** A part of the template, and what it must become. With no `subject`, that is its own default. */
interface Goal {
  readonly pattern: Term;
  readonly subject: Term | undefined;
}

/** Goals that can only be met once others have bound their parameters. */
function comesLast({ pattern, subject }: Goal): boolean {
  return !subject || pattern.head === "|" || pattern.head === "&";
}

/** Each way to bind parameters that may meet all goals. The caller checks it by closing the template again. */
function* solve(goals: readonly Goal[], bindings: Bindings): Generator<Bindings> {
  if (!goals.length) return yield bindings;
  const goal = goals.find((other) => !comesLast(other)) ?? goals[0];
  const rest = goals.filter((other) => other !== goal);
  const { pattern } = goal;
  const subject = goal.subject ?? (pattern.implied && substitute(pattern.implied, bindings));
  if (!subject) return;

  const parameter = parameterOf(pattern);
  if (parameter !== undefined) {
    const known = bindings[parameter] ?? parameterOf(subject) !== undefined;
    yield* solve(rest, known ? bindings : Object.assign([...bindings], { [parameter]: subject }));
  } else if (pattern.head === "|" || pattern.head === "&") {
    const members = membersOf(subject, pattern.head);
    for (const more of pairings(pattern.head, membersOf(pattern, pattern.head), members, members, bindings)) {
      yield* solve([...more, ...rest], bindings);
    }
  } else if (pattern.head === subject.head && pattern.parts.length >= subject.parts.length) {
    const parts = pattern.parts.map((part, at) => ({ pattern: part, subject: subject.parts[at] }));
    yield* solve([...parts, ...rest], bindings);
  }
}

/** Pairs the members of a union or an intersection. A parameter that is still open takes all that is `left`. */
function* pairings(
  operator: string,
  patterns: readonly Term[],
  members: readonly Term[],
  left: readonly Term[],
  bindings: Bindings,
): Generator<Goal[]> {
  const pattern = patterns.find((term) => parameterOf(term) === undefined);
  if (pattern) {
    const others = patterns.filter((term) => term !== pattern);
    for (const subject of members.filter(({ head }) => head === pattern.head)) {
      const unpaired = left.filter((term) => term !== subject);
      for (const goals of pairings(operator, others, members, unpaired, bindings)) {
        yield [{ pattern, subject }, ...goals];
      }
    }
    return;
  }
  const open = patterns.filter((term) => !bindings[parameterOf(term)!]);
  const taken = patterns.flatMap((term) => membersOf(substitute(term, bindings), operator)).map(write);
  const rest = left.filter((term) => !taken.includes(write(term)));
  // Two open parameters could share the members in many ways, so they stay open.
  yield open.length === 1 && rest.length ? [{ pattern: open[0], subject: combined(operator, rest) }] : [];
}

/**
 * The type arguments with which `template` is `id`, by the number of their parameter, or `undefined` if there are none.
 * `Repo<#0>` and `Repo<User>` give `["User"]`. A parameter that the template does not mention leaves a gap.
 */
export function matchId(template: string, id: string): (string | undefined)[] | undefined {
  const pattern = parse(template);
  for (const bindings of solve([{ pattern, subject: parse(id) }], [])) {
    if (write(substitute(pattern, bindings)) === id) return Array.from(bindings, (term) => term && write(term));
  }
  return undefined;
}

/** A type parameter of a generic injectable. */
export interface TypeParameter {
  readonly name: string;
  /** A template. It stands for the argument where the requested type does not give one. */
  readonly default?: string;
  /** Names its constraint. */
  readonly bound?: string;
}

/** Fills the gaps of a match with defaults. Gives `undefined` if one has none, or an argument is `unmet`. */
export function completeArguments(
  matched: readonly (string | undefined)[],
  parameters: readonly TypeParameter[],
  unmet: (bound: string, id: string) => boolean,
): string[] | undefined {
  const args: string[] = [];
  for (const [at, { default: fallback, bound }] of parameters.entries()) {
    const id = matched[at] ?? (fallback && closeId(fallback, args));
    if (!id || (bound && unmet(bound, id))) return undefined;
    args.push(id);
  }
  return args;
}

/** The type arguments with which a generic injectable provides `id`, by the first of its `types` that can. */
export function argumentsFor(
  { types, parameters }: { readonly types: readonly string[]; readonly parameters: readonly TypeParameter[] },
  id: string,
  unmet: (bound: string, id: string) => boolean,
): string[] | undefined {
  for (const template of types) {
    const matched = matchId(template, id);
    const args = matched && completeArguments(matched, parameters, unmet);
    if (args) return args;
  }
  return undefined;
}

/** The name that an id starts with. A template can match only ids that share it, unless it is "": then any may. */
export function outerName(id: string): string {
  return /^[#(]/.test(id) ? "" : /^[^<[]*\[?/.exec(id)![0];
}

/** How often one chain of requests may come back to a generic injectable with longer arguments than ever. */
const MAX_GROWTH = 8;

/** Whether a chain's requests for one generic injectable, given as its arguments each time, will never end. */
export function growsWithoutEnd(argumentLists: readonly (readonly string[])[]): boolean {
  let longest = 0;
  let growths = 0;
  for (const args of argumentLists) {
    const { length } = args.join();
    if (length > longest) [longest, growths] = [length, growths + 1];
  }
  return growths > MAX_GROWTH;
}
