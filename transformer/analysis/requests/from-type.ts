// From a type and options to the request that serves them. runtime/dynamic/from-id.ts does the same from an id.
import type { InjectOptions } from "../../../runtime/api/types";
import { typeName } from "../../../runtime/core/errors";
import { isPrimitive } from "../../ids/keys";
import type { Key, NoKey, Substitution } from "../../ids/keys";
import { isTemplate } from "../../ids/templates";
import type { Spelled } from "../../ids/type-ids";
import type { LookupShape, Passed, RequestOptions, Shape } from "../../model/facts";
import { codes } from "../../model/problems";
import { isRefusal } from "./refusal";
import type { Refusal } from "./refusal";
import type { FileContext } from "../context";
import { markOf, markOptions, REQUEST_OPTIONS, writtenOptional } from "./type-marks";
import { pick } from "../markers/options";
import { passesOf } from "./caller-arguments";
import { formOf } from "./type-structure";
import type { Compound, Form, Plain } from "./type-structure";
import { intersected, viewed, wildcardOf } from "./wider-matches";

const UNLISTED = [
  "A part of this type has no name, so it cannot be a key.",
  "Give it a name with `interface` or `type`.",
];

export function refuseType({ compiler }: FileContext, { reason, type }: NoKey): Refusal {
  if (reason === "broken") return { code: codes.noType, lines: [] };
  const text = compiler.typeText(type);
  if (reason === "parameter" && compiler.view(type).kind === "generic") {
    const fix =
      "In a generic injectable, make it a type parameter of its own, which the request gives. Elsewhere, take a TypeKey<T> parameter.";
    return { code: codes.typeParameter, lines: [`${text} depends on a type parameter, so it has no id here.`, fix] };
  }
  if (reason === "parameter") {
    const fix =
      "Take a TypeKey<T> parameter. A generic injectable is given it, and any other caller passes typeKey<T>().";
    return { code: codes.typeParameter, lines: [`${text} depends on a type parameter, so it has no id here.`, fix] };
  }
  const fix =
    "Give it a name with `interface` or `type`, and write that name, as a type argument if the call takes one.";
  return { code: codes.anonymousType, lines: [`The type ${text} has no name, so it cannot be a key.`, fix] };
}

/** Why a type that has an id still cannot be asked for or provided. */
export function refuseKey(key: Key, qualified: boolean): Refusal | undefined {
  const name = typeName(key.id);
  if (key.kind === "union") {
    const lines = [
      `${name} is a union of several types, so it cannot be a key.`,
      "Use one of them, or name the union with `type`.",
    ];
    return { code: codes.unionType, lines };
  }
  if (qualified) return undefined;
  if (key.kind === "none") {
    return {
      code: codes.noType,
      lines: [
        `The type is ${name}, and there is no qualifier.`,
        "Write the type, as in inject<Db>(), or give a qualifier.",
      ],
    };
  }
  if (key.kind !== "primitive") return undefined;
  const fix = `Give a qualifier, or use Named<${name}> or a branded type.`;
  return { code: codes.barePrimitive, lines: [`${name} is a primitive type, and there is no qualifier.`, fix] };
}

export interface Asking {
  readonly options: InjectOptions;
  readonly many?: boolean;
  /** Only the run knows whether there is a qualifier. */
  readonly mayQualify?: boolean;
  /** The parameter or field that is being filled, for `Named`. */
  readonly name?: string;
  /** What the type parameters of a generic injectable stand for. */
  readonly over?: Substitution;
}

type Result = Shape | Refusal;

function leaf(kind: "request" | "list", key: Key, { options, mayQualify }: Asking): LookupShape | Refusal {
  const refusal = refuseKey(key, mayQualify || options.qualifier !== undefined);
  if (refusal) return refusal;
  if (options.lazy && isPrimitive(key)) {
    const lines = [
      `${typeName(key.id)} is a primitive type, so no proxy can stand for it.`,
      "Ask for a Provider of it in place of `lazy`.",
    ];
    return { code: codes.lazyPrimitive, lines };
  }
  const was = isTemplate(key.id) ? undefined : key.was;
  const kept = pick<RequestOptions>({ ...options, was }, [...REQUEST_OPTIONS, "was"]);
  return { kind, id: key.kind === "none" ? undefined : key.id, options: kept };
}

