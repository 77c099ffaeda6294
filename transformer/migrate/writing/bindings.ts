// Writes each binding as a declaration, in the place where it was bound. That keeps its order and its conditions.
import type TS from "typescript";
import { hasModifier, isInlineFunction, unwrapped } from "../code/syntax";
import { choiceOf } from "../sites";
import type { Binding, Request } from "../sites";
import { disposersOf, returnsPromise } from "../planning/lifetimes";
import { ts } from "../project/compiler";
import type { Output } from "./output";
import { requestCall, typedRequest } from "./requests";

/** A member of `instance`. Brackets reach a private one. */
function memberOf(out: Output, member: TS.ClassElement, place: TS.Node): string {
  const name = member.name!;
  if (!ts.isIdentifier(name)) return `instance[${name.getText().replace(/^\[(.*)\]$/s, "$1")}]`;
  const isHidden = hasModifier(member, ts.ModifierFlags.NonPublicAccessibilityModifier);
  return isHidden ? `instance[${out.quoted(place, name.text)}]` : `instance.${name.text}`;
}

/** Whether a function that the library gave a container still takes one. */
function takesContainer({ plan }: Output, fn: TS.Expression): boolean {
  const [first] = plan.project.checker.getTypeAtLocation(fn).getCallSignatures()[0]?.parameters ?? [];
  return Boolean(first) && !(first.valueDeclaration && plan.holders.isErasedHolder(first.valueDeclaration));
}

/** A child of the current container sees all that it has, and can be entered later. */
const currentContainer = (out: Output): string => out.call("createContainer", undefined);

function contextParameter(out: Output, name: string): string {
  return `${name}: ${out.own("Context")} = ${currentContainer(out)}`;
}

function activation(out: Output, handler: TS.Expression, instance: string): string {
  const [signature] = out.plan.project.checker.getTypeAtLocation(handler).getCallSignatures();
  const args = [takesContainer(out, handler) && currentContainer(out), signature.parameters.length > 1 && instance];
  return `${out.operand(handler)}(${args.filter(Boolean).join(", ")})`;
}

/** A function of `instance` that takes some steps in order. */
function hook(steps: readonly string[], isAsync: boolean, returns = true): string | undefined {
  if (!steps.length) return undefined;
  if (steps.length === 1 && returns) return `(instance) => ${steps[0]}`;
  return `${isAsync ? "async " : ""}(instance) => { ${steps.map((step) => `${isAsync ? "await " : ""}${step};`).join(" ")} }`;
}

function initOf(out: Output, binding: Binding): string | undefined {
  const { plan } = out;
  const { source, place, onActivation, isReplaced, isAsync } = binding;
  const { requests = [], postConstruct = [] } =
    source?.kind === "class" ? plan.wiring.constructionOf(source.declaration) : {};
  const property = (request: Request): string => {
    const member = request.place as TS.PropertyDeclaration;
    const keepsDefault = request.isOptional && member.initializer;
    return `${member.name.getText()}: ${requestCall(out, request, place)}${keepsDefault ? ` ?? ${memberOf(out, member, place)}` : ""}`;
  };
  const properties = requests.filter(({ filledBy, site }) => filledBy === "init" && !site.isLeft).map(property);
  const steps = [
    ...(properties.length ? [`Object.assign(instance, { ${properties.join(", ")} })`] : []),
    ...postConstruct.map((method) => `${memberOf(out, method, place)}()`),
    ...(onActivation && !isReplaced ? [activation(out, onActivation, "instance")] : []),
  ];
  const ignoresPromise = !isAsync && postConstruct.some((method) => returnsPromise(plan, method));
  return hook(steps, Boolean(isAsync), !ignoresPromise);
}

function disposeOf(out: Output, binding: Binding): string | undefined {
  const { onDeactivation, place } = binding;
  const disposers = disposersOf(out.plan, binding);
  if (onDeactivation && !disposers.length) return out.text(onDeactivation);
  const steps = [
    ...(onDeactivation ? [`${out.operand(onDeactivation)}(instance)`] : []),
    ...disposers.map((method) => `${memberOf(out, method, place)}()`),
  ];
  const waits = [...(onDeactivation ? [onDeactivation] : []), ...disposers].some((fn) => returnsPromise(out.plan, fn));
  return hook(steps, waits);
}

