// The mapping between settings and environment variables: `shop.maxItems` is `SHOP_MAX_ITEMS`, after the prefix.
import { isSection } from "./schema";
import type { Schema } from "./schema";
import type { Setting } from "./settings";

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

/** The members of a section. For a record they are its keys so far, and each key that `name` could start with. */
function children(name: string, { path, schema, invented }: Target, current: Setting | undefined): Target[] {
  if (!isSection(schema)) return [];
  if ("members" in schema) return schema.members.map(([key, of]) => ({ path: [...path, key], schema: of, invented }));
  const known = current?.kind === "section" ? [...current.entries.keys()] : [];
  const words = name.toLowerCase().split("_", 16);
  const fresh = words.map((_, index) => words.slice(0, index + 1).join("_")).filter((key) => key);
  return [
    ...known.map((key) => ({ path: [...path, key], schema: schema.record, invented })),
    ...fresh.map((key) => ({ path: [...path, key], schema: schema.record, invented: invented + 1 })),
  ];
}

/** The variables of all the settings that are known so far, for suggestions. */
export function knownVariables(schema: Schema, current: Setting | undefined, path: readonly string[] = []): string[] {
  if (!isSection(schema)) return [variableName(path)];
  return children("", { path, schema, invented: 0 }, current).flatMap((child) =>
    knownVariables(child.schema, inner(current, child.path.at(-1)!), child.path),
  );
}
