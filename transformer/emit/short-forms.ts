// The short calls of an application. A library keeps to the long ones, which the first release's runtime has too.
import type { Code } from "../model/changes/edits";
import type { FileOutline, Rewrite } from "../model/changes/rewrites";
import { planCode, plainId } from "./calls";
import { literal } from "./literals";
import { isCommonJs } from "./target";
import type { EmitSettings } from "./target";

type Declare = Extract<Rewrite, { kind: "declareAfter" }>;
type Asks = (declared: Declare["declared"]) => readonly string[];

/** The id of a request that `get` can make. */
export function onceId(rewrite: Extract<Rewrite, { kind: "request" }>, settings: EmitSettings): string | undefined {
  return settings.library === false && rewrite.once && !rewrite.async ? plainId(rewrite.shape) : undefined;
}

/** Whether `declare` can say all that there is to say of a class. */
export function isShort({ declared, options }: Declare, settings: EmitSettings, asks: Asks): boolean {
  const { form, module, name, types, slot = -1, needs, repeated, inert } = declared;
  if (settings.library !== false || form !== "class" || slot < 0 || types[0] !== `${module}#${name}`) return false;
  if (declared.generic || declared.wraps || declared.async || declared.callable || (repeated && !inert)) return false;
  if (options && (options.preset || options.init || options.conditional || options.scoped)) return false;
  return needs.every(plainId) && !asks(declared).length;
}

/** Whether `deferSingleton` can say all that there is to say of a rewrite. */
export function isDeferrable(rewrite: Rewrite, settings: EmitSettings, asks: Asks): boolean {
  if (rewrite.kind !== "declareAfter") return false;
  return Boolean(rewrite.declared.onlySingleton && rewrite.declared.inert) && isShort(rewrite, settings, asks);
}

/** With fewer, to defer them saves nothing, and a bundle would carry the code for it. */
const MANY_SINGLETONS = 32;

/** Whether a file defers the registration of its singletons. */
export function defersSingletons(rewrites: readonly Rewrite[], settings: EmitSettings, asks: Asks): boolean {
  return !settings.esModule && rewrites.filter((item) => isDeferrable(item, settings, asks)).length >= MANY_SINGLETONS;
}

function leadingArguments({ declared: { types, slot } }: Declare, name: string): string {
  return `${name}, ${slot}, ${literal(types.length > 1 ? types : types[0])}`;
}

/** The arguments of `deferSingleton`. */
export function deferredArguments(rewrite: Declare, name: string): string {
  return [leadingArguments(rewrite, name), ...rewrite.declared.needs.map((need) => literal(plainId(need)))].join(", ");
}

/** The arguments of `declare`, without those at the end that have their defaults. */
export function shortArguments(rewrite: Declare, name: string): Code {
  const { declared, options } = rewrite;
  const { needs, repeated } = declared;
  const code: Code = [leadingArguments(rewrite, name)];
  const list = `, ${literal(needs.map(plainId))}`;
  if (repeated) return [...code, `${list}, `, options?.own ?? "{}", `, ${planCode(declared)}`];
  return options?.own ? [...code, `${list}, `, options.own] : needs.length ? [...code, list] : code;
}

/** Where a module that does not import the runtime puts its declarations. */
export const DECLARED = `(globalThis[Symbol.for("typewire.1.declared")] ??= [])`;

/**
 * Whether a file does without importing the runtime. Node resolves the package anew for each ES module that names it,
 * which takes half as long as loading the module. The file of the load imports it for all.
 */
export function needsNoImport(
  outline: FileOutline,
  rewrites: readonly Rewrite[],
  settings: EmitSettings,
  asks: Asks,
): boolean {
  if (!settings.leavesImport || settings.importsSources || settings.hot || isCommonJs(outline, settings)) return false;
  const mayHideGlobals = /\b(globalThis|Symbol)\b(?!\.)/.test(outline.text);
  return (
    !mayHideGlobals &&
    rewrites.every((item) => item.kind === "remove" || (item.kind === "declareAfter" && isShort(item, settings, asks)))
  );
}
