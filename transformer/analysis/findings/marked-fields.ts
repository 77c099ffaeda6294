// A mark wires a parameter. On a field it does nothing, and the field stays `undefined`.
import type ts from "typescript";
import { aliasDeclaration, referencedSymbol } from "../../ids/aliases";
import { codes, warning } from "../../model/problems";
import type { FileContext } from "../context";

import { markOf } from "../requests/type-marks";

/** Whether some code of the file may set a field: `this.clock = ...`, or `Object.assign(this, ...)`. */
function maySet({ syntax, walk }: FileContext, name: string): boolean {
  return [...walk.uses.keys()].some((node) =>
    syntax.isAssignment(node)
      ? syntax.nameOf(syntax.unwrap(node.left)) === name
      : syntax.is(node, "CallExpression") &&
        syntax.pathOf(node.expression) === "Object.assign" &&
        syntax.is(node.arguments[0], "ThisKeyword"),
  );
}

export function reportMarkedFields(context: FileContext): void {
  const { syntax, compiler } = context;
  const isExtends = (clause: ts.HeritageClause): boolean => clause.token === syntax.kinds.ExtendsKeyword;
  for (const owner of context.walk.bodies.keys()) {
    if (!syntax.isClass(owner)) continue;
    for (const field of owner.members) {
      if (!syntax.is(field, "PropertyDeclaration") || field.initializer || !field.type) continue;
      // With `declare`, a subclass only gives another type to a field that its base may set.
      const inherited = syntax.hasModifier(field, "DeclareKeyword") && owner.heritageClauses?.some(isExtends);
      if (inherited || syntax.hasModifier(field, "AbstractKeyword")) continue;
      const written = syntax.is(field.type, "UnionType") ? field.type.types : [field.type];
      const marked = written.some(
        (node) =>
          syntax.is(node, "TypeReference", "ImportType") &&
          aliasDeclaration(compiler, referencedSymbol(compiler, node)) &&
          markOf(context, { type: compiler.typeOfNode(node), written: [node] }),
      );
      const name = syntax.nameOf(field);
      if (!marked || name === undefined || maySet(context, name)) continue;
      const fault = `Field ${field.name.getText()} is marked for autowiring, but only parameters are wired, so it stays undefined.`;
      const fix = "Give it the initialiser `= inject()`, or make it a parameter.";
      context.problems.push(warning(codes.unwiredField, context.locate(field), fault, fix));
    }
  }
}
