// `@injectable`, `injectable(Class)` and `injectableValue`.
import type ts from "typescript";
import type { Type } from "../../compiler/compiler";
import type { ClassNode } from "../../compiler/syntax";
import { providedKeys } from "../../ids/filing";
import { templateOver } from "../../ids/templates";
import { codes } from "../../model/problems";
import { genericOf, withoutBareParameters } from "../composition/generics";
import type { Preset } from "../composition/presets";
import { spanOf } from "../context";
import type { FileContext } from "../context";
import { typeArgumentOf } from "../markers/type-argument";
import { refuse, wireSignatures } from "../requests/parameters";
import { refuseType } from "../requests/from-type";
import { classNodesOf, constructorTypeOf, isInert, isStaticClass, lineageOf, NOT_STATIC } from "./classes";
import { declare, qualifierIn, siteOf } from "./declare";
import type { Described, DeclarationSite } from "./declare";
import { providedBy } from "./provided-types";

export { qualifierIn };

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
  return { name, instance };
}

function describeClass(context: FileContext, type: Type, site: DeclarationSite): Described | undefined {
  const found = concreteClass(context, type, site.label);
  if (!found) return undefined;
  const { name, instance } = found;
  const signatures = context.compiler.signatures(type, "construct");
  // Each overload of a class's constructor has the class's own type parameters.
  const over = templateOver(signatures[0].typeParameters());
  const types = withoutBareParameters(providedKeys(context.ids, { type: instance, written: [] }, over));
  if (!types.length && !qualifierIn(site.given)) {
    return refuse(context, site.label, refuseType(context, { kind: "fault", reason: "anonymous", type: instance }));
  }
  const bodies = lineageOf(context, instance);
  const wiring = wireSignatures(
    context,
    over.size && !bodies.length ? [signatures[0]] : signatures,
    name,
    site.label,
    over,
  );
  const generic = over.size ? genericOf(context, signatures[0], over, types[0] ?? "", bodies[0]) : undefined;
  const inert = isInert(context, bodies, site.node);
  return { form: "class", name, types, type: instance, wiring, bodies, inert, generic };
}

export function declareCall(
  context: FileContext,
  call: ts.CallExpression,
  site: DeclarationSite,
  described: Described | undefined,
): void {
  const result = described && declare(context, site, described);
  if (!result) return;
  if (!site.preset) context.erased.push(call.expression);
  context.rewrites.push({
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
  preset: Preset | undefined,
): void {
  const [target] = call.arguments;
  const type = context.compiler.typeAt(target);
  const isClass = context.compiler.signatures(type, "construct").length > 0;
  const several = context.compiler.view(type).kind === "union";
  if ((isClass || several) && !isStaticClass(context, target)) return refuse(context, target, NOT_STATIC);
  const site = siteOf(context, call, target, options, preset);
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
  preset: Preset | undefined,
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
  const site = siteOf(context, decorator, node.name ?? decorator, options, preset);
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
