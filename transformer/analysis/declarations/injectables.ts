// `@injectable`, `injectable(Class)`, `injectableFactory` and `injectableValue`.
import type ts from "typescript";
import type { Type } from "../../compiler/compiler";
import type { ClassNode } from "../../compiler/syntax";
import { filedUnder } from "../../ids/filing";
import type { InjectableFact, KnownOptions, Need } from "../../model/facts";
import { codes } from "../../model/problems";
import type { Declared, OptionsSpan } from "../../model/rewrites";
import { rewrite } from "../requests/inject";
import { classNodesOf, constructorTypeOf, isInert, isStaticClass, lineageOf, NOT_STATIC } from "./classes";
import { spanOf } from "../context";
import type { FileContext } from "../context";
import { functionBehind, resultOf } from "./functions";
import { refuse, wireSignatures } from "../requests/parameters";
import type { WiredParameters } from "../requests/parameters";
import { isUnknown, mayHave, pick, readOptions } from "../markers/options";
import type { ReadOptions } from "../markers/options";
import { bodyId, displayName, placeDeclaration } from "../modules/when-it-runs";
import { providedBy } from "./provided-types";
import { refuseType } from "../requests/shapes";
import { annotationsOf, typeArgumentOf } from "../markers/type-argument";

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

/** An injectable apart from its options and its place. */
interface Described extends Pick<Declared, "form" | "name" | "types" | "async" | "callable" | "inert"> {
  readonly type: Type;
  readonly wiring?: WiredParameters;
  readonly bodies: readonly string[];
}

interface Site {
  /** The call or the decorator. */
  readonly node: ts.Node;
  /** What messages point at. */
  readonly label: ts.Node;
  readonly options: ts.Expression | undefined;
  readonly given: ReadOptions;
}

function siteOf(context: FileContext, node: ts.Node, label: ts.Node, options: ts.Expression | undefined): Site {
  return { node, label, options, given: readOptions(context, options) };
}

/** The qualifier, or whether there may be one. */
export function qualifierIn(given: ReadOptions): string | boolean {
  return typeof given.known.qualifier === "string" ? given.known.qualifier : mayHave(given, "qualifier");
}

/** Records the facts. Gives what to emit, unless a fault was reported. */
function declare(
  context: FileContext,
  site: Site,
  described: Described,
): { declared: Declared; options?: OptionsSpan } | undefined {
  const { given } = site;
  const { form, name, types, wiring, bodies } = described;
  const options = pick<KnownOptions>(given.known, KNOWN_OPTIONS);
  const needs: readonly (Need | undefined)[] = wiring?.needs ?? [];
  const conditional = mayHave(given, "when");
  const unknown = [
    ...KNOWN_OPTIONS.filter((option) => isUnknown(given, option)),
    ...(conditional ? ["when" as const] : []),
  ];
  const { placement, slot } = placeDeclaration(context, site.node);
  const async = described.async ?? false;
  const fact: InjectableFact = {
    form,
    name,
    at: context.locate(site.label),
    types,
    options,
    unknown,
    placement,
    async,
    needs,
    bodies,
  };
  // It counts in the graph even with a fault, so that one mistake gives one error.
  context.injectables.push(fact);
  context.program.recorder?.declared(fact, described.type);
  context.wired.push(...bodies);

  for (const { node, refusal } of wiring?.faults ?? []) refuse(context, node, refusal);
  if (options.singleton && options.scoped) {
    return context.report(
      codes.twoLifetimes,
      site.options!,
      `${name} is both singleton and scoped.`,
      "Choose one lifetime.",
    );
  }
  if (wiring?.faults.length) return undefined;
  const { callable, inert } = described;
  const repeated = form !== "value" && !async && !options.singleton;
  const shapes = needs.map((need) => need?.shape);
  return {
    declared: { form, name, module: context.module, types, slot, needs: shapes, async, callable, inert, repeated },
    options: site.options && { ...spanOf(site.options), conditional, scoped: mayHave(given, "scoped") },
  };
}

/** Why a class cannot be built, as a report at `label`. Gives its name and instance type otherwise. */
export function concreteClass(
  context: FileContext,
  type: Type,
  label: ts.Node,
): { name: string; instance: Type } | undefined {
  const { compiler, syntax } = context;
  const [constructor] = compiler.signatures(type, "construct");
  if (!constructor) {
    const view = compiler.view(type);
    if (view.kind === "intrinsic" && view.name === "error") return undefined;
    return context.report(
      codes.notAClass,
      label,
      "This is not a class.",
      "Use injectableFactory for a function, and injectableValue for a value.",
    );
  }
  const instance = constructor.returns();
  const [own] = classNodesOf(context, instance);
  const name = (own && syntax.givenName(own)) ?? (syntax.is(label, "Identifier") ? label.text : "an anonymous class");
  if (own && syntax.hasModifier(own, "AbstractKeyword") && compiler.view(instance).kind === "named") {
    return context.report(
      codes.abstractClass,
      label,
      `${name} is abstract, so it cannot be built.`,
      "Use a concrete subclass.",
    );
  }
  if (constructor.declaration?.typeParameters ?? own?.typeParameters) {
    const key = context.ids.keyOf({ type: instance, written: [] });
    if (key.kind === "fault" && key.reason === "parameter") {
      const fix = `Register a subclass that gives the type arguments, or use injectableFactory<${name}<...>>().`;
      return context.report(
        codes.genericClass,
        label,
        `${name} is generic, so it has no one type to be filed under.`,
        fix,
      );
    }
  }
  return { name, instance };
}

