// What the caller of a `Provider` passes, and what a `Given` parameter takes.
import type { Type } from "../../compiler/compiler";
import type { Substitution } from "../../ids/keys";
import type { Spelled } from "../../ids/type-ids";
import type { Passed } from "../../model/facts";
import { byCodeUnit } from "../../model/source/paths";
import type { FileContext } from "../context";
import { admitsUndefined, defined } from "./type-structure";

/** Words for a type that has no id. Unlike the compiler's own, they are the same in every version. */
function sketch(context: FileContext, type: Type, depth: number): string {
  const { compiler, ids } = context;
  const key = ids.keyOf({ type, written: [] });
  if (key.kind !== "fault") return key.id;
  if (depth > 3) return "...";
  const inner = (part: Type): string => sketch(context, part, depth + 1);
  const view = compiler.view(type);
  if (view.kind === "union" || view.kind === "intersection") {
    return view.members
      .map(inner)
      .sort(byCodeUnit)
      .join(view.kind === "union" ? " | " : " & ");
  }
  if (view.kind === "named")
    return `${ids.names.ofSymbol(view.symbol) ?? "class"}<${view.arguments.map(inner).join()}>`;
  if (view.kind === "tuple") return `[${view.elements.map((element) => inner(element.type)).join()}]`;
  const [call] = compiler.signatures(type, "call");
  if (call)
    return `(${call
      .parameters()
      .map((item) => inner(item.type))
      .join()}) => ${inner(call.returns())}`;
  const members = compiler.properties(type).filter(({ name }) => /^[\w$]+$/.test(name));
  const lines = members.map((item) => `${item.name}${item.optional ? "?" : ""}: ${inner(item.type)}`);
  return `{ ${lines.sort(byCodeUnit).join("; ")} }`;
}

export function passedOf(context: FileContext, spelled: Spelled, over: Substitution | undefined): Passed {
  const optional = admitsUndefined(context, spelled.type);
  const whole = context.ids.keyOf(spelled, over);
  const key = whole.kind === "optional" ? whole.inner : whole;
  const type =
    key.kind === "fault" ? sketch(context, optional ? defined(context, spelled.type) : spelled.type, 0) : key.id;
  context.program.recorder?.passed?.(type, spelled.type);
  return optional ? { type, optional } : { type };
}

/** `args` is the second type argument of a `Provider`. */
export function passesOf(context: FileContext, args: Type, over: Substitution | undefined): Passed[] {
  const view = context.compiler.view(args);
  const passed = (type: Type): Passed => passedOf(context, { type, written: [] }, over);
  if (view.kind !== "tuple") {
    const element = view.kind === "named" ? view.arguments[0] : undefined;
    return [{ ...(element ? passed(element) : { type: "any" }), rest: true }];
  }
  return view.elements.map(({ type, form }) => ({ ...passed(type), ...(form !== "required" && { [form]: true }) }));
}