/** A value that has to be awaited or prepared is declared as a factory. */
const isReadyValue = ({ source, isAsync, onActivation }: Binding): boolean =>
  source?.kind === "value" && !isAsync && !onActivation;

export function optionsOf(out: Output, binding: Binding): string | undefined {
  const { place, lifetime, rank, source } = binding;
  const isShared = source?.kind === "value" || lifetime === "singleton" || lifetime === "container";
  return out.options({
    qualifier: out.quoted(place, binding.qualifier),
    group: out.quoted(place, binding.group),
    singleton: isShared && !isReadyValue(binding),
    scoped: lifetime === "resolution",
    primary: rank === "primary",
    fallback: rank === "fallback",
    init: initOf(out, binding),
    dispose: disposeOf(out, binding),
  });
}

/** The body of an arrow function. */
const asBody = (text: string): string => (text.startsWith("{") ? `(${text})` : text);

function factoryOf(out: Output, { source, lifetime, place, type }: Binding): string {
  const awaited = (request: Request): string =>
    request.isAsync ? `await (${typedRequest(out, request, place)})` : typedRequest(out, request, place);
  // A result that is found by its qualifier alone has lost its type.
  const forwarded = (request: Request): string =>
    `${requestCall(out, request, place)}${type && !request.key ? " as never" : ""}`;
  switch (source!.kind) {
    case "class":
      throw new Error("A class is not declared by a function of the source.");
    case "value":
      return `() => ${asBody(out.text(source!.expression))}`;
    case "alias": {
      const { request, method } = source!;
      if (!method) return `() => ${forwarded(request)}`;
      return `() => ${requestCall(out, request, place)}${/^[\w$]+$/.test(method) ? `.${method}` : `[${out.quoted(place, method)}]`}()`;
    }
    case "provider": {
      const { request } = source!;
      const parameter = request.name ? "name: string" : "";
      if (!out.plan.containers.hasOthers) return `() => (${parameter}) => ${forwarded(request)}`;
      return `(${contextParameter(out, "context")}) => (${parameter}) => context.run(() => ${forwarded(request)})`;
    }
    case "function": {
      const { requests, expression } = source!;
      if (!requests.length) return out.text(expression);
      const prefix = requests.some(({ isAsync }) => isAsync) ? "async " : "";
      return `${prefix}() => ${out.operand(expression)}(${requests.map(awaited).join(", ")})`;
    }
    case "factory": {
      const { expression } = source!;
      if (!takesContainer(out, expression) || isInlineFunction(unwrapped(expression))) return out.text(expression);
      // The expression is evaluated once, as it was.
      const isEvaluatedOnce = lifetime === "singleton" || !ts.isCallExpression(unwrapped(expression));
      if (isEvaluatedOnce) return `() => ${out.operand(expression)}(${currentContainer(out)})`;
      return `${out.operand(expression)}.bind(undefined, ${currentContainer(out)})`;
    }
  }
}

/** The call that declares a binding at `place`. */
export function declarationOf(out: Output, binding: Binding, place: TS.Node = binding.place): string {
  const { source, type, isClosed, isReplaced, onActivation } = binding;
  const typeArgument = type ? out.spell(type.node, place) : "unknown";
  const options = optionsOf(out, binding);
  if (source!.kind === "class") {
    const { declaration, expression } = source!;
    const named = expression && place === binding.place ? expression : declaration.name!;
    const name = out.spell(named, place, false);
    const anys =
      isClosed &&
      !(expression && ts.isExpressionWithTypeArguments(expression)) &&
      declaration.typeParameters!.map(() => "any");
    const target = anys ? `${name}<${anys.join(", ")}>` : name;
    if (!isReplaced) return out.call("injectable", undefined, target, options);
    const factory = `() => ${activation(out, onActivation!, out.call("construct", undefined, target))}`;
    return out.call("injectableFactory", typeArgument, factory, options);
  }
  if (source!.kind === "value" && isReadyValue(binding))
    return out.call("injectableValue", typeArgument, out.text(source!.expression), options);
  return out.call("injectableFactory", typeArgument, factoryOf(out, binding), options);
}

