// The types whose values also serve as another's: `T | null` and `Readonly<T>` as `T`.
import type { Type } from "../../compiler/compiler";
import { expansionOf } from "../aliases";
import type { Alias } from "../aliases";
import type { Spelled, TypeIds } from "../type-ids";

/** A union without its `null` and `undefined`. Any other type as it is. */
export function definedPart({ compiler }: TypeIds, type: Type): Type {
  const isNullish = (member: Type): boolean => {
    const view = compiler.view(member);
    return view.kind === "intrinsic" && (view.name === "null" || view.name === "undefined");
  };
  const view = compiler.view(type);
  if (view.kind !== "union" || !view.members.some(isNullish)) return type;
  const rest = view.members.filter((member) => !isNullish(member));
  return rest.length === 1 ? rest[0] : compiler.nonNullable(type);
}

/** The `T` of `Readonly<T>`, also behind aliases of it. */
export function readonlyOf({ compiler, names }: TypeIds, spelled: Spelled): Spelled | undefined {
  let alias: Alias | undefined = compiler.aliasOf(spelled.type);
  let { written } = spelled;
  for (let depth = 0; alias && depth < 20; depth++) {
    if (names.ofSymbol(alias.symbol) === "Readonly") return { ...spelled, type: alias.arguments[0], written };
    const next = expansionOf(compiler, alias.symbol);
    const parameters = compiler.typeParametersOf(alias.symbol).map(({ type }) => type);
    const given: readonly Type[] = alias.arguments;
    written = [...written, ...(next ? [next.node] : [])];
    alias = next && { ...next, arguments: next.arguments.map((type) => given[parameters.indexOf(type)] ?? type) };
  }
  return undefined;
}
