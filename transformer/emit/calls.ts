// The text of the calls of `typewire/v1`. `runtime` is the name under which a file has imported that module.
import { typeName } from "../../runtime/core/errors";
import type { Shape } from "../model/facts";
import type { Declared } from "../model/rewrites";
import { literal } from "./literals";

/** An expression that makes the site of a request. */
export function siteCode(runtime: string, shape: Shape): string {
  if ("inner" in shape) return `${runtime}.${shape.kind}(${siteCode(runtime, shape.inner)})`;
  if ("first" in shape)
    return `${runtime}.either(${siteCode(runtime, shape.first)}, ${siteCode(runtime, shape.second)})`;
  const options = Object.keys(shape.options).length ? `, ${literal(shape.options)}` : "";
  const site = `${runtime}.${shape.kind}(${literal(shape.id)}${options})`;
  return shape.options.lazy ? `${runtime}.lazy(${site})` : site;
}

/** A word for what a request asks for, to name its site by. */
export function siteName(shape: Shape): string {
  if ("inner" in shape) return siteName(shape.inner);
  if ("first" in shape) return siteName(shape.second);
  return shape.id ? typeName(shape.id) : (shape.options.qualifier ?? "");
}

/** `new Target(a(), b())` as a plain call, which the engine can inline. */
function planCode({ form, needs }: Declared): string {
  const names = needs.map((_need, at) => (at < 26 ? String.fromCharCode(97 + at) : `p${at}`));
  const [target, make] = form === "class" ? ["Target", "new Target"] : ["make", "make"];
  return `(${[target, ...names].join(", ")}) => () => ${make}(${names.map((name) => `${name}()`).join(", ")})`;
}

/** A declaration's need. A plain one is only its type id: a literal loads faster than a call. */
function needCode(runtime: string, need: Shape | undefined): string {
  if (!need) return "undefined";
  const plain = need.kind === "request" && need.id && !Object.keys(need.options).length;
  return plain ? literal(need.id) : siteCode(runtime, need);
}

/** An object literal of the runtime's type `Declaration`, with any `extra` fields. */
export function declarationCode(runtime: string, declared: Declared, ...extra: string[]): string {
  const { name, module, types, slot, needs } = declared;
  const fields = [`name: ${literal(name)}`, `file: ${literal(module)}`, `types: ${literal(types)}`];
  if (slot !== undefined) fields.push(`slot: ${slot}`);
  if (needs.length) fields.push(`needs: [${needs.map((need) => needCode(runtime, need)).join(", ")}]`);
  if (declared.async) fields.push("async: true");
  if (declared.callable) fields.push("callable: true");
  if (declared.repeated && declared.inert) fields.push("inert: true");
  if (declared.repeated) fields.push(`plan: ${planCode(declared)}`);
  return `{\n  ${[...fields, ...extra].join(",\n  ")}\n}`;
}
