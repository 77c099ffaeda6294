// What a call or the read of a member runs, by its symbol.
import type ts from "typescript";
import type { FunctionNode } from "../../compiler/syntax";
import type { FileContext } from "../context";
import { returnedBy } from "./syntax-queries";

/** The declarations of what a name, a member access or `holder["name"]` refers to. */
export function declarationsAt({ syntax, compiler }: FileContext, node: ts.Node): readonly ts.Declaration[] {
  const named = syntax.is(node, "ElementAccessExpression") ? node.argumentExpression : node;
  const hasSymbol = named === node ? syntax.is(node, "Identifier", "PropertyAccessExpression") : syntax.isString(named);
  const symbol = hasSymbol ? compiler.symbolAt(named) : undefined;
  return symbol ? compiler.declarationsOf(symbol) : [];
}

/** Records that the result depends on the code of a declaration, so that an edit there analyses this file again. */
export function noteRead(context: FileContext, declaration: ts.Node): void {
  const file = declaration.getSourceFile();
  if (file !== context.file && !file.isDeclarationFile) context.bodiesRead.add(context.compiler.pathOf(file));
}

/** A decorator may put any code in the place of a body. */
function isVisible({ syntax }: FileContext, node: FunctionNode): boolean {
  return node.body !== undefined && !syntax.modifiers(node).some((modifier) => syntax.is(modifier, "Decorator"));
}

export function gettersAmong(context: FileContext, declarations: readonly ts.Declaration[]): FunctionNode[] {
  const getters = declarations.filter((node) => context.syntax.is(node, "GetAccessor")) as FunctionNode[];
  for (const getter of getters) noteRead(context, getter);
  return getters.filter((getter) => isVisible(context, getter));
}

/** The functions with a visible body that some declarations define, directly or as a constant's or a field's value. */
export function functionsAmong(context: FileContext, declarations: readonly ts.Declaration[]): FunctionNode[] {
  const { syntax } = context;
  const found: FunctionNode[] = [];
  const all = new Set(declarations);
  for (const declaration of all) {
    noteRead(context, declaration);
    const holdsValue =
      syntax.is(declaration, "PropertyDeclaration", "PropertyAssignment") ||
      (syntax.is(declaration, "VariableDeclaration") && syntax.isConst(declaration));
    const initializer = holdsValue && (declaration as ts.VariableDeclaration).initializer;
    const value = initializer ? syntax.unwrap(initializer) : declaration;
    if (syntax.is(value, "GetAccessor", "SetAccessor")) continue;
    if (syntax.isFunction(value)) found.push(value);
    else if (initializer) for (const other of declarationsAt(context, value)) all.add(other);
  }
  return found.filter((node) => isVisible(context, node));
}

/** The functions that a call in the initializer of a field or a constant returns, as in `conn = once(connect)`. */
export function closuresAmong(context: FileContext, declarations: readonly ts.Declaration[]): FunctionNode[] {
  const { syntax } = context;
  const functionsAt = (node: ts.Node): FunctionNode[] =>
    syntax.isFunction(node) ? [node] : functionsAmong(context, declarationsAt(context, node));
  return declarations.flatMap((declaration) => {
    const { initializer } = declaration as ts.VariableDeclaration;
    const call = initializer && syntax.unwrap(initializer);
    if (!syntax.is(call, "CallExpression")) return [];
    const returned = functionsAt(syntax.unwrap(call.expression)).flatMap((maker) => returnedBy(syntax, maker));
    return returned.flatMap((value) => functionsAt(syntax.unwrap(value)));
  });
}

/** For a method of the language's own library, its name after that of its interface, such as "Map.get". */
export function platformMethod(
  { syntax, compiler }: FileContext,
  [first]: readonly ts.Declaration[],
): string | undefined {
  if (!first || !syntax.is(first.parent, "InterfaceDeclaration")) return undefined;
  if (!compiler.isDefaultLibrary(first.getSourceFile())) return undefined;
  return `${first.parent.name.text.replace(/^Readonly/, "")}.${syntax.nameOf(first)}`;
}

/** Whether some declarations are those of `inject` or one of its kin. */
export function isRequest(context: FileContext, callee: ts.Expression, [first]: readonly ts.Declaration[]): boolean {
  // A method is never a marker, and to know that here saves questions.
  if (!context.syntax.is(first, "FunctionDeclaration", "VariableDeclaration", "BindingElement")) return false;
  const name = context.program.markers.at(callee)?.name;
  return ["inject", "injectMultiple", "injectAsync", "injectMultipleAsync"].includes(name!);
}

export function isProvider({ compiler, program }: FileContext, callee: ts.Expression): boolean {
  const view = compiler.view(compiler.nonNullable(compiler.typeAt(callee)));
  // A mark such as `Autowired` makes an intersection of it.
  const views = view.kind === "intersection" ? view.members.map((member) => compiler.view(member)) : [view];
  return views.some((each) => each.kind === "named" && program.markers.typeName(each.symbol) === "Provider");
}
