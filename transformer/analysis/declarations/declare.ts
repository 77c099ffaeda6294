// What all declarations share: their options, the rules on those, and the facts that they leave.
import type ts from "typescript";
import { typeName } from "../../../runtime/core/errors";
import type { Type } from "../../compiler/compiler";
import type { InjectableFact, KnownOptions } from "../../model/facts";
import { codes } from "../../model/problems";
import type { Declared, GivenOptions } from "../../model/changes/rewrites";
import { shapesIn } from "../../model/facts/shape-walks";
import { overPreset } from "../composition/presets";
import type { Preset } from "../composition/presets";
import { badWrapper, widened, wrappingOf } from "../composition/wrappers";
import type { Wrapping } from "../composition/wrappers";
import { spanOf } from "../context";
import type { FileContext } from "../context";
import { constantOfType, isUnknown, mayHave, optionIn, pick, readOptions } from "../markers/options";
import type { ReadOptions } from "../markers/options";
import { bodyId, placeDeclaration } from "../flow/position";
import { defined } from "../requests/type-structure";
import { refuse } from "../requests/parameters";
import type { WiredParameters } from "../requests/parameters";
import { isRefusal } from "../requests/refusal";
import type { Refusal } from "../requests/refusal";
import { functionBehind, hidesPromise, resultOf } from "./functions";
import { autowiredIn } from "./own-code";

const KNOWN_OPTIONS = [
  "qualifier",
  "namespace",
  "group",
  "primary",
  "singleton",
  "scoped",
  "fallback",
  "order",
] as const;

type Shared = "form" | "name" | "types" | "async" | "callable" | "inert" | "generic" | "alias" | "resource" | "borrows";

/** An injectable apart from its options and its place. */
export interface Described extends Pick<Declared, Shared> {
  readonly type: Type;
  readonly wiring?: WiredParameters;
  /** The factory, or the class and its bases. */
  readonly bodies: readonly ts.Node[];
}

export interface DeclarationSite {
  /** The call or the decorator. */
  readonly node: ts.Node;
  /** What messages point at. */
  readonly label: ts.Node;
  readonly options: ts.Expression | undefined;
  readonly preset: Preset | undefined;
  /** The options that are written here, and those with the preset's beneath them. */
  readonly own: ReadOptions;
  readonly given: ReadOptions;
}

export function siteOf(
  context: FileContext,
  node: ts.Node,
  label: ts.Node,
  options: ts.Expression | undefined,
  preset?: Preset,
): DeclarationSite {
  const own = readOptions(context, options);
  return { node, label, options, preset, own, given: overPreset(context, preset, own) };
}

/** The qualifier, or whether there may be one. */
export function qualifierIn(given: ReadOptions): string | boolean {
  return typeof given.known.qualifier === "string" ? given.known.qualifier : mayHave(given, "qualifier");
}

/** The type of an option that is certain to be there, however the options are written. */
function typeOfOption({ compiler }: FileContext, { options, preset }: DeclarationSite, name: string): Type | undefined {
  const sources = [options && compiler.typeAt(options), preset?.options];
  const found = sources.flatMap((type) => (type ? compiler.properties(type) : [])).find((item) => item.name === name);
  return found && !found.optional ? found.type : undefined;
}

function hasAsyncInit(context: FileContext, site: DeclarationSite, { type: instance }: Described): boolean {
  const type = mayHave(site.given, "init") ? typeOfOption(context, site, "init") : undefined;
  const [signature] = type ? context.compiler.signatures(defined(context, type), "call") : [];
  if (!signature || resultOf(context, signature).async) return signature !== undefined;
  const value = site.options && optionIn(context, site.options, "init");
  return hidesPromise(context, signature, value && functionBehind(context, value as ts.Expression), instance);
}

/** The overload that is wired gives a promise, or the factory's own code shows one that its type does not. */
function isAsyncFactory(context: FileContext, { form, resource, types, wiring, bodies }: Described): boolean {
  if (form !== "factory" || resource || !wiring || types[0]?.startsWith("Promise<")) return false;
  return resultOf(context, wiring.signature).async || hidesPromise(context, wiring.signature, bodies[0]);
}

