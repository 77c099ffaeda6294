// The text of the calls of `typewire/v1`.
import { typeName } from "../../runtime/core/errors";
import type { Generic, LookupShape, Shape } from "../model/facts";
import type { Declared, Matching } from "../model/changes/rewrites";
import { idsIn, isTemplate } from "../model/facts/shape-walks";
import { literal } from "./literals";
import type { Runtime, RuntimeCall } from "./target";

/** An id. A template stands in a function whose parameter `close` puts the type arguments into it. */
function idCode(id: string | undefined): string {
  return id !== undefined && isTemplate(id) ? `close(${literal(id)})` : literal(id);
}

/** What a request or a listing looks for. */
export function matchingCode(runtime: Runtime, { id, all, wildcard }: Matching): string {
  if (all) return `${runtime("allOf")}(${idCode(id)}, [${all.map(idCode).join(", ")}])`;
  if (!wildcard) return idCode(id);
  return `${runtime("wildcard")}(${idCode(id)}, ${isTemplate(id!) ? `close(${literal(wildcard)}, true)` : literal(wildcard)})`;
}

function optionsCode(options: object): string {
  return Object.keys(options).length ? `, ${literal(options)}` : "";
}

function lookupCode(runtime: Runtime, shape: LookupShape, dynamic: boolean): string {
  const args = `(${matchingCode(runtime, shape)}${optionsCode(shape.options)})`;
  if (dynamic) return shape.kind + args;
  return shape.options.lazy ? `${runtime("lazy")}(${runtime(shape.kind)}${args})` : runtime(shape.kind) + args;
}

type ProviderShape = Shape & { kind: "provider" | "providers" };

function passingName({ async }: ProviderShape): RuntimeCall {
  return async ? "passingAsync" : "passing";
}

/** How many arguments a Provider's type lets through, as a further argument of its call. */
function countCode({ passes = [] }: ProviderShape): string {
  return passes.some((passed) => passed.rest) ? "" : `, ${passes.length}`;
}

/** An expression that makes the site of a request. A `dynamic` one calls the `request` and `list` that it is given. */
export function siteCode(runtime: Runtime, shape: Shape, dynamic = false): string {
  const part = (inner: Shape): string => siteCode(runtime, inner, dynamic);
  switch (shape.kind) {
    case "request":
    case "list":
      return lookupCode(runtime, shape, dynamic);
    case "either":
      return `${runtime(shape.resolvable ? "otherwise" : "either")}(${part(shape.first)}, ${part(shape.second)})`;
    case "provider":
      if (shape.async && !shape.passes && shape.inner.kind === "either") {
        const { first, second } = shape.inner;
        return `${runtime("provider")}(${runtime("otherwise")}(${part(first)}, ${runtime("promised")}(${part(second)})))`;
      }
      if (!shape.async && !shape.passes) return `${runtime("provider")}(${part(shape.inner)})`;
      return `${runtime(passingName(shape))}(${part(shape.inner)}${countCode(shape)})`;
    case "providers":
      return `${runtime("providers")}(${part(shape.inner)}, ${runtime(passingName(shape))}${countCode(shape)})`;
    case "ifProvided":
    case "keyed":
      return `${runtime(shape.kind)}(${part(shape.inner)})`;
    case "members":
      return `${runtime("members")}([${shape.members.map((item) => `[${literal(item.name)}, ${part(item.shape)}]`).join(", ")}])`;
    case "given":
      return `${runtime("given")}(${shape.index}, ${literal(shape.name)}${shape.optional ? ", true" : ""})`;
    case "typeKey":
      return `${runtime("typeKey")}(${idCode(shape.id)})`;
    case "wrapped":
      return `${runtime("wrapped")}(${idCode(shape.id)}${optionsCode(shape.options)})`;
    case "open":
      return `${runtime("open")}(${literal(shape.owner)}, (close) => ${part(shape.inner)})`;
  }
}

/** A word for what a request asks for, to name its site by. */
export function siteName(shape: Shape): string {
  if ("inner" in shape) return siteName(shape.inner);
  if ("first" in shape) return siteName(shape.second);
  if (!("id" in shape) || !shape.id) return "options" in shape ? (shape.options.qualifier ?? "") : "";
  return typeName(shape.id.replace(/#\d+| = .*/g, ""));
}

/**
 * `new Target(a(), b())` as a plain call, which the engine can inline. Unless the code is inert, `ready` tells the
 * runtime when it is about to run.
 */
export function planCode({ form, needs, inert }: Declared): string {
  const names = needs.map((_need, at) => (at < 26 ? String.fromCharCode(97 + at) : `p${at}`));
  const [target, make] = form === "class" ? ["Target", "new Target"] : ["make", "make"];
  const args = names.map((name) => `${name}()`);
  if (inert) return `(${[target, ...names].join(", ")}) => () => ${make}(${args.join(", ")})`;
  const last = args.pop();
  const body = last ? `${make}(${[...args, `ready(${last})`].join(", ")})` : `(ready(), ${make}())`;
  return `(${[target, ...names].join(", ")}, ready = (value) => value) => () => ${body}`;
}

/** The id of a request that has nothing else to say. */
export function plainId(shape: Shape | undefined): string | undefined {
  return shape?.kind === "request" && !shape.all && !Object.keys(shape.options).length ? shape.id : undefined;
}

/** A declaration's need. A plain one is only its type id: a literal loads faster than a call. */
function needCode(runtime: Runtime, need: Shape | undefined): string {
  if (!need) return "undefined";
  return plainId(need) ? idCode(plainId(need)) : siteCode(runtime, need);
}

function needsField(runtime: Runtime, { needs, generic }: Declared): string {
  const list = `[${needs.map((need) => needCode(runtime, need)).join(", ")}]`;
  if (!generic) return `needs: ${list}`;
  return `closedNeeds: (${needs.flatMap(idsIn).some(isTemplate) ? "close" : ""}) => ${list}`;
}

function parametersField({ parameters }: Generic): string {
  return `parameters: ${literal(parameters.map((parameter) => ({ ...parameter, outline: undefined })))}`;
}

/** An expression of the runtime's type `Declaration`, with any `extra` fields. */
export function declarationCode(runtime: Runtime, declared: Declared, ...extra: string[]): string {
  const { name, module, types, slot, needs, generic, wraps, alias } = declared;
  const fields = [`name: ${literal(name)}`, `file: ${literal(module)}`, `types: ${literal(types)}`];
  if (slot !== undefined) fields.push(`slot: ${slot}`);
  if (generic) fields.push(parametersField(generic));
  if (wraps) fields.push(`wraps: ${literal(wraps)}`);
  if (alias) fields.push(`alias: ${literal(alias)}`);
  if (needs.length) fields.push(needsField(runtime, declared));
  if (declared.async) fields.push("async: true");
  if (declared.callable) fields.push("callable: true");
  if (declared.repeated) fields.push(declared.inert ? "inert: true" : "marks: true");
  if (declared.repeated) fields.push(`plan: ${planCode(declared)}`);
  const object = `{\n  ${[...fields, ...extra].join(",\n  ")}\n}`;
  return generic ? `${runtime("generic")}(${object})` : object;
}
