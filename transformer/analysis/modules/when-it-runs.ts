// When a piece of code runs: with its module, with the construction of a class, or with the call of a function.
import type ts from "typescript";
import type { Syntax } from "../../compiler/syntax";
import type { InjectableFact, RequestFact } from "../../model/facts";
import type { FileContext } from "../context";

export type Position = Pick<RequestFact, "asker" | "body" | "always" | "parameter">;

/** Names a class or a function in facts. A constructor goes by its class. */
export function bodyId({ syntax, ids }: FileContext, node: ts.Node): string {
  const owner = syntax.is(node, "Constructor") ? node.parent : node;
  const id = syntax.isClass(owner) ? ids.names.ofDeclaration(owner) : undefined;
  return id ?? `${ids.names.modules.idOf(owner.getSourceFile())}@${owner.getStart()}`;
}

/** Names a class or a function in messages. */
export function displayName(syntax: Syntax, node: ts.Node): string | undefined {
  if (syntax.is(node, "Constructor")) return syntax.givenName(node.parent);
  let holder = node.parent;
  // `const report = autowired(() => ...)` is called `report`.
  if (syntax.is(holder, "CallExpression") && syntax.is(holder.parent, "VariableDeclaration")) holder = holder.parent;
  const name = syntax.givenName(node) ?? (syntax.is(holder, "VariableDeclaration") ? syntax.nameOf(holder) : undefined);
  const owner = syntax.isClass(node.parent) ? syntax.givenName(node.parent) : undefined;
  return owner && name ? `${owner}.${name}` : name;
}

/** The function or class that must run for `child` to be evaluated, if `parent` is one. */
function delayedBy(syntax: Syntax, child: ts.Node, parent: ts.Node): ts.Node | undefined {
  if (syntax.is(parent, "PropertyDeclaration")) {
    return child === parent.initializer && !syntax.hasModifier(parent, "StaticKeyword") ? parent.parent : undefined;
  }
  if (!syntax.isFunction(parent) || !(child === parent.body || syntax.is(child, "Parameter"))) return undefined;
  return syntax.is(parent, "Constructor") ? parent.parent : parent;
}

function isLoop(syntax: Syntax, node: ts.Node): boolean {
  return syntax.is(node, "ForStatement", "ForInStatement", "ForOfStatement", "WhileStatement", "DoStatement");
}

/** `parent` may run without running `child`, or may catch what it throws. */
function guards(syntax: Syntax, child: ts.Node, parent: ts.Node): boolean {
  if (syntax.is(parent, "IfStatement", "SwitchStatement")) return child !== parent.expression;
  if (syntax.is(parent, "ConditionalExpression")) return child !== parent.condition;
  if (syntax.is(parent, "BinaryExpression")) {
    return child === parent.right && /^(&&|\|\||\?\?)/.test(parent.operatorToken.getText());
  }
  if (syntax.is(parent, "CallExpression", "ElementAccessExpression")) {
    return (
      child !== parent.expression &&
      parent.expression
        .getText()
        .concat(parent.questionDotToken ? "?." : "")
        .includes("?.")
    );
  }
  return isLoop(syntax, parent) || syntax.is(parent, "TryStatement", "BindingElement");
}

/**
 * Whether a condition in its own function decides if `node` runs. A `try` is none, and neither is a `throw` above it:
 * the code that goes on has been through `node`.
 */
export function isChosen(syntax: Syntax, node: ts.Node): boolean {
  let child = node;
  for (; child.parent && !syntax.isFunction(child); child = child.parent) {
    const { parent } = child;
    if (syntax.is(parent, "TryStatement") ? syntax.is(child, "CatchClause") : guards(syntax, child, parent))
      return true;
  }
  let returns = false;
  syntax.walk(child, (other) => {
    returns ||= syntax.is(other, "ReturnStatement") && other.end <= node.pos;
    return other.pos < node.pos && (other === child || !syntax.isFunction(other));
  });
  return returns;
}

