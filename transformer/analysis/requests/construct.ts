// `construct` and `invoke`: wiring for what is not registered.
import type ts from "typescript";
import type { Type } from "../../compiler/compiler";
import { providedKeys } from "../../ids/filing";
import type { Shape } from "../../model/facts";
import type { Buildable, Declared } from "../../model/changes/rewrites";
import { codes } from "../../model/problems";
import { shapesIn } from "../../model/facts/shape-walks";
import { addOpenRequest, rewrite } from "./inject";
import { classNodesOf, constructorTypeOf, isStaticClass, lineageOf, namesClass } from "../declarations/classes";
import { spanOf } from "../context";
import type { FileContext } from "../context";
import { concreteClass, untyped } from "../declarations/injectables";
import { functionBehind } from "../declarations/functions";
import { refuse, wireSignatures } from "./parameters";
import type { WiredParameters } from "./parameters";
import { bodyId, displayName, positionOf } from "../flow/position";

function plainId(shape: Shape | undefined): string | undefined {
  return shape?.kind === "request" && !Object.keys(shape.options).length ? shape.id : undefined;
}

function givenIn({ needs }: WiredParameters): { readonly name: string } | undefined {
  return needs.flatMap((need) => shapesIn(need?.shape)).find((shape) => shape.kind === "given");
}

function declaredOf(
  form: Declared["form"],
  name: string,
  module: string,
  types: string[],
  { needs }: WiredParameters,
): Declared {
  return { form, name, module, types, needs: needs.map((need) => need?.shape) };
}

interface StandIn {
  readonly item: Buildable;
  readonly wiring: WiredParameters;
}

/** The class of a type, if it is a concrete, exported class of the project whose parameters can all be wired. */
function standIn(context: FileContext, id: string, type: Type, place: ts.Node): StandIn | undefined {
  const { compiler, syntax, ids } = context;
  const node = classNodesOf(context, type).find((item) => ids.names.ofDeclaration(item) === id);
  const file = node?.getSourceFile();
  if (!node?.name || node.parent !== file || file.isDeclarationFile || syntax.hasModifier(node, "AbstractKeyword"))
    return undefined;
  const symbol = compiler.symbolAt(node.name);
  const exported = [...compiler.exportsOf(file)].find(([, item]) => item === symbol)?.[0];
  const signatures = compiler.signatures(constructorTypeOf(context, node), "construct");
  if (exported === undefined || !signatures.length || !compiler.sourceFiles().includes(file)) return undefined;
  const wiring = wireSignatures(context, signatures, node.name.text, place);
  if (wiring.faults.length || givenIn(wiring)) return undefined;
  context.wired.push(bodyId(context, node));
  const declared = declaredOf("class", node.name.text, ids.names.modules.idOf(file), [id], wiring);
  return { item: { declared, file: compiler.pathOf(file), local: node.name.text, exported }, wiring };
}

function standInsFor(context: FileContext, root: WiredParameters, place: ts.Node): Map<string, StandIn | undefined> {
  const found = new Map<string, StandIn | undefined>();
  const wirings = [root];
  for (const { needs, types } of wirings) {
    needs.forEach((need, at) => {
      const id = plainId(need?.shape);
      if (id === undefined || found.has(id)) return;
      const result = standIn(context, id, types[at], place);
      found.set(id, result);
      if (result) wirings.push(result.wiring);
    });
  }
  return found;
}

function finish(
  context: FileContext,
  kind: "construct" | "invoke",
  call: ts.CallExpression,
  name: string,
  wiring: WiredParameters,
  types: string[] = [],
): void {
  for (const { node, refusal } of wiring.faults) refuse(context, node, refusal);
  if (wiring.faults.length) return;
  const given = givenIn(wiring);
  if (given) {
    const fault = `${kind}() has no argument for the parameter ${given.name} of ${name}.`;
    const provider = kind === "construct" ? `Provider<${name}, [...]>` : "a Provider of its result";
    return context.report(codes.badGiven, call, fault, `Register it, and ask for ${provider} with the arguments.`);
  }
  const standIns = standInsFor(context, wiring, call);
  const position = positionOf(context, call);
  const record = ({ needs }: WiredParameters, asker: string | undefined, standIn?: string): void => {
    for (const need of needs) {
      if (!need) continue;
      const buildable = standIns.get(plainId(need.shape) ?? "") !== undefined;
      context.addRequest(call, { ...need, async: false, ...position, asker, buildable, standIn });
    }
  };
  record(wiring, kind === "construct" ? name : position.asker);
  for (const [id, found] of standIns) if (found) record(found.wiring, found.item.local, id);
  rewrite(context, call, {
    kind,
    call: context.callSpan(call),
    declared: declaredOf(kind === "construct" ? "class" : "factory", name, context.module, types, wiring),
    buildable: [...standIns.values()].flatMap((found) => found?.item ?? []),
    target: spanOf(call.arguments[0]),
  });
}

function isRunTimeClass(context: FileContext, target: ts.Expression, type: Type): boolean {
  const view = context.compiler.view(type);
  if (view.kind === "intrinsic") return view.name === "any" || view.name === "never";
  const [constructor] = context.compiler.signatures(type, "construct");
  if (!constructor) return view.kind === "union";
  return !isStaticClass(context, target) || !namesClass(context, constructor.returns());
}

export function analyseConstruct(context: FileContext, call: ts.CallExpression): void {
  const [target] = call.arguments;
  if (!target) return;
  const type = context.compiler.typeAt(target);
  if (isRunTimeClass(context, target, type)) {
    addOpenRequest(context, call);
    return rewrite(context, call, { kind: "classConstruct", call: context.callSpan(call), target: spanOf(target) });
  }
  const found = concreteClass(context, type, target);
  if (!found) return;
  const lineage = lineageOf(context, found.instance);
  context.wired.push(...lineage.map((node) => bodyId(context, node)));
  const signatures = context.compiler.signatures(type, "construct");
  const key = signatures[0].typeParameters().length
    ? context.ids.keyOf({ type: found.instance, written: [] })
    : undefined;
  if (key?.kind === "fault" && key.reason === "parameter") {
    const fault = `${found.name} is generic, and construct() does not say with what.`;
    return context.report(
      codes.genericClass,
      target,
      fault,
      `Give the type arguments, as in construct(${found.name}<User>).`,
    );
  }
  // The requests in a generic class's fields read its type arguments from these.
  const types = lineage.some((node) => node.typeParameters)
    ? providedKeys(context.ids, { type: found.instance, written: [] })
    : [];
  if (types.length) context.program.recorder?.asked(types[0], found.instance);
  finish(context, "construct", call, found.name, wireSignatures(context, signatures, found.name, target), types);
}

export function analyseInvoke(context: FileContext, call: ts.CallExpression): void {
  const { compiler } = context;
  const [target] = call.arguments;
  const signatures = target ? compiler.signatures(compiler.typeAt(target), "call") : [];
  if (!signatures.length) return untyped(context, target);
  const body = functionBehind(context, target);
  if (body) context.wired.push(bodyId(context, body));
  // In `const rows = invoke(() => ...)` the variable names the result, not the function.
  const name = (body && body.parent !== call ? displayName(context.syntax, body) : undefined) ?? "invoke()";
  finish(context, "invoke", call, name, wireSignatures(context, signatures, name, target));
}
