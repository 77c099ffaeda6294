// The types that a declaration provides.
import type ts from "typescript";
import { typeName } from "../../../runtime/core/errors";
import type { Type } from "../../compiler/compiler";
import type { FunctionNode } from "../../compiler/syntax";
import { providedKeys, sharedBy } from "../../ids/filing";
import type { Spelled } from "../../ids/type-ids";
import type { FileContext } from "../context";
import { annotationsOf } from "../markers/type-argument";
import { isRefusal } from "../requests/refusal";
import type { Refusal } from "../requests/refusal";
import { markOf } from "../requests/type-marks";
import { refuse } from "../requests/parameters";
import { resultsOf } from "./functions";
import { refuseKey, refuseType } from "../requests/from-type";

export interface Provided {
  readonly name: string;
  /** Its own id, then those of its bases. Empty where a qualifier alone finds it. */
  readonly types: readonly string[];
}

/** The expression that a function written in place gives, if it has only one. */
function soleResult({ syntax }: FileContext, node: FunctionNode): ts.Expression | undefined {
  const results = node.type ? [] : resultsOf(syntax, node);
  return results.length === 1 ? results[0] : undefined;
}

/** The type of the variable or the property that a call with no type argument is given, before any narrowing. */
function declaredAt(context: FileContext, call: ts.Node, narrowed: Type): Spelled | undefined {
  const { syntax, compiler } = context;
  if (!syntax.is(call, "CallExpression") || call.typeArguments) return undefined;
  const [given] = call.arguments;
  const isFactory = context.program.markers.at(call.expression)?.name.endsWith("Factory");
  let value = isFactory ? (syntax.isFunction(given) ? soleResult(context, given) : undefined) : given;
  while (syntax.is(value, "ParenthesizedExpression", "NonNullExpression", "SatisfiesExpression"))
    value = value.expression;
  const symbol = syntax.is(value, "Identifier", "PropertyAccessExpression") && compiler.symbolAt(value);
  if (!symbol) return undefined;
  const type = compiler.typeOfSymbol(symbol);
  const written = annotationsOf(context, value!);
  // A promise that a factory returns, or the list of `registerInjectables`, is not what is provided.
  return type !== narrowed && written.length && compiler.isAssignable(narrowed, type) ? { type, written } : undefined;
}

function provide(context: FileContext, spelled: Spelled, qualifier: string | boolean): Provided | Refusal {
  const whole = context.ids.keyOf(spelled);
  const qualified = qualifier !== false;
  const unnamed = typeof qualifier === "string" ? qualifier : "a value";
  if (whole.kind === "fault") {
    if (whole.reason !== "anonymous" || !qualified) return refuseType(context, whole);
    return { name: unnamed, types: providedKeys(context.ids, spelled) };
  }
  const key = whole.kind === "optional" ? whole.inner : whole;
  const refusal = refuseKey(key, qualified);
  if (refusal && !sharedBy(context.ids, spelled).length) return refusal;
  const bare = key.kind === "none" || (key.kind === "primitive" && typeof qualifier === "string");
  return { name: bare ? unnamed : typeName(key.was ?? key.id), types: providedKeys(context.ids, spelled) };
}

/** Reports at `node`, and gives nothing, if no request could find a value of this type. */
export function providedBy(
  context: FileContext,
  spelled: Spelled,
  qualifier: string | boolean,
  node: ts.Node,
): Provided | undefined {
  // A marked parameter may be passed on as a value.
  const plain = (item: Spelled): Spelled => ({ ...(markOf(context, item)?.inner ?? item), at: node });
  const wider = declaredAt(context, node, spelled.type);
  const declared = wider && plain(wider);
  const own = provide(context, { ...plain(spelled), declared }, qualifier);
  if (!isRefusal(own)) return own;
  const other = declared && provide(context, declared, qualifier);
  return other && !isRefusal(other) ? other : refuse(context, node, own);
}
