// The ids under which an injectable is filed: its own type's, and those of all that the type extends or implements.
// Those that format 1 gave from the start come first. The rest follow the mark `+`, and lose a tie against them, so that
// filing under more ids takes no answer away from a program.
import type { Type } from "../../compiler/compiler";
import type { Substitution } from "../keys";
import type { Spelled, TypeIds } from "../type-ids";
import { ancestry } from "./ancestry";
import type { Ancestry } from "./ancestry";
import { exactAncestry } from "./exact-bases";
import { definedPart, readonlyOf } from "./stand-ins";

export const FURTHER = "+";

/** The ids that all members of a union of object types are filed under. */
export function sharedBy(ids: TypeIds, spelled: Spelled, substitution?: Substitution): string[] {
  const view = ids.compiler.view(definedPart(ids, spelled.type));
  const isObject = (type: Type): boolean => ["named", "intersection"].includes(ids.compiler.view(type).kind);
  if (view.kind !== "union" || !view.members.every(isObject)) return [];
  const [first, ...others] = view.members.map((type) => providedKeys(ids, { ...spelled, type }, substitution));
  return first.filter((id) => id !== FURTHER && others.every((other) => other.includes(id)));
}

function furtherIds(ids: TypeIds, spelled: Spelled, substitution: Substitution | undefined, found: Ancestry): string[] {
  const further = [...found.ids, ...exactAncestry(ids, found.inexact, spelled.at)];
  const { kind } = ids.compiler.view(spelled.type);
  if (kind === "named") return further;
  const structure = ids.spell(spelled, substitution, "structural");
  if (structure.kind !== "fault" && structure.kind !== "none" && kind !== "anonymous") further.push(structure.id);
  const defined = definedPart(ids, spelled.type);
  const inner = defined === spelled.type ? readonlyOf(ids, spelled) : { ...spelled, type: defined };
  return further.concat(inner ? providedKeys(ids, inner, substitution) : sharedBy(ids, spelled, substitution));
}

/** Nearest first. A type with no id is skipped, but its bases are not. */
export function providedKeys(ids: TypeIds, spelled: Spelled, substitution?: Substitution): string[] {
  const { declared, ...own } = spelled;
  const root = { ...own, substitution };
  const { aliasesMet } = ids;
  const first = ancestry(ids, root, "written");
  const canonical = ids.aliasesMet === aliasesMet ? first : ancestry(ids, root, "canonical");
  const further = new Set([
    ...furtherIds(ids, own, substitution, canonical),
    ...(declared ? providedKeys(ids, declared, substitution) : []),
  ]);
  for (const id of [...first.ids, FURTHER]) further.delete(id);
  return [...first.ids, ...(first.ids.size && further.size ? [FURTHER] : []), ...further];
}