/** Whether options that a type annotation hides were written with `wraps`. */
function namesWraps({ syntax, compiler }: FileContext, options: ts.Expression | undefined): boolean {
  const node = options && syntax.unwrap(options);
  const symbol = syntax.is(node, "Identifier", "PropertyAccessExpression") ? compiler.symbolAt(node) : undefined;
  const initial = symbol && (compiler.declarationsOf(symbol)[0] as ts.VariableDeclaration | undefined)?.initializer;
  const value = initial && syntax.unwrap(initial);
  return (
    syntax.is(value, "ObjectLiteralExpression") && value.properties.some((item) => syntax.nameOf(item) === "wraps")
  );
}

function wrappingAt(
  context: FileContext,
  site: DeclarationSite,
  { form, name, types, wiring, generic }: Described,
): Wrapping | Refusal | undefined {
  const type = isUnknown(site.given, "wraps") ? typeOfOption(context, site, "wraps") : undefined;
  const hidden = !type && site.own.open && namesWraps(context, site.options);
  const wraps = type ? constantOfType(context, type) : !hidden && { value: site.given.known.wraps };
  if (!wraps) {
    const fix =
      "Write `wraps: true` in place, or make the options `as const`, with no type. To wrap only at times, add `when`.";
    return badWrapper(`Whether ${name} is a wrapper can be known only at run time.`, fix);
  }
  if (!wraps.value || wiring?.faults.length) return undefined;
  if (form === "value") return badWrapper("A ready value cannot wrap anything.", "Use a class or injectableFactory.");
  const lifetime = ["singleton", "scoped"].find((option) => site.own.known[option]);
  if (lifetime)
    return badWrapper(`${name} is a wrapper, so it lives as long as what it wraps.`, `Remove \`${lifetime}\`.`);
  if (site.own.known.qualifier !== undefined) {
    const fix = "To wrap only the matches with one, give the parameter the type Autowired<T, { qualifier: ... }>.";
    return badWrapper(
      `${name} is a wrapper, so it has the qualifier of what it wraps.`,
      `Remove \`qualifier\`. ${fix}`,
    );
  }
  const wrapping = wrappingOf(name, types, wiring?.needs ?? []);
  return isRefusal(wrapping) ? wrapping : widened(context, name, wrapping, wiring!, generic);
}

/** Reports a `Given` parameter on what is not built anew for each caller. */
function refuseGiven(context: FileContext, site: DeclarationSite, fact: InjectableFact, wraps: boolean): boolean {
  const { name, options, needs } = fact;
  const kept = wraps ? "a wrapper" : options.singleton ? "a singleton" : options.scoped ? "scoped" : undefined;
  const given = needs.flatMap((need) =>
    shapesIn(need?.shape).flatMap((shape) => (shape.kind === "given" ? { need: need!, shape } : [])),
  );
  if (!kept || !given.length) return false;
  const [{ need, shape }] = given;
  const takes = given
    .map(({ shape }) => `${shape.name}${shape.optional ? "?" : ""}: ${typeName(shape.type)}`)
    .join(", ");
  const provider = `Provider<${typeName(fact.wraps ?? fact.types[0] ?? name)}, [${takes}]>`;
  const message = [
    `${name} is ${kept}, so no caller can give its parameter ${shape.name}.`,
    wraps
      ? `Move the parameter to what it wraps, and ask for ${provider}.`
      : `Remove \`${options.singleton ? "singleton" : "scoped"}\`, and ask for ${provider}.`,
  ].join("\n  ");
  const at = need.at.file === fact.at.file ? need.at : context.locate(site.label);
  context.problems.push({ code: codes.badGiven, severity: "error", message, at });
  return true;
}

function optionsToEmit({ options, preset, given }: DeclarationSite): GivenOptions | undefined {
  if (!options && !preset) return undefined;
  return {
    own: options && spanOf(options),
    preset: preset && spanOf(preset.node),
    conditional: mayHave(given, "when"),
    scoped: mayHave(given, "scoped"),
    init: mayHave(given, "init"),
  };
}

