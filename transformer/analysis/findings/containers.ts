// What a file does with containers of its own.
import type ts from "typescript";
import type { FileContext } from "../context";
import { constantOfType } from "../markers/options";
import type { Scan } from "../markers/scan";

function makesContainer({ syntax, program }: FileContext, node: ts.Node | undefined): node is ts.CallExpression {
  return syntax.is(node, "CallExpression") && program.markers.at(node.expression)?.name === "createContainer";
}

export function ownsSingletons(context: FileContext, found: Scan): boolean {
  const { compiler } = context;
  return found.uses.some((use) => {
    if (!context.syntax.is(use, "CallExpression") || use.arguments.length !== 1) return false;
    const keys = makesContainer(context, use)
      ? compiler.properties(compiler.nonNullable(compiler.typeAt(use.arguments[0])))
      : [];
    return keys.some(({ name, type }) => name === "ownSingletons" && constantOfType(context, type)?.value !== false);
  });
}

/** Whether a node is in the very function that is passed to `createContainer().run`, or to that of a constant. */
export function runsInChild(context: FileContext, node: ts.Node): boolean {
  const { syntax, compiler } = context;
  let body: ts.Node | undefined = node;
  while (body && !syntax.isFunction(body)) body = body.parent;
  const run = body && syntax.is(body.parent, "CallExpression") ? body.parent.expression : undefined;
  if (!syntax.is(run, "PropertyAccessExpression") || run.name.text !== "run") return false;
  let made: ts.Node | undefined = syntax.unwrap(run.expression);
  if (syntax.is(made, "Identifier")) {
    const symbol = compiler.symbolAt(made);
    const [variable] = symbol ? compiler.declarationsOf(symbol) : [];
    const here = syntax.is(variable, "VariableDeclaration") && variable.getSourceFile() === context.file;
    made = here ? variable.initializer : undefined;
  }
  return makesContainer(context, made) && !made.arguments.length;
}
