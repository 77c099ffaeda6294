// A requested type, taken apart as far as its structure decides how it is asked for.
import type { Type } from "../../compiler/compiler";
import type { Key, NoKey, Substitution } from "../../ids/keys";
import type { Spelled } from "../../ids/type-ids";
import type { FileContext } from "../context";

export interface Plain extends Spelled {
  readonly kind: "plain";
  readonly key: Key;
}

export interface Compound {
  readonly kind: "optional" | "nullable" | "array" | "provider" | "keyed" | "typeKey";
  /** Absent where the whole has no id, as with a `Provider` whose argument is of an anonymous type. */
  readonly key: Key | undefined;
  readonly inner: Form;
  /** The type of a `Provider`'s arguments, if it takes any. */
  readonly args?: Type;
  /** Such a `Provider` gives a promise of `inner`. */
  readonly async?: boolean;
  /** Of a `Provider` that takes none and whose `inner` is a promise: what that is a promise of. */
  readonly awaited?: Form;
}

export type Form = Plain | Compound;

const OWN_KINDS = new Map<unknown, Compound["kind"]>([
  ["typewire#Provider", "provider"],
  ["typewire#Keyed", "keyed"],
  ["typewire#TypeKey", "typeKey"],
  ["Array", "array"],
  ["ReadonlyArray", "array"],
]);

/** The members of a union but `null` and `undefined`, as one type. */
export function defined({ compiler }: FileContext, type: Type): Type {
  const view = compiler.view(type);
  if (view.kind !== "union") return type;
  const rest = view.members.filter((member) => {
    const inner = compiler.view(member);
    return inner.kind !== "intrinsic" || (inner.name !== "undefined" && inner.name !== "null");
  });
  // Of a type parameter the checker would make `T & {}`.
  return rest.length === 1 ? rest[0] : compiler.nonNullable(type);
}

export function admitsUndefined({ compiler }: FileContext, type: Type): boolean {
  const view = compiler.view(type);
  const views = view.kind === "union" ? view.members.map((member) => compiler.view(member)) : [view];
  return views.some((item) => item.kind === "intrinsic" && item.name === "undefined");
}

export function formOf(
  context: FileContext,
  spelled: Spelled,
  over: Substitution | undefined,
  key: Key | NoKey = context.ids.keyOf(spelled, over),
): Form | NoKey {
  const { compiler, ids } = context;
  const whole = key.kind === "fault" ? undefined : key;
  const asItIs = key.kind === "fault" ? key : ({ kind: "plain", ...spelled, key } as const);
  const around = (
    kind: Compound["kind"],
    type: Type,
    more?: Pick<Compound, "args" | "async" | "awaited">,
  ): Form | NoKey => {
    const inner = formOf(context, { ...spelled, type }, over, whole && "inner" in whole ? whole.inner : undefined);
    return inner.kind === "fault" ? asItIs : { kind, key: whole, inner, ...more };
  };
  if (key.kind === "optional" || key.kind === "nullable") return around(key.kind, defined(context, spelled.type));
  const view = compiler.view(spelled.type);
  if (!whole && view.kind === "union" && admitsUndefined(context, spelled.type)) {
    return around("optional", defined(context, spelled.type));
  }
  const kind =
    view.kind === "named" && view.arguments.length ? OWN_KINDS.get(ids.names.ofSymbol(view.symbol)) : undefined;
  // An array of an anonymous type may go by the name of its alias.
  if (view.kind !== "named" || !kind || (kind === "array" && whole && whole.kind !== "array")) return asItIs;
  const args = view.arguments[1] && compiler.view(view.arguments[1]);
  const passes = args && !(args.kind === "tuple" && !args.elements.length);
  const result = compiler.view(view.arguments[0]);
  const async = result.kind === "named" && ids.names.ofSymbol(result.symbol) === "Promise";
  if (!passes) {
    const awaited = async && kind === "provider" && formOf(context, { ...spelled, type: result.arguments[0] }, over);
    return around(kind, view.arguments[0], awaited && awaited.kind !== "fault" ? { awaited } : undefined);
  }
  return around(kind, async ? result.arguments[0] : view.arguments[0], { args: view.arguments[1], async });
}
