// The ids under which an injectable is filed: its own type's, and those of all that the type extends or implements.
import type ts from "typescript";
import type { NamedView, Type } from "../compiler/compiler";
import type { Key, Substitution } from "./keys";
import type { Spelled, TypeIds } from "./type-ids";

/** The primitive type of a literal's id, or of a union of literals of one type. */
function widened(key: Key): string | undefined {
  if (key.kind !== "primitive") return undefined;
  if (key.members) {
    const [first, ...others] = key.members.map(widened);
    return others.every((other) => other === first) ? first : undefined;
  }
  if (key.id.startsWith('"')) return "string";
  if (key.id === "true" || key.id === "false") return "boolean";
  return /^-?\d/.test(key.id) ? (key.id.endsWith("n") ? "bigint" : "number") : undefined;
}

function idsOfKey(key: Key): string[] {
  // `undefined` is a value like any other, so `Db | undefined` provides `Db`.
  if (key.kind === "optional") return idsOfKey(key.inner);
  if (key.kind === "none") return [];
  if (key.kind === "array") return [key.id, `ReadonlyArray<${key.inner.id}>`];
  const base = widened(key);
  return base ? [key.id, base] : [key.id];
}

interface Step extends Spelled {
  readonly substitution?: Substitution;
}

function basesOf(ids: TypeIds, view: NamedView, step: Step): Step[] {
  const { compiler } = ids;
  const { syntax } = compiler;
  const declarations = compiler
    .declarationsOf(view.symbol)
    .filter((node) => (node as ts.ClassDeclaration).heritageClauses);
  if (!declarations.length) return [];
  const substitution = ids.substitutionOf(view, step.written, step.substitution);
  const extended = declarations.flatMap((node) => syntax.heritage(node, "ExtendsKeyword"));
  const implemented = declarations.flatMap((node) => syntax.heritage(node, "ImplementsKeyword"));
  return [
    ...compiler.baseTypes(view.declared).map((type) => ({ type, written: extended, substitution })),
    ...implemented.map((node) => ({ type: compiler.typeOfNode(node), written: [node], substitution })),
  ];
}

/** The one type that is left of `T | undefined`. */
function withoutUndefined(ids: TypeIds, members: readonly Type[]): Type | undefined {
  const rest = members.filter((member) => {
    const view = ids.compiler.view(member);
    return view.kind !== "intrinsic" || view.name !== "undefined";
  });
  return rest.length === 1 ? rest[0] : undefined;
}

/** Nearest first. A type with no id is skipped, but its bases are not. */
export function filedUnder(ids: TypeIds, spelled: Spelled, substitution?: Substitution): string[] {
  const filed = new Set<string>();
  const visited = new Set<unknown>();
  const steps: Step[] = [{ ...spelled, substitution }];
  for (const step of steps) {
    const view = ids.compiler.view(step.type);
    const defined = view.kind === "union" && withoutUndefined(ids, view.members);
    if (defined) {
      steps.push({ ...step, type: defined });
      continue;
    }
    const key = ids.keyOf(step, step.substitution);
    const identity = key.kind === "fault" ? step.type : key.id;
    // A class that implements an ever larger instance of itself has no last base.
    if (visited.has(identity) || steps.length > 10_000) continue;
    visited.add(identity);
    if (key.kind !== "fault") for (const id of idsOfKey(key)) filed.add(id);
    if (view.kind === "named") steps.push(...basesOf(ids, view, step));
    if (view.kind === "intersection") steps.push(...view.members.map((type) => ({ ...step, type })));
  }
  return [...filed];
}
