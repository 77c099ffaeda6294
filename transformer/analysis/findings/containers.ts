// What a file does with containers of its own.
import type ts from "typescript";
import type { FileContext } from "../context";
import { constantOfType } from "../markers/options";

function makesContainer({ syntax, program }: FileContext, node: ts.Node | undefined): node is ts.CallExpression {
  return syntax.is(node, "CallExpression") && program.markers.at(node.expression)?.name === "createContainer";
}

export function ownsSingletons(context: FileContext): boolean {
  const { compiler, walk } = context;
  return walk.calls.some((use) => {
    if (!context.syntax.is(use, "CallExpression") || use.arguments.length !== 1) return false;
    const keys = makesContainer(context, use)
      ? compiler.properties(compiler.nonNullable(compiler.typeAt(use.arguments[0])))
      : [];
    return keys.some(({ name, type }) => name === "ownSingletons" && constantOfType(context, type)?.value !== false);
  });
}

/** Whether a node is in the very function that is passed to `createContainer().run`, or to that of a constant. */
export function runsInChild(context: FileContext, node: ts.Node): boolean {
  const { syntax } = context;
  const { body, scope } = context.walk.uses.get(node)!.place;
  const run = syntax.is(body.node.parent, "CallExpression") ? body.node.parent.expression : undefined;
  if (!syntax.is(run, "PropertyAccessExpression") || run.name.text !== "run") return false;
  const receiver = syntax.unwrap(run.expression);
  const variable = syntax.is(receiver, "Identifier") ? scope.find(receiver.text)?.node : undefined;
  const made = syntax.is(variable, "VariableDeclaration") ? variable.initializer : receiver;
  return makesContainer(context, made) && !made.arguments.length;
}