/** Whether the options are the literal `{ singleton: true }`. */
function isOnlySingleton({ syntax }: FileContext, { options, preset }: DeclarationSite): boolean {
  if (preset || !syntax.is(options, "ObjectLiteralExpression") || options.properties.length !== 1) return false;
  const [only] = options.properties;
  return (
    syntax.is(only, "PropertyAssignment") &&
    syntax.nameOf(only) === "singleton" &&
    syntax.is(only.initializer, "TrueKeyword")
  );
}

/** Records the facts. Gives what to emit, unless a fault was reported. */
export function declare(
  context: FileContext,
  site: DeclarationSite,
  described: Described,
): { declared: Declared; options?: GivenOptions } | undefined {
  const { given } = site;
  const { form, name, types, wiring, alias, resource, callable } = described;
  const wrapping = wrappingAt(context, site, described);
  const sound: Partial<Wrapping> = wrapping && !isRefusal(wrapping) ? wrapping : {};
  const { wraps, needs = wiring?.needs ?? [], generic = described.generic } = sound;
  const lifetime = (option: string): boolean => option === "singleton" || option === "scoped";
  const read = KNOWN_OPTIONS.filter((option) => !wraps || !lifetime(option));
  const options = pick<KnownOptions>(given.known, read);
  const unknown = [
    ...read.filter((option) => isUnknown(given, option)),
    ...(mayHave(given, "when") ? ["when" as const] : []),
  ];
  const bodies = described.bodies.map((node) => bodyId(context, node));
  const async =
    described.async ||
    isAsyncFactory(context, described) ||
    (form !== "value" && hasAsyncInit(context, site, described));
  const composed = {
    ...(generic && { generic }),
    ...(wraps && { wraps }),
    ...(alias && { alias }),
    ...(resource && { resource }),
  };
  const { placement, slot } = placeDeclaration(context, site.node);
  const at = context.locate(site.label);
  const fact: InjectableFact = {
    tag: "injectable",
    form,
    name,
    at,
    types,
    options,
    unknown,
    placement,
    async,
    needs,
    bodies,
    ...composed,
  };
  // It counts in the graph even with a fault, so that one mistake gives one error. A faulty wrapper would be a rival.
  const later = described.bodies.flatMap((node) => autowiredIn(context, node));
  if (!wrapping || wraps) {
    const { node, options: given } = site;
    const target = context.syntax.is(node, "CallExpression") && !alias ? node.arguments[0] : undefined;
    context.injectables.push(fact);
    context.declarations.push({
      node,
      target,
      options: given,
      topLevel: placement !== "function",
      isValue: form === "value",
      later,
    });
  }
  context.program.recorder?.declared(fact, described.type);
  context.wired.push(...bodies);

  for (const { node, refusal } of wiring?.faults ?? []) refuse(context, node, refusal);
  if (wrapping && isRefusal(wrapping)) return refuse(context, site.label, wrapping);
  if (form === "value" && given.unknown.has("init")) {
    const fix = "Prepare the value before you register it, or use injectableFactory.";
    return context.report(
      codes.unknownOption,
      site.options!,
      "A ready value is never built, so it has no `init`.",
      fix,
    );
  }
  if (options.singleton && options.scoped) {
    return context.report(
      codes.twoLifetimes,
      site.options ?? site.label,
      `${name} is both singleton and scoped.`,
      "Choose one lifetime.",
    );
  }
  if (wiring?.faults.length || refuseGiven(context, site, fact, wraps !== undefined)) return undefined;
  const declared: Declared = {
    ...{ form, name, module: context.module, types, slot, needs: needs.map((need) => need?.shape), async, callable },
    ...composed,
    borrows: described.borrows,
    onlySingleton: isOnlySingleton(context, site),
    inert: described.inert && !mayHave(given, "init"),
    repeated: form !== "value" && !async && !resource && !options.singleton,
    later,
  };
  return { declared, options: optionsToEmit(site) };
}
