// TypeScript refuses an unknown key only in an object that is written in place. In any other, a misspelt option is lost.
import type ts from "typescript";
import { distance } from "../../../runtime/config/closest-name";
import type { Type } from "../../compiler/compiler";
import { codes, warning } from "../../model/problems";
import type { FileContext } from "../context";

import { presetAt } from "../composition/presets";
import { bindingsOf, rootOf } from "../modules/imports";

function keysOf({ compiler }: FileContext, type: Type): string[] {
  const view = compiler.view(compiler.nonNullable(type));
  const members = view.kind === "union" ? view.members : [compiler.nonNullable(type)];
  const objects = members.filter((member) => /^(named|anonymous|intersection)$/.test(compiler.view(member).kind));
  return [...new Set(objects.flatMap((member) => compiler.properties(member).map(({ name }) => name)))];
}

/** The parts of an argument whose keys the compiler has not compared with the parameter's. */
function unchecked({ syntax }: FileContext, argument: ts.Expression): ts.Expression[] {
  const node = syntax.unwrap(argument);
  if (syntax.is(node, "ObjectLiteralExpression")) {
    if (syntax.is(argument, "AsExpression") && !syntax.isConstAssertion(argument)) return [node];
    const spreads = node.properties.filter((property) => syntax.is(property, "SpreadAssignment"));
    return spreads.map((spread) => (spread as ts.SpreadAssignment).expression);
  }
  return syntax.isFunction(node) || syntax.isClass(node) || syntax.isString(node) ? [] : [argument];
}

function reportCall(context: FileContext, call: ts.CallExpression): void {
  const { compiler } = context;
  const argument = call.arguments.at(-1);
  const parts = argument ? unchecked(context, argument) : [];
  if (!parts.length) return;
  const parameter = compiler.resolvedSignature(call)?.parameters()[call.arguments.length - 1];
  if (parameter?.name !== "options") return;
  // The declared type: an inferred one would have the argument's own keys.
  const declared = parameter.declaration?.type;
  const known = keysOf(context, declared ? compiler.typeOfNode(declared) : parameter.type);
  for (const part of known.length ? parts : []) {
    for (const key of keysOf(context, compiler.typeAt(part))) {
      if (known.includes(key)) continue;
      const meant = known.find(
        (name) => distance(key.toLowerCase(), name.toLowerCase()) <= Math.min(2, key.length / 3),
      );
      const fault = `${call.expression.getText()} has no option ${JSON.stringify(key)}, so it is ignored.`;
      const fix = meant ? `Write "${meant}".` : `Leave it out. The options are ${known.join(", ")}.`;
      context.problems.push(warning(codes.unknownOption, context.locate(part), fault, fix));
    }
  }
}

export function reportUnknownOptions(context: FileContext): void {
  const { syntax, file, ids, walk } = context;
  const erased = new Set<ts.Node>(context.erased);
  const imported = new Set<string>();
  for (const statement of file.statements) {
    if (!syntax.is(statement, "ImportDeclaration") || !syntax.isString(statement.moduleSpecifier)) continue;
    if (!`${statement.moduleSpecifier.text}/`.startsWith(`${ids.names.modules.runtimeNameFor(file)}/`)) continue;
    for (const name of bindingsOf(syntax, statement)) imported.add(name.text);
  }
  if (!erased.size && !imported.size && !context.injectables.length) return;
  for (const use of walk.calls) {
    if (!syntax.is(use, "CallExpression")) continue;
    const root = rootOf(syntax, use.expression);
    const direct = erased.has(use.expression) || (syntax.is(root, "Identifier") && imported.has(root.text));
    if (direct || (syntax.is(use.parent, "Decorator") && presetAt(context, use.expression))) reportCall(context, use);
  }
}
