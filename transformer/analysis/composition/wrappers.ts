// `wraps: true`: which parameter takes the wrapped instance.
import { typeName } from "../../../runtime/core/errors";
import type { Type } from "../../compiler/compiler";
import { templateOver } from "../../ids/templates";
import type { Generic, ParameterRequest, Shape } from "../../model/facts";
import { codes } from "../../model/problems";
import type { FileContext } from "../context";
import { defined, formOf } from "../requests/type-structure";
import type { WiredParameters } from "../requests/parameters";
import type { Refusal } from "../requests/refusal";
import { markOf } from "../requests/type-marks";
import { wildcardOf } from "../requests/wider-matches";
import { mentions } from "./generics";

export interface Wrapping {
  readonly wraps: string;
  readonly needs: readonly (ParameterRequest | undefined)[];
  readonly generic?: Generic;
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

/** The template of the types that the wrapped parameter matches, if it has `any` or `unknown` for an argument. */
function wildcardFor(context: FileContext, { types, signature }: WiredParameters, id: string): string | undefined {
  const over = templateOver(signature.typeParameters());
  const members = (): Type[] => types.flatMap((type) => context.compiler.properties(type).map((item) => item.type));
  const formAmong = (candidates: readonly Type[]) =>
    candidates
      .map((type) => ({ type: defined(context, type), written: [] }))
      .map((spelled) => formOf(context, markOf(context, spelled)?.inner ?? spelled, over))
      .find((form) => form.kind === "plain" && form.key.id === id);
  const form = formAmong(types) ?? formAmong(members());
  return form?.kind === "plain" ? wildcardOf(context, form, over) : undefined;
}

/** Works out which types a wrapper goes around, where that is more than one. */
export function widened(
  context: FileContext,
  name: string,
  wrapping: Wrapping,
  wiring: WiredParameters,
  generic: Generic | undefined,
): Wrapping | Refusal {
  const open = generic?.parameters.find((parameter, at) => !parameter.default && !mentions(wrapping.wraps, at));
  if (open) {
    return badWrapper(
      `${name} would wrap nothing: the type that it wraps does not say what ${open.name} is.`,
      `Put ${open.name} in that type, or give it a default.`,
    );
  }
  // The template has more parameters than the wrapper, and nothing depends on those.
  const wraps = wildcardFor(context, wiring, wrapping.wraps);
  return wraps ? { ...wrapping, wraps, generic: generic ?? { parameters: [] } } : wrapping;
}
