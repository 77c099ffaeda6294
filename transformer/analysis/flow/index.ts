// Makes the flow summary of a file, from its syntax and the places of its markers.
import type ts from "typescript";
import type { Syntax } from "../../compiler/syntax";
import type { DeclarationFlow, FileFlow, FunctionFlow, Variable } from "../../model/flow";
import { exportsOf, readImports } from "./exports";
import type { DeclarationNodes, FlowInput } from "./input";
import { displayName } from "./position";
import { Steps } from "./steps";
import type { PlacedStep } from "./steps";
import { UNKNOWN_VALUE, Values } from "./values";
import type { Body } from "./walk";
import { works } from "./work";

/** Of two nodes that end together, the inner one is evaluated first. */
function asEvaluated({ node: a }: { node: ts.Node }, { node: b }: { node: ts.Node }): number {
  return a.end - b.end || b.pos - a.pos;
}

function markReassigned({ syntax, walk }: FlowInput): void {
  for (const { node, place } of walk.uses.values()) {
    const local = syntax.isAssignment(node) && syntax.is(node.left, "Identifier") && place.scope.find(node.left.text);
    if (local) local.reassigned = true;
  }
}

function membership({ syntax, markOf }: FlowInput, node: ts.Node): Partial<FunctionFlow> {
  const { parent } = syntax.outermost(node);
  const holder = syntax.is(parent, "PropertyAssignment", "PropertyDeclaration") ? parent : node;
  const inClass = syntax.isClass(holder.parent);
  if (!inClass && !syntax.is(holder.parent, "ObjectLiteralExpression", "ModuleBlock")) return {};
  const wraps = (modifier: ts.Node): boolean => syntax.is(modifier, "Decorator") && !markOf(modifier);
  return {
    member: syntax.nameOf(holder),
    accessor: syntax.is(node, "GetAccessor") ? "get" : syntax.is(node, "SetAccessor") ? "set" : undefined,
    owner: inClass ? syntax.givenName(holder.parent) : undefined,
    decorated: (inClass && syntax.modifiers(holder).some(wraps)) || undefined,
  };
}

function functionFlow(input: FlowInput, values: Values, steps: Steps, body: Body): FunctionFlow {
  const { syntax } = input;
  const { node, results } = body;
  const place = body.place!;
  const result = results.length === 1 ? values.of(results[0].node, results[0].place) : UNKNOWN_VALUE;
  const outer = syntax.isClass(node.parent) ? input.walk.bodies.get(node.parent)! : place.body;
  return {
    id: input.idOf(node),
    name: displayName(syntax, node),
    steps: (steps.byBody.get(body) ?? []).sort(asEvaluated).map(({ step }) => step),
    ...(node.parent && membership(input, node)),
    outer: outer.place && outer.index,
    async: syntax.hasModifier(node, "AsyncKeyword") || undefined,
    returns: values.typed(result, (node as ts.FunctionLikeDeclaration).type) || undefined,
    class: syntax.isClass(node) ? values.ofClass(node, place) : undefined,
  };
}

function earlyValue(syntax: Syntax, declaration: ts.Node): Variable["early"] {
  let node = declaration;
  while (syntax.is(node, "BindingElement")) node = node.parent.parent;
  if (syntax.is(node, "FunctionDeclaration")) return undefined;
  const hoisted = syntax.is(node, "VariableDeclaration")
    ? syntax.isVar(node)
    : syntax.is(node, "EnumDeclaration", "ModuleDeclaration");
  return hoisted ? "undefined" : "throws";
}

function declarationFlow(input: FlowInput, values: Values, nodes: DeclarationNodes): DeclarationFlow {
  const { syntax, walk } = input;
  const { node, target, options, isValue } = nodes;
  const { place } = walk.uses.get(node)!;
  let computes: true | undefined;
  if (isValue && target) {
    syntax.walk(target, (inner) => {
      if (syntax.is(inner, "CallExpression", "NewExpression") && !input.markOf(inner)) computes = true;
      return !syntax.isFunction(inner);
    });
  }
  return { target: target && values.of(target, place), options: options && values.of(options, place), computes };
}

export function summariseFlow(input: FlowInput): FileFlow {
  const { syntax, walk } = input;
  const values = new Values(input);
  const steps = new Steps(input, values);
  const { body, scope, exits } = walk.top;
  readImports(input, values);
  markReassigned(input);
  for (const use of [...walk.uses.values()].sort(asEvaluated)) steps.take(use);

  const variables: Variable[] = [...values.imported].map(([name, value]) => ({ name, value }));
  for (const [name, local] of scope.entries()) {
    const early = earlyValue(syntax, local.node);
    variables.push({ name, value: values.ofDeclaration(local), early });
    if (early && local.place.body === body) steps.add(body, local.node, { kind: "define", name }, 0);
  }
  for (const [node, action] of input.imports) steps.add(body, node, action, 0);
  input.declarations.forEach(({ node, topLevel }, index) => {
    if (topLevel) steps.add(body, syntax.is(node, "Decorator") ? node.parent : node, { kind: "declare", index }, 0);
  });
  const top: PlacedStep[] = (steps.byBody.get(body) ?? []).sort(asEvaluated);
  return {
    top: top.map(({ step, node }) => ({ ...step, at: input.locate(node) })),
    functions: [...walk.bodies.values()].map((item) => functionFlow(input, values, steps, item)),
    variables,
    ...exportsOf(input, values),
    declarations: input.declarations.map((nodes) => declarationFlow(input, values, nodes)),
    values: values.table,
    escapes: steps.escapes,
    slots: [...steps.slots],
    commonJs: input.commonJs,
    awaits: exits.await < Infinity,
    works: works(input, values, top),
  };
}
