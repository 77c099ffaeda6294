// From a type and options to the request that serves them. runtime/asking/dynamic.ts does the same from an id.
import type { InjectOptions } from "../../../runtime/api/types";
import { typeName } from "../../../runtime/core/errors";
import { isPrimitive } from "../../ids/keys";
import type { Key, NoKey } from "../../ids/keys";
import type { Spelled } from "../../ids/type-ids";
import type { Shape } from "../../model/facts";
import { codes } from "../../model/problems";
import { isRefusal } from "./refusal";
import type { Refusal } from "./refusal";
import type { FileContext } from "../context";
import { markOf, markOptions, REQUEST_OPTIONS, writtenOptional } from "./type-marks";
import { pick } from "../markers/options";

export function refuseType({ compiler }: FileContext, { reason, type }: NoKey): Refusal {
  if (reason === "broken") return { code: codes.noType, lines: [] };
  const text = compiler.typeText(type);
  if (reason === "parameter") {
    const fix = "Take a TypeKey<T> parameter, and let the caller pass typeKey<T>().";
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
}

function leaf(kind: "request" | "list", key: Key, { options, mayQualify }: Asking): Shape | Refusal {
  const refusal = refuseKey(key, mayQualify || options.qualifier !== undefined);
  if (refusal) return refusal;
  if (options.lazy && isPrimitive(key)) {
    const lines = [
      `${typeName(key.id)} is a primitive type, so no proxy can stand for it.`,
      "Ask for a Provider of it in place of `lazy`.",
    ];
    return { code: codes.lazyPrimitive, lines };
  }
  return { kind, id: key.kind === "none" ? undefined : key.id, options: pick<InjectOptions>(options, REQUEST_OPTIONS) };
}

function either(first: Shape | Refusal, second: Shape | Refusal): Shape | Refusal {
  return isRefusal(second) ? second : isRefusal(first) ? first : { kind: "either", first, second };
}

function shapeOfKey(key: Key, asking: Asking): Shape | Refusal {
  const { options } = asking;
  if (key.kind === "optional") return shapeOfKey(key.inner, { ...asking, options: { ...options, optional: true } });
  if (asking.many) return leaf("list", key, asking);
  if (key.kind === "nullable") return either(leaf("request", key, asking), shapeOfKey(key.inner, asking));
  if (key.kind === "provider") {
    // An optional provider is left out as a whole. One that is given never returns `undefined`.
    const inner = shapeOfKey(key.inner, { ...asking, options: { ...options, optional: false } });
    if (isRefusal(inner)) return inner;
    return options.optional ? { kind: "ifProvided", inner: { kind: "provider", inner } } : { kind: "provider", inner };
  }
  const own = leaf("request", key, asking);
  if (key.kind !== "array") return own;
  // Nothing is filed under a bare `string`, so `string[]` can only be provided as a whole.
  const unlisted = key.inner.kind === "primitive" && options.qualifier === undefined;
  return unlisted ? own : either(own, leaf("list", key.inner, asking));
}

export interface Wanted {
  readonly shape: Shape;
  /** The id of the whole type, and the options with those of its mark. */
  readonly id: string | undefined;
  readonly options: InjectOptions;
  readonly marked: boolean;
}

/** The request for a type, which may carry options of its own in an `Autowired` mark. */
export function wanted(context: FileContext, spelled: Spelled, asking: Asking): Wanted | Refusal {
  const mark = markOf(context, spelled);
  const fromMark = mark ? markOptions(context, mark, asking.name) : {};
  if (isRefusal(fromMark)) return fromMark;
  const inner = mark?.inner ?? spelled;
  const key = context.ids.keyOf(inner);
  if (key.kind === "fault") return refuseType(context, key);
  const optional = writtenOptional(context, spelled.written[0]) ? { optional: true } : {};
  const options = { ...fromMark, ...asking.options, ...optional };
  const shape = shapeOfKey(key, { ...asking, options });
  if (isRefusal(shape)) return shape;
  context.program.recorder?.asked(key.id, inner.type);
  return { shape, id: key.kind === "none" ? undefined : key.id, options, marked: mark !== undefined };
}
