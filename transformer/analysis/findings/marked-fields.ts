// A mark wires a parameter. On a field it does nothing, and the field stays `undefined`.
import type ts from "typescript";
import type { ClassNode } from "../../compiler/syntax";
import { aliasDeclaration, referencedSymbol } from "../../ids/aliases";
import { codes } from "../../model/problems";
import type { FileContext } from "../context";
import type { Scan } from "../markers/scan";
import { markOf } from "../requests/type-marks";
import { warn } from "./warn";

/** Only a file that names a mark is searched whole. In another, an alias of one is seen in the classes at hand. */
function classesOf({ syntax, file }: FileContext, found: Scan): Set<ClassNode> {
  const nodes: ts.Node[] = [...file.statements, ...found.uses.map((use) => use.parent)];
  if (/\b(Autowired|Named)\b/.test(file.text))
    syntax.walk(file, (node) => void (syntax.isClass(node) && nodes.push(node)));
  return new Set(nodes.filter((node) => syntax.isClass(node)));
}

/** Whether some code of the file may set a field: `this.clock = ...`, or `Object.assign(this, ...)`. */
function maySet({ syntax, file }: FileContext, name: string): boolean {
  let sets = false;
  syntax.walk(file, (node) => {
    if (syntax.is(node, "BinaryExpression") && /^(\?\?|\|\|)?=$/.test(node.operatorToken.getText())) {
      const target = syntax.unwrap(node.left);
      sets ||= syntax.is(target, "PropertyAccessExpression") && target.name.text === name;
    } else if (syntax.is(node, "CallExpression") && syntax.is(node.arguments[0], "ThisKeyword")) {
      sets ||= node.expression.getText() === "Object.assign";
    }
    return !sets;
  });
  return sets;
}

export function reportMarkedFields(context: FileContext, found: Scan): void {
  const { syntax, compiler } = context;
  const isExtends = (clause: ts.HeritageClause): boolean => clause.token === syntax.kinds.ExtendsKeyword;
  for (const owner of classesOf(context, found)) {
    if (syntax.hasModifier(owner, "DeclareKeyword")) continue;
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
      warn(context, codes.unwiredField, field, fault, "Give it the initialiser `= inject()`, or make it a parameter.");
    }
  }
}
