// Finds the uses of markers among a file's calls and decorators, and hands each to the analysis of its kind.
import type ts from "typescript";
import { codes } from "../../model/problems";
import { analyseListing, analyseRequest, analyseTypeKey } from "../requests/inject";
import { analyseAutowiredCall, analyseAutowiredDecorator } from "../requests/autowiring";
import { analyseConfig } from "../config/schema";
import { analyseConstruct, analyseInvoke } from "../requests/construct";
import { spanOf } from "../context";
import type { FileContext } from "../context";
import { analyseClassCall, analyseClassDecorator, analyseValue } from "../declarations/injectables";
import { analyseFactory } from "../declarations/factories";
import { analyseAlias } from "../composition/aliases";
import { analysePreset, presetAt, presetFrom } from "../composition/presets";
import { analyseLoad } from "../declarations/loads";
import { bindingsOf, rootOf } from "../modules/imports";
import type { Marker } from "./identity";

import { analyseExpectation, analyseHttp, analyseScopedValue, analyseTesting } from "../declarations/supplies";

type Analyse = (context: FileContext, call: ts.CallExpression, marker: Marker) => void;

function analyseInjectableCall(context: FileContext, call: ts.CallExpression): void {
  const { syntax, compiler } = context;
  const { parent } = call;
  const [first, second] = call.arguments;
  const preset = presetAt(context, call.expression);
  if (syntax.is(parent, "CallExpression") && parent.expression === call && parent.arguments.length) {
    return analyseClassCall(context, parent, first, preset);
  }
  const type = first && compiler.typeAt(first);
  const isOptions =
    !first || (compiler.view(type).kind !== "union" && syntax.is(syntax.unwrap(first), "ObjectLiteralExpression"));
  if (!isOptions) return analyseClassCall(context, call, second, preset);
  const fix = "Write @injectable({ ... }) on each class. For a decorator of your own, use injectablePreset({ ... }).";
  context.report(
    codes.notAClass,
    call,
    "injectable() makes a decorator, and the compiler must see the class that it goes on.",
    fix,
  );
}

const MAIN: Readonly<Record<string, Analyse>> = {
  inject: analyseRequest,
  injectMultiple: analyseRequest,
  injectAsync: analyseRequest,
  injectMultipleAsync: analyseRequest,
  typeKey: analyseTypeKey,
  listInjectables: analyseListing,
  construct: analyseConstruct,
  invoke: analyseInvoke,
  injectable: analyseInjectableCall,
  injectableFactory: analyseFactory,
  injectableResource: analyseFactory,
  injectableValue: analyseValue,
  injectableAlias: analyseAlias,
  injectablePreset: analysePreset,
  expectInjectable: analyseExpectation,
  loadInjectionContainer: analyseLoad,
  scopedValue: analyseScopedValue,
  autowired: analyseAutowiredCall,
};

function analyseCall(context: FileContext, call: ts.CallExpression, marker: Marker): void {
  const { name, entry, generic } = marker;
  if (entry !== "main") {
    if (generic) ({ testing: analyseTesting, http: analyseHttp, config: analyseConfig })[entry](context, call, marker);
  } else if (name === "startContainer") {
    context.starts = true;
  } else if (name === "createContainer") {
    context.opensContainers = true;
  } else if (name === "addResolver") {
    context.supplies.push({ kind: "resolver", at: context.locate(call), types: [] });
  } else if (Object.hasOwn(MAIN, name)) {
    const spread = call.arguments.find((argument) => context.syntax.is(argument, "SpreadElement"));
    if (!spread) return MAIN[name](context, call, marker);
    context.report(
      codes.spreadArguments,
      spread,
      `The compiler must see the arguments of ${name}().`,
      "Pass them one by one, with no spread.",
    );
  }
}

