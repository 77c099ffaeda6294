// A type as a key: its id, and as much of its structure as decides how it is asked for. docs/formats.md has the grammar.
import type { Type } from "../compiler/compiler";
import { byCodeUnit } from "../model/source/paths";

export type Key = KeyOfKind & {
  /** The id by the aliases that the type was written with, where that is another. Older libraries know only this one. */
  readonly was?: string;
};

type KeyOfKind =
  /** `primitive`: its values are no objects, as with an enum or a branded string. */
  | { readonly kind: "named"; readonly id: string; readonly primitive?: boolean }
  /** A key only together with a qualifier. */
  | { readonly kind: "primitive"; readonly id: string; readonly members?: readonly Key[] }
  /** `any`, `unknown` or `never`: the qualifier alone decides. */
  | { readonly kind: "none"; readonly id: string }
  /** Several types of which one is an object type. It can be a type argument, but no key. */
  | { readonly kind: "union"; readonly id: string; readonly members: readonly Key[] }
  | { readonly kind: "array" | "provider" | "optional" | "nullable"; readonly id: string; readonly inner: Key };

/** Why a type has no id. `type` is the part at fault. `broken` has been reported by the compiler already. */
export interface NoKey {
  readonly kind: "fault";
  readonly reason: "parameter" | "anonymous" | "broken";
  readonly type: Type;
}

/** What type parameters stand for: in the bases of a generic type, or in a template. */
export type Substitution = ReadonlyMap<Type, Key | NoKey>;

export const UNDEFINED: Key = { kind: "primitive", id: "undefined" };
export const NULL: Key = { kind: "primitive", id: "null" };

export function isPrimitive(key: Key): boolean {
  return key.kind === "primitive" || (key.kind === "named" && key.primitive === true);
}

export function literalKey(value: string | number | boolean | bigint): Key {
  return { kind: "primitive", id: typeof value === "bigint" ? `${value}n` : JSON.stringify(value) };
}

/** A class, an interface or an alias with its type arguments. */
export function namedKey(name: string, args: readonly Key[]): Key {
  const id = args.length ? `${name}<${args.map((key) => key.id).join(",")}>` : name;
  if (args.length === 1 && (name === "Array" || name === "ReadonlyArray")) return { kind: "array", id, inner: args[0] };
  if (args.length === 1 && name === "typewire#Provider") return { kind: "provider", id, inner: args[0] };
  return { kind: "named", id };
}

/** `canonical`, with the id that each part of it has in `written`. */
export function formerly(canonical: Key, written: Key): Key {
  if (canonical.id === written.id) return written;
  const inner = "inner" in canonical && "inner" in written && { inner: formerly(canonical.inner, written.inner) };
  return { ...canonical, ...inner, was: written.id };
}

function flatten(key: Key): readonly Key[] {
  if (key.kind === "optional") return [...flatten(key.inner), UNDEFINED];
  if (key.kind === "nullable") return [...flatten(key.inner), NULL];
  return (key.kind === "union" || key.kind === "primitive") && key.members ? key.members : [key];
}

function sortedIds(keys: Iterable<Key>): string[] {
  return [...keys].map((key) => key.id).sort(byCodeUnit);
}

/** Members are sorted, and `null` and `undefined` come last and apart: `(((A|B)|null)|undefined)`. */
export function unionKey(keys: readonly Key[]): Key {
  const members = new Map(keys.flatMap(flatten).map((key) => [key.id, key]));
  if (members.has("boolean") || (members.has("true") && members.has("false"))) {
    members.delete("true");
    members.delete("false");
    members.set("boolean", { kind: "primitive", id: "boolean" });
  }
  for (const [id, kind] of [
    ["undefined", "optional"],
    ["null", "nullable"],
  ] as const) {
    if (members.size > 1 && members.delete(id)) {
      const inner = unionKey([...members.values()]);
      return { kind, id: `(${inner.id}|${id})`, inner };
    }
  }
  const rest = [...members.values()];
  if (rest.length === 1) return rest[0];
  return { kind: rest.every(isPrimitive) ? "primitive" : "union", id: `(${sortedIds(rest).join("|")})`, members: rest };
}

export function intersectionKey(keys: readonly Key[]): Key {
  return { kind: "named", id: `(${sortedIds(keys).join("&")})`, primitive: keys.some(isPrimitive) };
}
