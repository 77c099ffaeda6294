// `wraps: true`: which parameter takes the wrapped instance.
import { typeName } from "../../../runtime/core/errors";
import type { Need, Shape } from "../../model/facts";
import { codes } from "../../model/problems";
import type { Refusal } from "../requests/refusal";

export interface Wrapping {
  readonly wraps: string;
  readonly needs: readonly (Need | undefined)[];
}

export function badWrapper(...lines: string[]): Refusal {
  return { code: codes.badWrapper, lines };
}

/** Turns the one request for a type among `types` into the wrapped instance. */
export function wrappingOf(name: string, types: readonly string[], given: Wrapping["needs"]): Wrapping | Refusal {
  const found: string[] = [];
  const replace = (shape: Shape): Shape => {
    if (shape.kind === "members") {
      return { ...shape, members: shape.members.map((member) => ({ ...member, shape: replace(member.shape) })) };
    }
    const asked = shape.kind === "ifProvided" ? shape.inner : shape;
    const whole = asked.kind === "either" ? asked.first : asked;
    if (whole.kind === "request" && whole.id !== undefined && types.includes(whole.id) && !whole.options.lazy) {
      found.push(whole.id);
      const { qualifier, namespace, group, excludeGroups } = whole.options;
      const filters = Object.entries({ qualifier, namespace, group, excludeGroups }).filter(
        ([, value]) => value !== undefined,
      );
      return { kind: "wrapped", id: whole.id, options: Object.fromEntries(filters) };
    }
    const before = found.length;
    const members = asked.kind === "either" && asked.second.kind === "members" ? replace(asked.second) : shape;
    return found.length > before ? members : shape;
  };
  const needs = given.map((need) => need && { ...need, shape: replace(need.shape) });
  if (found.length === 1) return { wraps: found[0], needs };
  if (found.length) {
    return badWrapper(
      `${name} takes several of the types that it provides, so it is not clear which one it wraps.`,
      "Keep one such parameter, and take the others through a Provider.",
    );
  }
  return badWrapper(
    `${name} is a wrapper, but it takes none of the types that it provides.`,
    `It provides ${
      types
        .filter((id) => id !== "+")
        .map(typeName)
        .join(", ") || "no type"
    }.`,
    "Give it a parameter of the type that it wraps, not lazy, a Provider or a list, and have it implement or return that type.",
  );
}
