// A qualifier that only the run knows is still one of a few, if its type is an enum or a union of literals.
import type ts from "typescript";
import type { Type } from "../../compiler/compiler";
import type { FileContext } from "../context";
import { readOptions } from "../markers/options";

/** The strings that a type can be, if they are known. `undefined` asks with no qualifier, and adds none. */
function stringsOf(context: FileContext, type: Type, depth = 0): string[] | undefined {
  const { compiler, syntax } = context;
  const view = compiler.view(type);
  const constraint = view.kind === "parameter" && compiler.constraintOf(type);
  if (constraint) return compiler.view(constraint).kind === "parameter" ? undefined : stringsOf(context, constraint);
  if (view.kind === "intrinsic") return view.name === "undefined" ? [] : undefined;
  if ((view.kind === "literal" || view.kind === "enum") && typeof view.value === "string") return [view.value];
  let members: readonly Type[] = view.kind === "union" ? view.members : [];
  if (view.kind === "enum" && !depth) {
    const declarations = compiler.declarationsOf(view.symbol).filter((node) => syntax.is(node, "EnumDeclaration"));
    members = declarations.flatMap((node) => node.members.map((member) => compiler.typeAt(member)));
  }
  const found = members.map((member) => stringsOf(context, member, view.kind === "enum" ? 1 : 0));
  return found.length && found.every((item) => item !== undefined) ? found.flat() : undefined;
}

/** A template with more outcomes than this is left unknown. */
const MOST_OUTCOMES = 64;

/** The same for an expression. The type of a template is `string`, whatever is put into it. */
function stringsAt(context: FileContext, node: ts.Expression): string[] | undefined {
  const { compiler, syntax } = context;
  if (!syntax.is(node, "TemplateExpression")) return stringsOf(context, compiler.typeAt(node));
  const { head, templateSpans } = node as ts.TemplateExpression;
  let found = [head.text];
  for (const { expression, literal } of templateSpans) {
    const parts = stringsAt(context, expression);
    if (!parts || parts.length * found.length > MOST_OUTCOMES) return undefined;
    found = found.flatMap((start) => parts.map((part) => start + part + literal.text));
  }
  return found;
}

/** The qualifiers that a call of `inject` or its kin may ask with, if nothing else about it is unknown. */
export function qualifiersOf(context: FileContext, call: ts.CallExpression): string[] | undefined {
  const { compiler } = context;
  const [first, second] = call.arguments;
  const direct = first && stringsAt(context, first);
  const options = direct ? second : call.arguments.at(-1);
  const { known, unknown, open } = readOptions(context, options);
  if (open || known.qualifier !== undefined || unknown.size !== (direct ? 0 : 1)) return undefined;
  const option = direct
    ? undefined
    : compiler.properties(compiler.typeAt(options!)).find((p) => p.name === "qualifier");
  const found = direct || (option && unknown.has("qualifier") && stringsOf(context, option.type));
  return found && found.length ? [...new Set(found)].sort() : undefined;
}
