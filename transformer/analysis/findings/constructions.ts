// A `new` makes the requests of the autowired parameters that it leaves out, so the number of its arguments counts.
import type ts from "typescript";
import type { InjectableHint } from "../../model/facts/hints";
import { classNodesOf } from "../declarations/classes";
import type { FileContext } from "../context";
import { functionBehind } from "../declarations/functions";
import type { Declaration } from "./places";

/** The code of this file that runs when the injectable is built. */
function codeOf(context: FileContext, { node, target }: Declaration): ts.Node[] {
  const { syntax, compiler } = context;
  const named = (expression: ts.Expression): ts.Node | undefined =>
    functionBehind(context, expression) ?? classNodesOf(context, compiler.typeAt(expression))[0];
  const owner = target ? named(target) : node.parent;
  if (owner?.getSourceFile() !== context.file) return [];
  return syntax.isClass(owner)
    ? owner.members.filter((member) => syntax.is(member, "Constructor", "PropertyDeclaration"))
    : [owner];
}

export function constructionsOf(context: FileContext, declaration: Declaration): InjectableHint["constructs"] {
  const { syntax } = context;
  const found: [string, number][] = [];
  for (const root of codeOf(context, declaration)) {
    syntax.walk(root, (node) => {
      if (syntax.is(node, "NewExpression") && !node.arguments?.some((item) => syntax.is(item, "SpreadElement"))) {
        const name = syntax.is(node.expression, "PropertyAccessExpression") ? node.expression.name : node.expression;
        if (syntax.is(name, "Identifier")) found.push([name.text, node.arguments?.length ?? 0]);
      }
      return node === root || !syntax.isFunction(node);
    });
  }
  return found.length ? found : undefined;
}