function either(first: Result | undefined, second: Result): Result {
  if (!first || isRefusal(second)) return second;
  return isRefusal(first) ? first : { kind: "either", first, second };
}

/** What provides the very type, a resolver included. Failing that `second`, if it can be asked for. */
function otherwise(first: Result, second: Result | undefined): Result {
  return isRefusal(first) || !second || isRefusal(second) ? first : { kind: "either", first, second, resolvable: true };
}

function withOptions(asking: Asking, options: InjectOptions): Asking {
  return { ...asking, options: { ...asking.options, ...options } };
}

function viewedForm(context: FileContext, form: Plain, { over }: Asking): Form | undefined {
  const spelled = viewed(context, form);
  const inner = spelled && formOf(context, spelled, over);
  return inner?.kind === "plain" ? inner : undefined;
}

function oneOfPlain(context: FileContext, form: Plain, asking: Asking): Result {
  const own = leaf("request", form.key, asking);
  if (isRefusal(own)) return own;
  const all = intersected(context, form, asking.over);
  const whole = viewedForm(context, form, asking);
  return otherwise(own, all ? { ...own, all } : whole && one(context, whole, asking));
}

/** All that is filed under a type, or under one that fits it. */
function matchesOf(context: FileContext, form: Form, asking: Asking): Result {
  if (!form.key) return { code: codes.anonymousType, lines: UNLISTED };
  const own = leaf("list", form.key, asking);
  if (isRefusal(own) || form.kind !== "plain") return own;
  const all = intersected(context, form, asking.over);
  if (all) return { ...own, all };
  const whole = viewedForm(context, form, asking);
  if (whole) return otherwise(own, matchesOf(context, whole, asking));
  // A type parameter may be closed with `any`.
  const wildcard = wildcardOf(context, form, asking.over) ?? (isTemplate(form.key.id) ? form.key.id : undefined);
  return wildcard ? { ...own, wildcard } : own;
}

/** Applies `wrap` to each list of a choice between lists, since the runtime wraps only a list itself. */
function eachList(result: Result, wrap: (list: Shape) => Shape): Result {
  if (isRefusal(result)) return result;
  if (result.kind !== "either") return wrap(result);
  return { ...result, first: eachList(result.first, wrap) as Shape, second: eachList(result.second, wrap) as Shape };
}

function passing(
  context: FileContext,
  { args, async }: Compound,
  { over }: Asking,
): { passes?: readonly Passed[]; async?: boolean } {
  return args ? { passes: passesOf(context, args, over), ...(async && { async }) } : {};
}

function providersOf(context: FileContext, form: Compound, asking: Asking): Result {
  const passes = passing(context, form, asking);
  const own = eachList(matchesOf(context, form.inner, asking), (inner) => ({ kind: "providers", inner, ...passes }));
  const awaited = form.awaited && matchesOf(context, form.awaited, asking);
  return otherwise(own, awaited && eachList(awaited, (inner) => ({ kind: "providers", inner, async: true })));
}

function many(context: FileContext, form: Form, asking: Asking): Result {
  if (form.kind === "optional") {
    const lists = matchesOf(context, form.inner, withOptions(asking, { optional: true }));
    return eachList(lists, (list) => ({
      ...(list as LookupShape),
      options: { ...(list as LookupShape).options, holes: true },
    }));
  }
  if (form.kind !== "provider") return matchesOf(context, form, asking);
  const own = form.key && matchesOf(context, form, asking);
  const providers = providersOf(context, form, asking);
  return own && isRefusal(providers) ? own : either(own, providers);
}

