// What analysis needs to know of a class: which one an expression means, what runs when it is built, and its bases.
import type ts from "typescript";
import type { Type } from "../../compiler/compiler";
import type { ClassNode } from "../../compiler/syntax";
import { codes } from "../../model/problems";
import type { FileContext } from "../context";
import type { Refusal } from "../requests/refusal";

export const NOT_STATIC: Refusal = {
  code: codes.classNotStatic,
  lines: [
    "Which class this is can be known only at run time.",
    "Name the class itself, so that its parameters and its types are known.",
  ],
};

/** Whether an expression is always the same class. A variable of type `typeof Base` may hold a subclass. */
export function isStaticClass(context: FileContext, expression: ts.Expression, depth = 0): boolean {
  const { syntax, compiler } = context;
  const node = syntax.unwrap(expression);
  // A call is a mixin: it makes a class, and its type says which.
  if (syntax.is(node, "ClassExpression", "CallExpression")) return true;
  if (syntax.is(node, "ExpressionWithTypeArguments")) return isStaticClass(context, node.expression, depth);
  const symbol = syntax.is(node, "Identifier", "PropertyAccessExpression") ? compiler.symbolAt(node) : undefined;
  if (!symbol || depth > 20) return false;
  return compiler.declarationsOf(symbol).some((declaration) => {
    if (syntax.isClass(declaration)) return true;
    if (syntax.is(declaration, "BindingElement")) {
      // `const { Db } = await import("./db")`
      const [found] = classNodesOf(context, compiler.typeOfSymbol(symbol));
      return found !== undefined && found.name?.text === (declaration.propertyName ?? declaration.name).getText();
    }
    if (!syntax.is(declaration, "VariableDeclaration")) return false;
    if (declaration.getSourceFile().isDeclarationFile) return true;
    const { initializer, type } = declaration;
    return syntax.isConst(declaration) && !type && !!initializer && isStaticClass(context, initializer, depth + 1);
  });
}

/** Whether the instance type of a constructor says which class it is. A type parameter or `any` does not. */
export function namesClass({ compiler }: FileContext, instance: Type): boolean {
  const { kind } = compiler.view(instance);
  return kind !== "parameter" && kind !== "intrinsic";
}

/** The declarations of the class that a type is, or is an instance of. A mixin has several. */
export function classNodesOf(context: FileContext, type: Type): ClassNode[] {
  const { compiler, syntax } = context;
  const view = compiler.view(type);
  if (view.kind === "intersection") return view.members.flatMap((member) => classNodesOf(context, member));
  if (view.kind !== "named" && view.kind !== "classObject") return [];
  return compiler.declarationsOf(view.symbol).filter((node) => syntax.isClass(node));
}

/** The type of a class itself, as opposed to that of its instances. */
export function constructorTypeOf({ compiler }: FileContext, node: ClassNode): Type {
  const type = compiler.typeAt(node);
  const view = compiler.view(type);
  return view.kind === "named" ? compiler.typeOfSymbol(view.symbol) : type;
}

/** The class of an instance type, then the classes that it extends. */
export function lineageOf(context: FileContext, instance: Type): ClassNode[] {
  const { compiler, syntax } = context;
  const types = new Set([instance]);
  const nodes = new Set<ClassNode>();
  for (const type of types) {
    const view = compiler.view(type);
    if (view.kind === "intersection") view.members.forEach((member) => types.add(member));
    if (view.kind !== "named") continue;
    const own = classNodesOf(context, type);
    own.forEach((node) => nodes.add(node));
    if (own.some((node) => syntax.heritage(node, "ExtendsKeyword").length)) {
      compiler.baseTypes(view.declared).forEach((base) => types.add(base));
    }
  }
  return [...nodes];
}

function callsNothing({ syntax }: FileContext, root: ts.Node): boolean {
  let quiet = true;
  syntax.walk(root, (node) => {
    const isSuper = syntax.is(node, "CallExpression") && syntax.is(node.expression, "SuperKeyword");
    if (!isSuper && syntax.is(node, "CallExpression", "NewExpression", "TaggedTemplateExpression")) quiet = false;
    return quiet && (node === root || !syntax.isFunction(node));
  });
  return quiet;
}

/** Whether building an instance visibly calls nothing, and so cannot make a request. `marker` is our own decorator. */
export function isInert(context: FileContext, lineage: readonly ClassNode[], marker: ts.Node | undefined): boolean {
  const { syntax } = context;
  const decorated = (node: ts.Node): boolean =>
    syntax.modifiers(node).some((modifier) => modifier !== marker && syntax.is(modifier, "Decorator"));
  const bases = lineage.filter((node) => syntax.heritage(node, "ExtendsKeyword").length).length;
  return (
    lineage.length === bases + 1 &&
    lineage.every(
      (node) =>
        !node.getSourceFile().isDeclarationFile &&
        !decorated(node) &&
        node.members.every(
          (member) =>
            !decorated(member) &&
            !syntax.is(member, "SetAccessor") &&
            (!syntax.is(member, "Constructor", "PropertyDeclaration") || callsNothing(context, member)),
        ),
    )
  );
}
