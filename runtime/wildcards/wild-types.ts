// The requests that match more than what has their id as a key.
import type { Query } from "../core/format-1";
import { globalState } from "../core/global-state";
import { matchId, outerName } from "../ids/match";

/** Those of `types` that a query matches only because it is a list with `any` or `unknown` in its type. */
export function wildTypes({ id, many }: Query, types: readonly string[]): string[] {
  const template = many && globalState.wildcards?.get(id!);
  if (!template) return [];
  const name = outerName(template);
  return types.filter((type) => type !== id && type.startsWith(name) && matchId(template, type));
}

/** Whether something of these types is of the type that a query asks for. */
export function isOfType(query: Query, types: readonly string[]): boolean {
  const { id } = query;
  if (id === undefined || types.includes(id) || wildTypes(query, types).length) return true;
  return globalState.intersections?.get(id)?.every((member) => types.includes(member)) ?? false;
}
