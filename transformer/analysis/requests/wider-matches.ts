// The types that more injectables answer than are filed under them: intersections, views and `Handler<any>`.
import type ts from "typescript";
import type { Sym, Type } from "../../compiler/compiler";
import { aliasDeclaration, referencedSymbol } from "../../ids/aliases";
import { isPrimitive } from "../../ids/keys";
import type { Key, NoKey, Substitution } from "../../ids/keys";
import type { Spelled } from "../../ids/type-ids";
import type { FileContext } from "../context";
import type { Plain } from "./type-structure";

const VIEWS = new Set<unknown>(["Pick", "Omit", "Readonly"]);
const MAX_DEPTH = 8;

/** The ids of `Reads` and `Writes`, for `Reads & Writes`. A brand, or a member with no name, makes it one type. */
export function intersected(context: FileContext, form: Plain, over: Substitution | undefined): string[] | undefined {
  const view = context.compiler.view(form.type);
  if (view.kind !== "intersection" || isPrimitive(form.key)) return undefined;
  const keys = view.members.map((type) => context.ids.keyOf({ type, written: form.written }, over));
  return keys.every((key): key is Key => key.kind === "named") ? keys.map((key) => key.id).sort() : undefined;
}

/** `Db`, for `Pick<Db, "query">`, `Omit<Db, "close">`, `Readonly<Db>` or an alias of one of these. */
export function viewed({ compiler, ids }: FileContext, { type, written }: Spelled): Spelled | undefined {
  const alias = compiler.aliasOf(type);
  if (alias && VIEWS.has(ids.names.ofSymbol(alias.symbol))) return { type: alias.arguments[0], written };
  let symbol = alias?.symbol;
  for (let depth = 0; symbol && depth < MAX_DEPTH; depth++) {
    const node: ts.TypeNode | undefined = aliasDeclaration(compiler, symbol)?.type;
    const parameters = compiler.typeParametersOf(symbol);
    symbol = node && referencedSymbol(compiler, node);
    const first = (node as ts.TypeReferenceNode | undefined)?.typeArguments?.[0];
    if (!symbol || !first || !VIEWS.has(ids.names.ofSymbol(symbol))) continue;
    const inner = compiler.typeOfNode(first);
    const at = depth ? -1 : parameters.findIndex((parameter) => parameter.type === inner);
    return { type: alias?.arguments[at] ?? inner, written: [first, ...written] };
  }
  return undefined;
}

export interface Applied {
  readonly symbol: Sym;
  readonly arguments: readonly Type[];
}

/** The generic class, interface or alias that a type is a use of. */
export function appliedOf({ compiler }: Pick<FileContext, "compiler">, type: Type): Applied | undefined {
  const view = compiler.view(type);
  const applied =
    view.kind === "named"
      ? { symbol: view.symbol, arguments: view.arguments.slice(view.outer) }
      : compiler.aliasOf(type);
  return applied?.arguments.length ? applied : undefined;
}

/**
 * The template that `Handler<any>` stands for in a list: each `any` or `unknown` becomes a parameter. They are numbered
 * after those of `over`.
 */
export function wildcardOf(context: FileContext, form: Plain, over: Substitution | undefined): string | undefined {
  const { compiler, ids } = context;
  const first = over?.size ?? 0;
  let next = first;
  const opened = (type: Type, depth: number): Key | NoKey | undefined => {
    const view = compiler.view(type);
    if (view.kind === "intrinsic") {
      return depth && ["any", "unknown"].includes(view.name) ? { kind: "named", id: `#${next++}` } : undefined;
    }
    const applied = depth < MAX_DEPTH ? appliedOf(context, type) : undefined;
    const parts = applied?.arguments.map((argument) => opened(argument, depth + 1));
    if (!applied || !parts?.some(Boolean)) return undefined;
    const { written } = form;
    const given = view.kind === "named" ? ids.substitutionOf(view, written, over, "canonical") : undefined;
    const entries = compiler.typeParametersOf(applied.symbol).map(({ type: parameter }, at) => {
      const closed = given?.get(parameter) ?? ids.keyOf({ type: applied.arguments[at] ?? parameter, written }, over);
      return [parameter, parts[at] ?? closed] as const;
    });
    return ids.keyOf({ type: compiler.declaredType(applied.symbol), written: [] }, new Map(entries));
  };
  const key = opened(form.type, 0);
  return key && key.kind !== "fault" ? key.id : undefined;
}
