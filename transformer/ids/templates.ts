// The ids of generic injectables. In a template, `#0` stands for the first type parameter, `#1` for the second.
// An argument that an id would leave out when it equals its default names that default: `Stack<#0 = string>`.
import type { Type } from "../compiler/compiler";
import type { Key, Substitution } from "./keys";

/** With this for their substitution, `keyOf` and `filedUnder` give templates. */
export function templateOver(parameters: readonly Type[]): Substitution {
  return new Map(parameters.map((type, at): [Type, Key] => [type, { kind: "named", id: `#${at}` }]));
}

export { isTemplate } from "../model/facts/shape-walks";

export function withDefault(given: Key, implied: Key): Key {
  return { ...given, id: `${given.id} = ${implied.id}` };
}
