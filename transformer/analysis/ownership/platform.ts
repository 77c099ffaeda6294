// What the methods of the language's own library hand on: those of promises and of collections.
import type ts from "typescript";
import type { Syntax } from "../../compiler/syntax";
import type { FileContext } from "../context";
import { declarationsAt, platformMethod } from "./callees";
import { stepInto, type Origin, type Step } from "./origins";

type Origins = readonly Origin[];

/** The evaluator's answers about the parts of one call. */
export interface Operands {
  receiver(): Origins;
  of(node: ts.Expression | undefined): Origins;
  key(node: ts.Expression | undefined): Step;
  callBack(callback: ts.Expression, inputs: readonly Origins[]): Origins;
}

const READS_ELEMENT = new Set(["Array.at", "Array.find", "Array.findLast", "RelativeIndexable.at"]);
const RETURNS_ARGUMENT = new Set([
  "PromiseConstructor.resolve",
  "ObjectConstructor.assign",
  "ObjectConstructor.freeze",
]);
/** These give the receiver's value, or a collection of its elements. */
const KEEPS_CONTENT = new Set([
  "Promise.finally",
  "Array.filter",
  "Array.slice",
  "Array.sort",
  "Array.toSorted",
  "Map.values",
  "Set.values",
]);
const THEN = new Set(["Promise.then", "PromiseLike.then"]);
const REDUCE = new Set(["Array.reduce", "Array.reduceRight"]);

function methodOf(context: FileContext, call: ts.Node | undefined): string | undefined {
  if (!context.syntax.is(call, "CallExpression")) return undefined;
  return platformMethod(context, declarationsAt(context, context.syntax.unwrap(call.expression)));
}

/** The promise whose value an element gets in `const [a, b] = await Promise.all([first, second])`. */
export function awaitedFor(context: FileContext, element: ts.BindingElement): ts.Expression | undefined {
  const { syntax } = context;
  const pattern = element.parent;
  const { initializer } = pattern.parent;
  if (!syntax.is(pattern, "ArrayBindingPattern") || !syntax.is(initializer, "AwaitExpression")) return undefined;
  const call = syntax.unwrap((initializer as ts.AwaitExpression).expression);
  if (methodOf(context, call) !== "PromiseConstructor.all") return undefined;
  const [list] = (call as ts.CallExpression).arguments;
  if (!syntax.is(list, "ArrayLiteralExpression") || list.elements.some((each) => syntax.is(each, "SpreadElement")))
    return undefined;
  return list.elements[(pattern as ts.ArrayBindingPattern).elements.indexOf(element)];
}

/** The origins of a call of `method`, or nothing if it is none of those known here. */
export function platformResult(
  syntax: Syntax,
  method: string,
  call: ts.CallExpression,
  operands: Operands,
): Origins | undefined {
  const { receiver, of, key, callBack } = operands;
  const [first, second] = call.arguments;
  if (RETURNS_ARGUMENT.has(method)) return of(first);
  if (KEEPS_CONTENT.has(method)) return receiver();
  if (READS_ELEMENT.has(method)) return stepInto(receiver(), null);
  if (method === "Map.get") return stepInto(receiver(), key(first));
  if (!first) return undefined;
  if (THEN.has(method)) return [...callBack(first, [receiver()]), ...(second ? callBack(second, []) : [])];
  if (method === "Promise.catch") return [...receiver(), ...callBack(first, [])];
  if (REDUCE.has(method)) {
    const elements = stepInto(receiver(), null);
    const start = second ? of(second) : elements;
    return [...start, ...callBack(first, [start, elements])];
  }
  if (method !== "PromiseConstructor.race" && method !== "PromiseConstructor.any") return undefined;
  const list = syntax.unwrap(first);
  if (!syntax.is(list, "ArrayLiteralExpression")) return stepInto(of(list), null);
  return list.elements.flatMap((each) => (syntax.is(each, "SpreadElement") ? stepInto(of(each), null) : of(each)));
}
