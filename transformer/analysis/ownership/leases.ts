// Tells a pool, which gives an element to one caller, from a holder that only keeps books on what all callers share.
import type ts from "typescript";
import type { Syntax } from "../../compiler/syntax";
import type { FileContext } from "../context";
import { declarationsAt, platformMethod } from "./callees";
import { assignedTo, identifiersNamed, withWrappers } from "./syntax-queries";

const ADDS_ELEMENT = new Set(["Set.add", "WeakSet.add", "Array.push", "Array.unshift"]);
const REMOVES_ELEMENT = new Set(["Array.shift", "Array.pop"]);

function collectionOf(context: FileContext, call: ts.Node, methods: ReadonlySet<string>): ts.Expression | undefined {
  const { syntax } = context;
  if (!syntax.is(call, "CallExpression") || !syntax.is(call.expression, "PropertyAccessExpression")) return undefined;
  const method = platformMethod(context, declarationsAt(context, call.expression));
  return methods.has(method!) ? call.expression.expression : undefined;
}

/** The set or the array that a use of a variable adds it to. */
export function addedTo(context: FileContext, use: ts.Identifier): ts.Expression | undefined {
  return collectionOf(context, withWrappers(context.syntax, use).parent, ADDS_ELEMENT);
}

/** The array that an expression takes its value out of. */
export function takenFrom(context: FileContext, value: ts.Expression): ts.Expression | undefined {
  return collectionOf(context, context.syntax.unwrap(value), REMOVES_ELEMENT);
}

/** Whether `scope` reads a member other than to rank by it, as it would by a time or a count. */
function tests(syntax: Syntax, scope: ts.Node, member: string): boolean {
  return identifiersNamed(syntax, scope, member).some(({ parent: read }) => {
    if (syntax.is(read, "BindingElement")) return true;
    if (!syntax.is(read, "PropertyAccessExpression") || assignedTo(syntax, read)) return false;
    const { parent } = withWrappers(syntax, read);
    const operator = syntax.is(parent, "BinaryExpression") ? parent.operatorToken : undefined;
    const compares = syntax.is(
      operator,
      "LessThanToken",
      "LessThanEqualsToken",
      "GreaterThanToken",
      "GreaterThanEqualsToken",
    );
    return !compares && !syntax.is(operator, "PlusToken", "MinusToken");
  });
}

/** Whether a use of a variable sets a member by which the function `scope` would pass it over the next time. */
export function marksAsTaken(syntax: Syntax, use: ts.Identifier, scope: ts.Node): boolean {
  const { parent } = withWrappers(syntax, use);
  if (!syntax.is(parent, "PropertyAccessExpression")) return false;
  const value = assignedTo(syntax, parent);
  if (!value) return false;
  // A flag or a state may be tested by another function of the same holder.
  const isFlag = syntax.is(value, "TrueKeyword", "FalseKeyword") || syntax.isString(value);
  return tests(syntax, isFlag ? (scope.parent ?? scope) : scope, parent.name.text);
}