function keyed(context: FileContext, { inner }: Compound, asking: Asking): Result {
  const qualified = { ...asking, mayQualify: true };
  const element = inner.kind === "provider" ? inner.inner : inner;
  const refusal = element.key?.kind === "none" && refuseKey(element.key, false);
  if (refusal)
    return {
      ...refusal,
      lines: [`Keyed<${element.key.id}> has no type to look for.`, "Write the type, as in Keyed<Tax>."],
    };
  const lists =
    inner.kind === "provider" ? providersOf(context, inner, qualified) : matchesOf(context, inner, qualified);
  return eachList(lists, (list) => ({ kind: "keyed", inner: list }));
}

/** What the container would put together, unless that very type is provided, as by a test's `override`. */
function unlessProvided(own: Result | undefined, made: Result): Result {
  return own && !isRefusal(own) && !isRefusal(made) ? either(own, made) : made;
}

function one(context: FileContext, form: Form, asking: Asking): Result {
  const { options } = asking;
  const own = form.key && leaf("request", form.key, asking);
  switch (form.kind) {
    case "plain":
      return oneOfPlain(context, form, asking);
    case "optional":
      return one(context, form.inner, withOptions(asking, { optional: true }));
    case "nullable":
      return either(own, one(context, form.inner, asking));
    case "keyed":
      return unlessProvided(own, keyed(context, form, asking));
    case "typeKey": {
      const id = form.inner.key?.id;
      if (id === undefined || options.qualifier !== undefined || asking.mayQualify) {
        return own ?? { code: codes.anonymousType, lines: UNLISTED };
      }
      return own && !isTemplate(id) ? otherwise(own, { kind: "typeKey", id }) : { kind: "typeKey", id };
    }
    case "provider": {
      // An optional provider is left out as a whole. One that is given never returns `undefined`.
      const required = withOptions(asking, { optional: false });
      const whole = one(context, form.inner, required);
      // What provides the promise itself comes first.
      const inner = otherwise(whole, form.awaited && one(context, form.awaited, required));
      if (isRefusal(inner)) return inner;
      const waits = inner === whole ? {} : { async: true };
      const provider: Shape = { kind: "provider", inner, ...passing(context, form, asking), ...waits };
      const made: Shape = options.optional ? { kind: "ifProvided", inner: provider } : provider;
      return form.args ? unlessProvided(own, made) : made;
    }
    case "array": {
      // Nothing is filed under a bare `string`, so `string[]` can only be provided as a whole.
      const unlisted = form.inner.key?.kind === "primitive" && options.qualifier === undefined;
      return own && unlisted ? own : either(own, many(context, form.inner, asking));
    }
  }
}

export interface Wanted {
  readonly shape: Shape;
  /** The id of the whole type, and the options with those of its mark. */
  readonly id: string | undefined;
  readonly was: string | undefined;
  readonly options: InjectOptions;
  readonly marked: boolean;
}

/** The request for a type, which may carry options of its own in an `Autowired` mark. */
export function wanted(context: FileContext, spelled: Spelled, given: Asking): Wanted | Refusal {
  const mark = markOf(context, spelled);
  const fromMark = mark ? markOptions(context, mark, given.name) : {};
  if (isRefusal(fromMark)) return fromMark;
  const inner = mark?.inner ?? spelled;
  const form = formOf(context, inner, given.over);
  if (form.kind === "fault") return refuseType(context, form);
  const optional = writtenOptional(context, spelled.written[0]) ? { optional: true } : {};
  const options = { ...fromMark, ...given.options, ...optional };
  const asking = { ...given, options };
  const shape = (given.many ? many : one)(context, form, asking);
  if (isRefusal(shape)) return shape;
  const { key } = form;
  context.program.recorder?.asked(key?.id ?? "", inner.type);
  return { shape, id: key?.kind === "none" ? undefined : key?.id, was: key?.was, options, marked: mark !== undefined };
}
