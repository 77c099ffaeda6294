// Walks from a type through all that it extends or implements. Type arguments are put into a base by their ids, which
// is exact where the base only passes them on. The other bases are noted, for the checker to work out.
import type ts from "typescript";
import type { NamedView, Type } from "../../compiler/compiler";
import type { Key, Substitution } from "../keys";
import type { Spelled, Spelling, TypeIds } from "../type-ids";

export interface Step extends Spelled {
  readonly substitution?: Substitution;
  /** It is a base of a generic type: the nearest type that is as the checker has it, and the declarations since. */
  readonly via?: { readonly start: Step; readonly declarations: readonly ts.Declaration[] };
}

export interface Ancestry {
  readonly ids: ReadonlySet<string>;
  /** The bases that compute with a type argument, as `Repo<T, T["id"]>` does. */
  readonly inexact: readonly Step[];
  /** The type and each of its bases. */
  readonly steps: readonly Step[];
}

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
  if (key.kind === "array") return [key.id, key.id.replace(/^Array/, "ReadonlyArray")];
  const base = widened(key);
  return base ? [key.id, base] : [key.id];
}

/** Whether putting ids in place of a type's parameters gives the id that the checker's own result has. */
function passesOn(ids: TypeIds, type: Type, depth = 0): boolean {
  const view = ids.compiler.view(type);
  if (view.kind === "named") return depth < 10 && view.arguments.every((item) => passesOn(ids, item, depth + 1));
  if (view.kind === "generic" || view.kind === "pattern") return false;
  if (view.kind === "union" || view.kind === "intersection") {
    // A union with a type parameter in it can shrink.
    const isOpen = (member: Type): boolean => ids.compiler.view(member).kind === "parameter";
    return view.members.every((member) => !isOpen(member) && passesOn(ids, member, depth + 1));
  }
  if (view.kind !== "tuple" && view.kind !== "anonymous") return true;
  const alias = ids.compiler.aliasOf(type);
  return alias !== undefined && !alias.arguments.length;
}

function basesOf(ids: TypeIds, view: NamedView, step: Step, spelling: Spelling): Step[] {
  const { compiler } = ids;
  const { syntax } = compiler;
  const declarations = compiler
    .declarationsOf(view.symbol)
    .filter(
      (node) => (node as ts.ClassDeclaration).heritageClauses ?? syntax.heritage(node, "ImplementsKeyword").length,
    );
  if (!declarations.length) return [];
  const substitution = ids.substitutionOf(view, step.written, step.substitution, spelling);
  const { start, declarations: before } = step.via ?? { start: step, declarations: [] };
  const via = substitution.size ? { start, declarations: [...before, ...declarations] } : undefined;
  const extended = declarations.flatMap((node) => syntax.heritage(node, "ExtendsKeyword"));
  const implemented = declarations.flatMap((node) => syntax.heritage(node, "ImplementsKeyword"));
  const inherited = extended.length ? compiler.baseTypes(view.declared) : [];
  return [
    ...inherited.map((type) => ({ type, written: extended, substitution, via })),
    ...implemented.map((node) => ({ type: compiler.typeOfNode(node), written: [node], substitution, via })),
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

/** `exactBases` gives the bases of a step as the checker has them, where it can. */
export function ancestry(
  ids: TypeIds,
  root: Step,
  spelling: Spelling,
  exactBases?: (step: Step) => Step[] | undefined,
): Ancestry {
  const filed = new Set<string>();
  const inexact: Step[] = [];
  const visited = new Set<unknown>();
  const steps: Step[] = [root];
  for (const step of steps) {
    const view = ids.compiler.view(step.type);
    const defined = view.kind === "union" && withoutUndefined(ids, view.members);
    if (defined) {
      steps.push({ ...step, type: defined });
      continue;
    }
    if (step.via && !passesOn(ids, step.type)) inexact.push(step);
    const key = ids.spell(step, step.substitution, spelling);
    const identity = key.kind === "fault" ? step.type : key.id;
    // A class that implements an ever larger instance of itself has no last base.
    if (visited.has(identity) || steps.length > 10_000) continue;
    visited.add(identity);
    if (key.kind !== "fault") for (const id of idsOfKey(key)) filed.add(id);
    if (view.kind === "named") steps.push(...(exactBases?.(step) ?? basesOf(ids, view, step, spelling)));
    if (view.kind === "intersection") steps.push(...view.members.map((type) => ({ ...step, type })));
  }
  return { ids: filed, inexact, steps };
}