function describeClass(context: FileContext, type: Type, site: Site): Described | undefined {
  const found = concreteClass(context, type, site.label);
  if (!found) return undefined;
  const { name, instance } = found;
  const types = filedUnder(context.ids, { type: instance, written: [] });
  if (!types.length && !qualifierIn(site.given)) {
    return refuse(context, site.label, refuseType(context, { kind: "fault", reason: "anonymous", type: instance }));
  }
  const lineage = lineageOf(context, instance);
  const wiring = wireSignatures(context, context.compiler.signatures(type, "construct"), name, site.label);
  const bodies = lineage.map((node) => bodyId(context, node));
  return { form: "class", name, types, type: instance, wiring, bodies, inert: isInert(context, lineage, site.node) };
}

function declareCall(
  context: FileContext,
  call: ts.CallExpression,
  site: Site,
  described: Described | undefined,
): void {
  const result = described && declare(context, site, described);
  if (result)
    rewrite(context, call, {
      kind: "declare",
      call: context.callSpan(call),
      target: spanOf(call.arguments[0]),
      ...result,
    });
}

/** `injectable(Class, options)`, or `injectable(options)(Class)`, where `call` is the outer call. */
export function analyseClassCall(
  context: FileContext,
  call: ts.CallExpression,
  options: ts.Expression | undefined,
): void {
  const [target] = call.arguments;
  const type = context.compiler.typeAt(target);
  const isClass = context.compiler.signatures(type, "construct").length > 0;
  const several = context.compiler.view(type).kind === "union";
  if ((isClass || several) && !isStaticClass(context, target)) return refuse(context, target, NOT_STATIC);
  const site = siteOf(context, call, target, options);
  declareCall(context, call, site, describeClass(context, type, site));
}

/** Where the name of an anonymous class goes: after the `class` keyword. */
function afterClassKeyword({ syntax, file }: FileContext, node: ClassNode): number {
  const from = syntax.modifiers(node).at(-1)?.end ?? node.getStart();
  const keyword = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*class/y;
  keyword.lastIndex = from;
  return from + (keyword.exec(file.text)?.[0].length ?? 0);
}

export function analyseClassDecorator(
  context: FileContext,
  decorator: ts.Decorator,
  options: ts.Expression | undefined,
): boolean {
  const node = decorator.parent;
  if (!context.syntax.isClass(node)) {
    context.report(
      codes.notAClass,
      decorator,
      "@injectable goes on a class.",
      "Use injectableFactory for a function, and injectableValue for a value.",
    );
    return false;
  }
  const site = siteOf(context, decorator, node.name ?? decorator, options);
  const described = describeClass(context, constructorTypeOf(context, node), site);
  const result = described && declare(context, site, described);
  if (!result) return false;
  const borrowed = node.name ? undefined : context.syntax.givenName(node);
  context.rewrites.push(
    context.syntax.is(node, "ClassExpression")
      ? { kind: "declare", call: context.callSpan(node), target: spanOf(node), name: borrowed, ...result }
      : {
          kind: "declareAfter",
          statement: spanOf(node),
          name: node.name?.getText(),
          nameAt: afterClassKeyword(context, node),
          ...result,
        },
  );
  return true;
}

export function analyseFactory(context: FileContext, call: ts.CallExpression): void {
  const { compiler } = context;
  const [target, options] = call.arguments;
  const signatures = target ? compiler.signatures(compiler.typeAt(target), "call") : [];
  if (!signatures.length) return untyped(context, target);
  const site = siteOf(context, call, call, options);
  const result = resultOf(context, signatures.at(-1)!);
  const written = [...annotationsOf(context, target), ...signatures.flatMap((item) => item.declaration?.type ?? [])];
  const spelled = call.typeArguments ? typeArgumentOf(context, call)! : { type: result.type, written };
  const provided = providedBy(context, spelled, qualifierIn(site.given), call);
  if (!provided) return;
  const body = functionBehind(context, target);
  const name = (body && displayName(context.syntax, body)) ?? provided.name;
  const callable = (["call", "construct"] as const).some((kind) => compiler.signatures(spelled.type, kind).length > 0);
  declareCall(context, call, site, {
    ...provided,
    form: "factory",
    name,
    type: spelled.type,
    // What is accepted for a type argument and is no value of it can only be a promise of another make.
    async: result.async || !compiler.isAssignable(result.type, spelled.type),
    callable,
    wiring: wireSignatures(context, signatures, name, target),
    bodies: body ? [bodyId(context, body)] : [],
  });
}

/** The compiler rejects every argument that has no signature, except one of type `any`. */
export function untyped(context: FileContext, target: ts.Expression | undefined): void {
  const view = target && context.compiler.view(context.compiler.typeAt(target));
  if (view?.kind !== "intrinsic" || view.name !== "any") return;
  context.report(
    codes.noType,
    target!,
    "This has type any, so its parameters are not known.",
    "Give it a function type.",
  );
}

export function analyseValue(context: FileContext, call: ts.CallExpression): void {
  const spelled = call.arguments.length ? typeArgumentOf(context, call) : undefined;
  if (!spelled) return;
  const site = siteOf(context, call, call, call.arguments[1]);
  const provided = providedBy(context, spelled, qualifierIn(site.given), call);
  declareCall(context, call, site, provided && { ...provided, form: "value", type: spelled.type, bodies: [] });
}