function firstExit({ syntax, exits }: FileContext, block: ts.Node): number {
  let end = exits.get(block);
  if (end === undefined) {
    end = Infinity;
    syntax.walk(block, (node) => {
      const exit = syntax.is(node, "ReturnStatement", "ThrowStatement", "BreakStatement", "ContinueStatement");
      if (exit) end = Math.min(end!, node.end);
      return end === Infinity && !syntax.isFunction(node) && !syntax.isClass(node);
    });
    exits.set(block, end);
  }
  return end;
}

interface Surroundings {
  readonly body: ts.Node | undefined;
  readonly always: boolean;
  readonly looped: boolean;
  readonly parameter?: number;
}

function surroundings(context: FileContext, node: ts.Node): Surroundings {
  const { syntax } = context;
  let always = true;
  let looped = false;
  for (let child = node, { parent } = node; parent; child = parent, { parent } = parent) {
    const body = delayedBy(syntax, child, parent);
    if (body) {
      const index = syntax.isFunction(parent)
        ? wiredParameters(syntax, parent).findIndex((item) => item === child)
        : -1;
      // The body of a generator waits for the first `next()`.
      const waits = index < 0 && syntax.isFunction(parent) && parent.asteriskToken !== undefined;
      return { body, always: always && !waits, looped, parameter: index < 0 ? undefined : index };
    }
    looped ||= isLoop(syntax, parent);
    if (guards(syntax, child, parent) || (syntax.isBlock(parent) && firstExit(context, parent) <= child.pos))
      always = false;
  }
  return { body: undefined, always, looped };
}

/** A function's parameters without `this`. */
export function wiredParameters(syntax: Syntax, node: ts.SignatureDeclaration): ts.ParameterDeclaration[] {
  return node.parameters.filter((parameter) => syntax.nameOf(parameter) !== "this");
}

export function isTopLevel(context: FileContext, node: ts.Node): boolean {
  return !surroundings(context, node).body;
}

export function positionOf(context: FileContext, node: ts.Node): Position {
  const { body, always, parameter } = surroundings(context, node);
  context.askedAt.set(context.requests.length, node);
  if (!body && context.compiler.runsLater?.(node))
    return { body: `${context.module}@${context.file.end}`, asker: "the component", always };
  if (!body) return { always };
  let asker = displayName(context.syntax, body);
  for (let outer: ts.Node | undefined = body; outer && asker === undefined;) {
    outer = surroundings(context, outer).body;
    asker = outer && displayName(context.syntax, outer);
  }
  return { body: bodyId(context, body), asker: asker ?? "a function", always, parameter };
}

/** The methods of arrays, maps, sets and iterators that run a callback before they return. */
export const CALLS_BACK = /^(forEach|map|flatMap|filter|reduce(Right)?|some|every|find(Last)?(Index)?|sort|toSorted)$/;

/** The call that runs a function to its end where it is written: `names.forEach(f)`, `Array.from(names, f)` or `f()`. */
function immediateCall(syntax: Syntax, node: ts.Node): ts.CallExpression | undefined {
  if (!syntax.is(node, "ArrowFunction", "FunctionExpression")) return undefined;
  if (node.asteriskToken || syntax.hasModifier(node, "AsyncKeyword")) return undefined;
  let call: ts.Node = node.parent;
  while (syntax.isWrapper(call)) call = call.parent;
  if (!syntax.is(call, "CallExpression")) return undefined;
  const callee = syntax.unwrap(call.expression);
  if (!syntax.is(callee, "PropertyAccessExpression")) return callee === node ? call : undefined;
  return CALLS_BACK.test(callee.name.text) || callee.getText() === "Array.from" ? call : undefined;
}

/** Where a declaration stands, and the slot by which it replaces itself when its module is evaluated again. */
export function placeDeclaration(
  context: FileContext,
  node: ts.Node,
): { placement: InjectableFact["placement"]; slot?: number } {
  context.declaredAt.set(context.injectables.length, node);
  let { body, always, looped } = surroundings(context, node);
  while (body) {
    const call = immediateCall(context.syntax, body);
    if (!call) return { placement: "function" };
    const repeats = context.syntax.unwrap(call.expression) !== body;
    const outer = surroundings(context, call);
    [body, always, looped] = [outer.body, always && outer.always && !repeats, looped || outer.looped || repeats];
  }
  return { placement: always ? "module" : "branch", slot: looped ? -1 : context.slots++ };
}
