// What an id leaves out of a type: that it allows no value, the alias that it was written with, and how it came by a base.
import type ts from "typescript";
import type { Type } from "../../compiler/compiler";
import { aliasDeclaration, referencedSymbol } from "../../ids/aliases";
import type { InjectableFact } from "../../model/facts";
import { isPlatformId, isPrimitiveArray } from "../../model/facts/hints";
import type { InjectableHint } from "../../model/facts/hints";
import type { FileContext } from "../context";
import { annotationsOf } from "../markers/type-argument";
import type { DeclarationNodes } from "../flow/input";

function membersOf(context: FileContext, type: Type, awaited: boolean): readonly Type[] {
  const view = context.compiler.view(type);
  if (view.kind === "union") return view.members.flatMap((member) => membersOf(context, member, awaited));
  const promise =
    awaited && view.kind === "named" && /^Promise(Like)?$/.test(context.ids.names.ofSymbol(view.symbol) ?? "");
  return promise ? membersOf(context, view.arguments[0], false) : [type];
}

/** The types of which a declaration gives one: its class, its value, or what its factory returns. */
function givenTypes(
  context: FileContext,
  { form }: InjectableFact,
  { node, target }: DeclarationNodes,
): readonly Type[] {
  const { compiler, syntax } = context;
  if (!target) return [compiler.typeAt(node.parent)];
  const written = syntax.is(node, "CallExpression") ? node.typeArguments?.[0] : undefined;
  if (written && form !== "class") return membersOf(context, compiler.typeOfNode(written), false);
  const type = compiler.typeAt(target);
  if (form === "value") return membersOf(context, type, false);
  const returns = compiler
    .signatures(type, form === "class" ? "construct" : "call")
    .at(-1)
    ?.returns();
  return returns ? membersOf(context, returns, true) : [];
}

/** The aliases that a written type goes by, nearest first. Marks, promises and `| undefined` are looked through. */
export function aliasesOf(context: FileContext, written: ts.Node | undefined): string[] {
  const { compiler, syntax, ids } = context;
  const names: string[] = [];
  for (let node = written, steps = 0; node && steps < 20; steps++) {
    const symbol = syntax.is(node, "TypeReference", "ImportType") ? referencedSymbol(compiler, node) : undefined;
    const name = symbol && ids.names.ofSymbol(symbol);
    const alias = aliasDeclaration(compiler, symbol);
    if (syntax.is(node, "UnionType")) {
      node = node.types.find((member) => syntax.is(member, "TypeReference", "ImportType"));
    } else if (name && /^(typewire#|Promise$|Readonly$)/.test(name)) {
      node = (node as ts.TypeReferenceNode).typeArguments?.[0];
    } else {
      if (name && alias && !alias.typeParameters) names.push(name);
      node = alias?.type;
    }
  }
  return names;
}

function providedAliases(context: FileContext, { form }: InjectableFact, { node, target }: DeclarationNodes): string[] {
  const { compiler, syntax } = context;
  if (!target || !syntax.is(node, "CallExpression")) return [];
  const written =
    form === "factory"
      ? compiler.signatures(compiler.typeAt(target), "call").at(-1)?.declaration?.type
      : annotationsOf(context, target)[0];
  return aliasesOf(context, node.typeArguments?.[0] ?? written);
}

/** An interface that extends a class says no more than `implements` does, so only classes lead on. */
function platformBases(context: FileContext, given: readonly Type[]): string[] {
  const { compiler, syntax, ids } = context;
  const types = new Set(given);
  const names = new Set<string>();
  for (const type of types) {
    const view = compiler.view(type);
    if (view.kind === "intersection") view.members.forEach((member) => types.add(member));
    if (view.kind !== "named") continue;
    const name = ids.names.ofSymbol(view.symbol);
    const platform = name !== undefined && isPlatformId(name);
    if (platform && !given.includes(type)) names.add(name);
    const isClass = compiler.declarationsOf(view.symbol).some((node) => syntax.isClass(node));
    if (isClass || (platform && names.size)) compiler.baseTypes(view.declared).forEach((base) => types.add(base));
  }
  return [...names].sort();
}

export function valueHints(context: FileContext, fact: InjectableFact, declaration: DeclarationNodes): InjectableHint {
  const inherits = fact.types.some((id, index) => index > 0 && isPlatformId(id));
  if (fact.form === "class" && !inherits) return {};
  const given = givenTypes(context, fact, declaration);
  const views = given.map((type) => context.compiler.view(type));
  const absent = (["undefined", "null"] as const).filter(
    (name) => views.length > 1 && views.some((view) => view.kind === "intrinsic" && view.name === name),
  );
  const aliases = fact.types.some(isPrimitiveArray) ? providedAliases(context, fact, declaration) : [];
  const bases = inherits ? platformBases(context, given) : [];
  return {
    ...(absent.length && { absent }),
    ...(aliases.length && { aliases }),
    ...(bases.length && { platformBases: bases }),
  };
}