/** `a ? B : C` with a declaration in place of each class. */
function declarationByCondition(out: Output, expression: TS.Expression, branches: readonly Binding[]): string {
  const node = unwrapped(expression);
  const isHere = ({ source }: Binding): boolean => source?.kind === "class" && source.expression === expression;
  if (!ts.isConditionalExpression(node)) return declarationOf(out, branches.find(isHere)!);
  const [yes, no] = [node.whenTrue, node.whenFalse].map((branch) => declarationByCondition(out, branch, branches));
  return `${out.text(node.condition)} ? ${yes} : ${no}`;
}

export function clearsOf(out: Output, { clears = [] }: Binding): string[] {
  return clears.map((request) => requestCall(out, request));
}

export function startOf(out: Output, { start }: Binding): string[] {
  return start ? [requestCall(out, start)] : [];
}

/** Gives an inline factory that still takes a container the current one. */
export function writeContextParameter(out: Output, { source }: Binding): void {
  const fn = source?.kind === "factory" && unwrapped(source.expression);
  if (!fn || !isInlineFunction(fn) || !takesContainer(out, fn)) return;
  const [parameter] = fn.parameters;
  const isBare =
    fn.getStart() === parameter.getStart() ||
    !fn.getChildren().some(({ kind }) => kind === ts.SyntaxKind.OpenParenToken);
  out.at(fn).replace(parameter, () => {
    // The context of version 6 has the container as a member, and is now that container itself.
    const isPattern = ts.isObjectBindingPattern(parameter.name) && parameter.name.elements.length === 1;
    const name = (isPattern ? parameter.name.elements[0] : parameter).name.getText();
    const text = contextParameter(out, name);
    return isBare ? `(${text})` : text;
  });
}

/** The outermost call of a chain such as `container.register(a).register(b)`. */
function chainOf(place: TS.Node, places: ReadonlySet<TS.Node>): TS.Node {
  const next = ts.isPropertyAccessExpression(place.parent) && place.parent.parent;
  return next && places.has(next) ? chainOf(next, places) : place;
}

/** Writes the bindings that calls make. Those of decorators are written with their classes. */
export function writeBindings(out: Output): void {
  const bindings = out.plan.model.bindings.filter(({ site }) => !site.isLeft);
  for (const binding of bindings) writeContextParameter(out, binding);
  const called = bindings.filter(({ receiver }) => receiver).sort((a, b) => a.place.end - b.place.end);
  const places = new Set(called.map(({ place }) => place));
  const chains = new Map<TS.Node, Binding[]>();
  for (const binding of called) {
    const chain = chainOf(binding.place, places);
    chains.set(chain, [...(chains.get(chain) ?? []), binding]);
  }
  const names = new Set<string>();
  for (const [chain, links] of chains) {
    const awaits = out.awaitsIn(chain);
    const statements = (): string[] => {
      const all = links.flatMap((link) => {
        const choice = choiceOf(link);
        const branches = links.filter((other) => choice && choiceOf(other) === choice);
        if (choice && branches[0] !== link) return [];
        const declaration = choice ? declarationByCondition(out, choice, branches) : declarationOf(out, link);
        return [...clearsOf(out, link), declaration, ...startOf(out, link)];
      });
      return out.within(links[0].receiver, all, awaits);
    };
    const statement = ts.isForOfStatement(chain) ? chain : ts.findAncestor(chain, ts.isExpressionStatement);
    if (!statement || !links.some(({ isLate }) => isLate)) {
      out.replaceBySequence(chain, statements);
      continue;
    }
    const editor = out.at(chain);
    const stem = `declare${links[0].token.label.replace(/\W/g, "").replace(/^./, (letter) => letter.toUpperCase())}`;
    let name = stem;
    const isTaken = (): boolean =>
      names.has(editor.file.fileName + name) ||
      new RegExp(`\\b${name}\\b`).test(editor.file.text) ||
      name === "declare";
    for (let count = 2; isTaken(); count++) name = stem + count;
    names.add(editor.file.fileName + name);
    editor.replace(statement, () => {
      const declared = `${awaits ? "async " : ""}function ${name}() ${out.block(statement, statements())}`;
      return `${declared}${editor.breakAt(statement)}${awaits ? "await " : ""}${name}()${editor.semicolon}`;
    });
  }
}
