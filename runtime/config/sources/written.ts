// What a source holds, before the declared type gives it a meaning. Every reader produces this.
import { Unreadable } from "../faults";

export const MAX_DEPTH = 64;

export type Written = { readonly source: string } &
  /** `exact` is a number of the program's own. `doubt` is a fault if the setting is any text. */
  (
    | { readonly kind: "text"; readonly text: string; readonly exact?: number; readonly doubt?: string }
    | { readonly kind: "null" }
    /**
     * A key with nothing after it, or with a text that its format does not take for a value, though it may be meant as
     * one.
     */
    | { readonly kind: "blank"; readonly doubt?: { readonly text: string; readonly reason: string } }
    /** `doubt` is a fault if the items are numbers. */
    | { readonly kind: "list"; readonly items: readonly Written[]; readonly doubt?: string }
    | { readonly kind: "section"; readonly entries: readonly WrittenEntry[] }
    /** The reader could make no value of it. `reason` continues a sentence that starts with the key. */
    | { readonly kind: "faulty"; readonly reason: string }
  );

export interface WrittenEntry {
  readonly key: string;
  readonly source: string;
  readonly value: Written;
  /** It may be there for another reader than the program: a YAML anchor, or `$schema`. */
  readonly auxiliary?: boolean;
}

export function tooDeep(source: string): Unreadable {
  return new Unreadable(source, `Values are nested more than ${MAX_DEPTH} deep, which is the limit.`);
}

/** The `defaults` option as a source. */
export function fromDefaults(value: unknown, depth = 0): Written {
  const source = "defaults";
  if (depth > MAX_DEPTH) throw tooDeep(source);
  if (value === undefined || value === null) return { source, kind: value === null ? "null" : "blank" };
  if (typeof value === "number") return { source, kind: "text", text: String(value), exact: value };
  if (typeof value === "string" || typeof value === "boolean") return { source, kind: "text", text: String(value) };
  if (Array.isArray(value)) {
    return { source, kind: "list", items: Array.from(value, (item) => fromDefaults(item, depth + 1)) };
  }
  const tag = Object.prototype.toString.call(value).slice("[object ".length, -1);
  if (tag !== "Object" && tag !== "Module") return { source, kind: "faulty", reason: `is a ${tag}, not plain data.` };
  const entries = Object.entries(value)
    .filter(([, member]) => member !== undefined)
    .map(([key, member]) => ({ key, source, value: fromDefaults(member, depth + 1) }));
  return { source, kind: "section", entries };
}

/** An assignment of a .env file or of the environment. */
export interface Variable {
  readonly name: string;
  readonly value: string;
  /** The file and line. */
  readonly at?: string;
  /** Why the value cannot be trusted. It is a fault only if the variable is one of ours. */
  readonly doubt?: string;
  /** The comment that stands in place of its value. */
  readonly comment?: string;
}