function analyseDecorator(
  context: FileContext,
  decorator: ts.Decorator,
  callee: ts.Expression,
  { name }: Marker,
): void {
  const { syntax } = context;
  const call = syntax.unwrap(decorator.expression);
  const options = syntax.is(call, "CallExpression") ? call.arguments[0] : undefined;
  if (syntax.is(options, "SpreadElement")) {
    return context.report(
      codes.spreadArguments,
      options,
      `The compiler must see the arguments of @${name}().`,
      "Pass them with no spread.",
    );
  }
  const preset = name === "injectable" ? presetAt(context, callee) : undefined;
  const done =
    name === "injectable"
      ? analyseClassDecorator(context, decorator, options, preset)
      : analyseAutowiredDecorator(context, decorator);
  if (!done) return;
  if (!preset) context.erased.push(callee);
  removeDecorator(context, decorator);
}

function removeDecorator(context: FileContext, decorator: ts.Decorator): void {
  const { syntax } = context;
  const { parent } = decorator;
  const separates =
    syntax.is(parent, "MethodDeclaration") &&
    syntax.modifiers(parent).length === 1 &&
    (parent.asteriskToken !== undefined || syntax.is(parent.name, "ComputedPropertyName"));
  context.rewrites.push({ kind: "remove", what: "decorator", at: spanOf(decorator), separates });
}

/** Says, by syntax and one question per import, whether a callee is worth asking the checker about. */
function candidates({ syntax, file, compiler, program, walk }: FileContext): (callee: ts.Expression) => boolean {
  const imported = new Map<string, ts.Identifier>();
  for (const statement of file.statements) {
    if (!syntax.is(statement, "ImportDeclaration", "ImportEqualsDeclaration")) continue;
    for (const name of bindingsOf(syntax, statement)) imported.set(name.text, name);
  }
  const answers = new Map<string, boolean>();
  return (callee) => {
    const node = syntax.unwrap(callee);
    const root = rootOf(syntax, node);
    const name = syntax.is(root, "Identifier") ? root.text : "";
    if (root !== node) {
      const member = syntax.is(node, "PropertyAccessExpression") ? node.name.text : "";
      return (
        imported.has(name) ||
        Object.hasOwn(MAIN, member) ||
        /^(override|addResolver|(start|create)Container|loadConfig)|Injectables$/.test(member)
      );
    }
    if (walk.aliases.has(name) || Object.hasOwn(MAIN, name)) return true;
    const binding = imported.get(name);
    if (binding && !answers.has(name)) {
      const symbol = compiler.symbolAt(binding);
      answers.set(name, symbol !== undefined && program.markers.of(symbol) !== undefined);
    }
    return answers.get(name) ?? false;
  };
}

/** The names under which a file that makes presets may keep them. */
function presetNames({ syntax, file, walk }: FileContext): Set<string> {
  const calls = file.text.includes("injectablePreset") ? walk.calls : [];
  return new Set(calls.flatMap((use) => (syntax.is(use, "CallExpression") && syntax.givenName(use)) || []));
}

export function analyseUses(context: FileContext): void {
  const { syntax, program, walk } = context;
  const mayBeMarker = candidates(context);
  const presets = presetNames(context);
  const isPreset = (callee: ts.Expression): boolean =>
    presets.size > 0 && presets.has(syntax.is(callee, "Identifier") ? callee.text : (syntax.nameOf(callee) ?? ""));
  const decoratorCalls = new Set<ts.Node>();
  for (const use of walk.calls) {
    if (decoratorCalls.has(use)) continue;
    const inner = syntax.unwrap(use.expression);
    const called = syntax.is(use, "Decorator") && syntax.is(inner, "CallExpression");
    const callee = called ? inner.expression : use.expression;
    // A preset may come from a function of the user's own, so a decorator of a class is always looked at.
    const worthAsking =
      mayBeMarker(callee) || isPreset(callee) || (syntax.is(use, "Decorator") && syntax.isClass(use.parent));
    const marker = worthAsking ? program.markers.at(callee) : undefined;
    if (!marker) {
      if (!called || !syntax.isClass(use.parent)) continue;
      const made = presetFrom(context, inner);
      if (made && analyseClassDecorator(context, use, undefined, made)) removeDecorator(context, use);
    } else if (syntax.is(use, "CallExpression")) {
      analyseCall(context, use, marker);
    } else if (marker.name === "injectable" || marker.name === "autowired") {
      decoratorCalls.add(inner);
      analyseDecorator(context, use, callee, marker);
    }
  }
}
