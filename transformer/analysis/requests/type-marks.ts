// `Autowired<T, Options>`, `Named<T>` and `Given<T>`. All expand to `T & Mark<T, Options>`, which survives aliases and generics.
import type ts from "typescript";
import type { InjectOptions } from "../../../runtime/api/types";
import type { Type } from "../../compiler/compiler";
import { aliasDeclaration, referencedSymbol } from "../../ids/aliases";
import type { Spelled } from "../../ids/type-ids";
import { codes } from "../../model/problems";
import type { FileContext } from "../context";
import { constantOfType } from "../markers/options";
import type { Refusal } from "./refusal";

export interface Mark {
  readonly inner: Spelled;
  /** The type of the options, or the word that stands in their place. */
  readonly options: Type | undefined | "named" | "given";
}

function markArguments(context: FileContext, type: Type): readonly Type[] | undefined {
  const view = context.compiler.view(type);
  if (view.kind === "named")
    return context.program.markers.typeName(view.symbol) === "Mark" ? view.arguments : undefined;
  if (view.kind !== "union" && view.kind !== "intersection") return undefined;
  for (const member of view.members) {
    const found = markArguments(context, member);
    if (found) return found;
  }
  return undefined;
}

/** `any` swallows the mark, so there the alias is read as it is written. */
function writtenMark(context: FileContext, written: ts.Node | undefined): Mark | undefined {
  const { compiler, program } = context;
  const seen = new Set<ts.Node>();
  for (let node = written; node && !seen.has(node);) {
    seen.add(node);
    const symbol = referencedSymbol(compiler, node);
    const name = program.markers.typeName(symbol);
    const [inner, options] = (node as ts.TypeReferenceNode).typeArguments ?? [];
    if (inner && (name === "Autowired" || name === "Named" || name === "Given")) {
      return {
        inner: { type: compiler.typeOfNode(inner), written: [inner] },
        options: name === "Named" ? "named" : name === "Given" ? "given" : options && compiler.typeOfNode(options),
      };
    }
    node = aliasDeclaration(compiler, symbol)?.type;
  }
  return undefined;
}

export function markOf(context: FileContext, { type, written }: Spelled): Mark | undefined {
  const args = markArguments(context, type);
  if (!args) return context.compiler.view(type).kind === "intrinsic" ? writtenMark(context, written[0]) : undefined;
  const word = constantOfType(context, args[1])?.value;
  return { inner: { type: args[0], written }, options: word === "named" || word === "given" ? word : args[1] };
}

function optionValue(context: FileContext, type: Type): { value: unknown } | undefined {
  const view = context.compiler.view(type);
  if (view.kind !== "tuple") return constantOfType(context, type);
  const items = view.elements.map((item) =>
    item.form === "required" ? constantOfType(context, item.type) : undefined,
  );
  return items.every((item) => item !== undefined) ? { value: items.map((item) => item.value) } : undefined;
}

/** The options of a mark on the parameter or field called `name`. */
export function markOptions(context: FileContext, mark: Mark, name: string | undefined): InjectOptions | Refusal {
  if (mark.options === "given") {
    const lines = [
      "Given<T> marks a parameter of an injectable's constructor or factory, and this is none.",
      "Write the plain type here, and pass the argument yourself.",
    ];
    return { code: codes.badGiven, lines };
  }
  if (mark.options === "named") {
    if (name !== undefined) return { qualifier: name.replace(/^#/, "") };
    const lines = [
      "Named<T> takes its qualifier from a name, and this has none.",
      `Write Autowired<T, { qualifier: "..." }>.`,
    ];
    return { code: codes.namedPattern, lines };
  }
  const options: Record<string, unknown> = {};
  for (const property of mark.options ? context.compiler.properties(mark.options) : []) {
    const known = REQUEST_OPTIONS.some((option) => option === property.name);
    const constant = known && !property.optional ? optionValue(context, property.type) : undefined;
    if (!constant) {
      const lines = known
        ? [
            `The option ${property.name} of Autowired is not a literal type.`,
            `Write its value, as in { lazy: true, excludeGroups: ["beta"] }.`,
          ]
        : [`Autowired has no option ${property.name}.`, `Its options are ${REQUEST_OPTIONS.join(", ")}.`];
      return { code: codes.markOptions, lines };
    }
    options[property.name] = constant.value;
  }
  return options;
}

export const REQUEST_OPTIONS = ["qualifier", "namespace", "group", "excludeGroups", "lazy", "optional"] as const;

/** Without `strictNullChecks` the checker drops `| undefined`, so it is looked for where the type is written. */
export function writtenOptional(context: FileContext, node: ts.Node | undefined, depth = 0): boolean {
  const { syntax, compiler } = context;
  if (compiler.settings.strictNullChecks || !node || depth > 20) return false;
  const inner = (part: ts.Node | undefined): boolean => writtenOptional(context, part, depth + 1);
  if (syntax.is(node, "UndefinedKeyword")) return true;
  if (syntax.is(node, "UnionType")) return node.types.some(inner);
  if (syntax.is(node, "ParenthesizedType")) return inner(node.type);
  const symbol = referencedSymbol(compiler, node);
  const name = context.program.markers.typeName(symbol);
  if (name === "Autowired" || name === "Named") return inner((node as ts.TypeReferenceNode).typeArguments?.[0]);
  return inner(aliasDeclaration(compiler, symbol)?.type);
}
