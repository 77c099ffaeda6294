// The mapping between settings and environment variables: `shop.maxItems` is `SHOP_MAX_ITEMS`, after the prefix.
import { isSection } from "./schema";
import type { Schema } from "./schema";
import type { Setting } from "./state";

export function variableName(path: readonly string[]): string {
  return path
    .join("_")
    .replace(/([\p{Ll}\d])(\p{Lu})/gu, "$1_$2")
    .replace(/(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, "$1_$2")
    .replace(/[^\p{L}\d]+/gu, "_")
    .toUpperCase();
}

export interface Target {
  readonly path: readonly string[];
  readonly schema: Schema;
  /** How many keys of the path are new keys of records, made from the variable's name. */
  readonly invented: number;
}

/** The settings that a variable may stand for. One that exists is preferred to a new entry of a record. */
export function targetsOf(name: string, schema: Schema, current: Setting | undefined): Target[] {
  const targets = search(name, { path: [], schema, invented: 0 }, current);
  const rank = (target: Target): number => target.invented * 2 + Number(isSection(target.schema));
  const best = Math.min(...targets.map(rank));
  return targets.filter((target) => rank(target) === best);
}

function search(name: string, outer: Target, current: Setting | undefined): Target[] {
  return children(name, outer, current).flatMap((child) => {
    const key = child.path.at(-1)!;
    const own = variableName([key]);
    if (name === own) return [child];
    return name.startsWith(`${own}_`) ? search(name.slice(own.length + 1), child, inner(current, key)) : [];
  });
}

function inner(current: Setting | undefined, key: string): Setting | undefined {
  return current?.kind === "section" ? current.entries.get(key) : undefined;
}

/** The members of a section. For a record they are the keys, old and new, that `name` could start with. */
function children(name: string, { path, schema, invented }: Target, current: Setting | undefined): Target[] {
  if (!isSection(schema)) return [];
  if ("members" in schema) return schema.members.map(([key, of]) => ({ path: [...path, key], schema: of, invented }));
  const words = name.split("_", 16);
  const starts = words.map((_, index) => words.slice(0, index + 1).join("_")).filter((start) => start);
  const known = current?.kind === "section" ? keysByVariable(current.entries) : undefined;
  return starts.flatMap((start) => {
    const keys = known?.get(start);
    const child = { schema: schema.record, invented: invented + Number(!keys) };
    return (keys ?? [start.toLowerCase()]).map((key) => ({ ...child, path: [...path, key] }));
  });
}

const indexes = new WeakMap<object, { count: number; unread: Iterator<string>; keys: Map<string, string[]> }>();

/** A record only gains keys, and a map's iterator sees later ones, so each key is indexed once. */
function keysByVariable(entries: ReadonlyMap<string, Setting>): ReadonlyMap<string, readonly string[]> {
  const index = indexes.get(entries) ?? { count: 0, unread: entries.keys(), keys: new Map<string, string[]>() };
  indexes.set(entries, index);
  for (; index.count < entries.size; index.count++) {
    const key: string = index.unread.next().value;
    const name = variableName([key]);
    if (!index.keys.get(name)?.push(key)) index.keys.set(name, [key]);
  }
  return index.keys;
}

/** Of one record. Each is compared with each unknown variable. */
const MAX_SUGGESTED = 50;

/** The variables of all the settings that are known so far, for suggestions. */
export function knownVariables(schema: Schema, current: Setting | undefined, path: readonly string[] = []): string[] {
  if (!isSection(schema)) return [variableName(path)];
  const entries = current?.kind === "section" ? [...current.entries.keys()] : [];
  const members =
    "members" in schema ? schema.members : entries.slice(0, MAX_SUGGESTED).map((key) => [key, schema.record] as const);
  return members.flatMap(([key, of]) => knownVariables(of, inner(current, key), [...path, key]));
}
