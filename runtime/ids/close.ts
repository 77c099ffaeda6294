// From a template and its type arguments to the id that the compiler gives that type.
import { leaf, membersOf, parameterOf, parse, write } from "./terms";
import type { Term } from "./terms";

/** For each type parameter its argument, or a gap where that is not known. */
export type Bindings = readonly (Term | undefined)[];

/** A union or an intersection, with its members in the order of an id. */
export function combined(operator: string, terms: readonly Term[]): Term {
  const members = new Map(terms.flatMap((term) => membersOf(term, operator)).map((term) => [write(term), term]));
  const [neutral, absorbing] = operator === "|" ? ["never", "unknown"] : ["unknown", "never"];
  for (const id of ["any", absorbing]) if (members.has(id)) return leaf(id);
  members.delete(neutral);
  if (operator === "|") {
    for (const id of ["undefined", "null"]) {
      if (members.size > 1 && members.delete(id)) {
        return { head: "|", parts: [combined("|", [...members.values()]), leaf(id)] };
      }
    }
    if (members.has("true") && members.delete("false")) members.set("boolean", leaf("boolean")).delete("true");
    for (const id of members.keys()) if (members.has(baseOfLiteral(id))) members.delete(id);
  }
  const parts = [...members.keys()].sort().map((id) => members.get(id)!);
  return parts.length > 1 ? { head: operator, parts } : (parts[0] ?? leaf(neutral));
}

/** The keyword that absorbs a literal in a union, or nothing. */
function baseOfLiteral(id: string): string {
  if (id.startsWith('"')) return "string";
  if (!/^-?\d[^#]*$/.test(id)) return "";
  return id.endsWith("n") ? "bigint" : "number";
}

/** Puts arguments in the place of parameters. One that has none stays. */
export function substitute(term: Term, bindings: Bindings): Term {
  const { head } = term;
  const parameter = parameterOf(term);
  if (parameter !== undefined) return bindings[parameter] ?? leaf(head);
  const parts = term.parts.map((part) => substitute(part, bindings));
  if (head === "|" || head === "&") return combined(head, parts);
  if (head === "?") {
    const defined = membersOf(parts[0], "|").filter((member) => member.head !== "undefined");
    return { head, parts: defined.length ? [combined("|", defined)] : parts };
  }
  for (let at = parts.length - 1; at >= 0; at--) {
    const { implied } = term.parts[at];
    if (!implied || write(substitute(implied, bindings)) !== write(parts[at])) break;
    parts.pop();
  }
  return { head, parts };
}

/** The id of `template` with `args` for its parameters: `Repo<#0>` and `["User"]` give `Repo<User>`. */
export function closeId(template: string, args: readonly (string | undefined)[]): string {
  const bindings = args.map((id) => (id === undefined ? undefined : parse(id)));
  return write(substitute(parse(template), bindings));
}

/** As `closeId`, but each `any` or `unknown` among the type's arguments becomes a parameter of its own. */
export function closeWildcard(template: string, args: readonly (string | undefined)[]): string {
  // Past every parameter of the template.
  let next = args.length + template.length;
  const open = (term: Term): Term =>
    term.head === "any" || term.head === "unknown" ? leaf(`#${next++}`) : { ...term, parts: term.parts.map(open) };
  const bindings = args.map((id) => (id === undefined ? undefined : open(parse(id))));
  const closed = substitute(open(parse(template)), bindings);
  return parameterOf(closed) === undefined ? write(closed) : closeId(template, args);
}

/** Closes a template: to an id, or if `wild` to the template of what a list of that id matches. */
export type Close = (template: string, wild?: boolean) => string;

export function closer(args: readonly (string | undefined)[]): Close {
  return (template, wild) => (wild ? closeWildcard : closeId)(template, args);
}
