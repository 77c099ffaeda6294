// Type ids and templates as trees. docs/formats.md has the grammar. This folder is pure: the compiler's graph check
// runs these same functions.

/** A type, or a part of one. */
export interface Term {
  /**
   * A name, a keyword or a literal; `#n` for a type parameter; `|` or `&`; `[` or `readonly [` for a tuple, and `?` or
   * `...` for its optional or rest element.
   */
  readonly head: string;
  /** Its type arguments, members or elements. */
  readonly parts: readonly Term[];
  /** In a template, the default of this type argument. An id leaves the argument out if it equals that. */
  readonly implied?: Term;
}

const TOKEN = /"(?:\\.|[^"\\])*"|readonly \[|\.\.\.| = |(?:typeof )?[^\s<>()[\],|&"]*[^\s<>()[\],|&"?]|[^]/g;

export function leaf(head: string): Term {
  return { head, parts: [] };
}

/** Reads an id or a template. Text that is neither becomes one name, which matches only itself. */
export function parse(id: string): Term {
  const tokens = id.match(TOKEN) ?? [];
  let at = 0;
  const skip = (token: string): boolean => tokens[at] === token && ++at > 0;

  const until = (end: string): Term[] => {
    const parts: Term[] = [];
    while (at < tokens.length && !skip(end)) {
      parts.push(part());
      if (!skip(",") && !skip("|")) skip("&");
    }
    return parts;
  };
  const part = (): Term => {
    if (skip("...")) return { head: "...", parts: [type()] };
    const term = type();
    if (skip("?")) return { head: "?", parts: [term] };
    return skip(" = ") ? { ...term, implied: type() } : term;
  };
  const type = (): Term => {
    const head = tokens[at++] ?? "";
    if (head === "[" || head === "readonly [") return { head, parts: until("]") };
    if (head !== "(") return { head, parts: skip("<") ? until(">") : [] };
    const first = type();
    return { head: tokens[at++] ?? "", parts: [first, ...until(")")] };
  };

  const term = type();
  return write(term) === id ? term : leaf(id);
}

/** The text of a term, just as it is. */
export function write({ head, parts, implied }: Term): string {
  const texts = parts.map(write);
  let text = parts.length ? `${head}<${texts.join()}>` : head;
  if (head === "|" || head === "&") text = `(${texts.join(head)})`;
  else if (head === "[" || head === "readonly [") text = `${head}${texts.join()}]`;
  else if (head === "?") text = `${texts[0]}?`;
  else if (head === "...") text = `...${texts[0]}`;
  return implied ? `${text} = ${write(implied)}` : text;
}

/** The number of the type parameter that a term is, if it is one. */
export function parameterOf({ head }: Term): number | undefined {
  return /^#\d+$/.test(head) ? Number(head.slice(1)) : undefined;
}

/** The members of a union or an intersection, or else the term itself. `boolean` is a union of two. */
export function membersOf(term: Term, operator: string): Term[] {
  if (operator === "|" && term.head === "boolean") return [leaf("false"), leaf("true")];
  return term.head === operator ? term.parts.flatMap((part) => membersOf(part, operator)) : [term];
}
