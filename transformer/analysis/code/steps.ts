// Turns each call and each name that a file uses into steps of the routine that holds it.
import type ts from "typescript";
import type { Syntax } from "../../compiler/syntax";
import { ANY_METHOD, CERTAIN, GUESSED, POSSIBLE } from "../../model/code";
import type { Action, Callee, Kept, Likelihood, NamePath } from "../../model/code";
import type { FileContext } from "../context";
import { CALLS_BACK } from "../modules/when-it-runs";
import type { Frame, Local, Scope, Use } from "./drafts";
import { environmentCall, environmentUse, namesEnvironment, setsEnvironment } from "./environment";
import { decoratorPath, isGivenByName, isKept, mayBeFunction, takerOf } from "./kept";
import { madeType, pathOf, requiredBy, requiredName, typeNameOf } from "./names";
import type { Boundary } from "./names";
import type { Walk } from "./walk";

/** The functions of typewire and of the language that run an argument before they return. */
const RUNS_ARGUMENT = /^(withScope|isolate|run|invoke|construct|Promise|from|replace|replaceAll|groupBy)$/;

/** Those that helper libraries have. Another function of such a name may run its argument later. */
const MAY_RUN_ARGUMENT = /^(each|forOwn|forIn|times|tap|pipe|(map|key|sort|pick|omit|uniq|sum)(Values|Keys|By))$/;

/** `node` is what its parent calls. */
function isCallee(syntax: Syntax, node: ts.Node): boolean {
  const { parent } = node;
  return syntax.is(parent, "CallExpression", "NewExpression", "Decorator") && parent.expression === node;
}

interface Access {
  readonly expression: ts.Expression;
  readonly name: { readonly text: string };
}

export class Steps {
  readonly kept: Kept[] = [];
  readonly #syntax: Syntax;

  constructor(
    private readonly context: FileContext,
    private readonly walk: Walk,
    private readonly imported: Boundary["imported"],
  ) {
    this.#syntax = context.syntax;
  }

  /** A name of an inner scope, one of the file's top level, or a global. */
  #meaning(name: string, scope: Scope): Local | "file" | "global" {
    const holder = scope.holding(name);
    if (holder?.outer) return holder.names.get(name)!;
    return holder || this.imported.has(name) ? "file" : "global";
  }

  /** The routine that a function or a class is, through `autowired(...)`. */
  routineOf(value: ts.Node | undefined): number | undefined {
    const syntax = this.#syntax;
    const wraps = syntax.is(value, "CallExpression") && pathOf(syntax, value.expression)?.at(-1) === "autowired";
    const inner = wraps && value.arguments.length ? syntax.unwrap(value.arguments[0]) : value;
    return inner && this.walk.drafts.get(inner)?.index;
  }

  calleeOf(expression: ts.Expression, scope: Scope): Callee | undefined {
    const node = this.#syntax.unwrap(expression);
    const path = pathOf(this.#syntax, node);
    if (!path) return this.routineOf(node);
    const meaning = this.#meaning(path[0], scope);
    if (meaning === "file") return path;
    if (meaning === "global") return undefined;
    const source = meaning.path ?? (meaning.value && pathOf(this.#syntax, meaning.value as ts.Expression));
    const fixed = this.#syntax.is(meaning.node, "VariableDeclaration") && this.#syntax.isConst(meaning.node);
    if (source && fixed && this.imported.has(source[0]) && this.#meaning(source[0], scope) === "file")
      return [...source, ...path.slice(1)];
    return path.length > 1 ? undefined : this.routineOf(meaning.value);
  }

  #fieldType({ members }: ts.ClassLikeDeclaration, name: string): string | undefined {
    const syntax = this.#syntax;
    for (const member of members) {
      const fields = syntax.is(member, "Constructor") ? member.parameters : [member as ts.PropertyDeclaration];
      const field = [...fields].find((item) => syntax.nameOf(item) === name);
      if (field) return madeType(syntax, field.initializer) ?? typeNameOf(syntax, field.type);
    }
    return undefined;
  }

  /** Uses a member of something that no top-level name leads to. */
  #member(kind: "method" | "getter", access: Access, { scope, owner }: Frame): Action | undefined {
    const syntax = this.#syntax;
    const receiver = syntax.unwrap(access.expression);
    const root = pathOf(syntax, receiver)?.[0];
    const meaning = root === undefined ? undefined : this.#meaning(root, scope);
    if (meaning === "global" || meaning === "file") return undefined;
    let type = madeType(syntax, receiver);
    if (syntax.is(receiver, "Identifier")) type = meaning?.type;
    else if (syntax.is(receiver, "PropertyAccessExpression") && syntax.is(receiver.expression, "ThisKeyword"))
      type = owner && this.#fieldType(owner, receiver.name.text);
    else if (syntax.is(receiver, "ThisKeyword", "SuperKeyword")) type = owner && syntax.givenName(owner);
    return { kind, name: access.name.text, type };
  }

  #add({ node, frame, likelihood, unguarded }: Use, action: Action | undefined, ceiling?: Likelihood): void {
    if (!action) return;
    if (ceiling === undefined) frame.draft.steps.push({ action, node, likelihood, unguarded });
    else frame.draft.steps.push({ action, node, likelihood: Math.min(likelihood, ceiling) as Likelihood });
  }

  /** Notes a function or a class that `value` uses as a value. One that only a global is given is left to it. */
  #keep(callee: Kept["callee"], value: ts.Node, scope: Scope): void {
    const syntax = this.#syntax;
    const taker = takerOf(syntax, value);
    const path = taker && pathOf(syntax, taker);
    const meaning = path && this.#meaning(path[0], scope);
    if (meaning === "global") return;
    const member = syntax.is(taker, "PropertyAccessExpression") ? taker.name.text : undefined;
    this.kept.push({ callee, by: meaning === "file" ? path : member });
  }

  /** A function or a class, where it is written. */
  #written({ node, frame }: Use): void {
    const syntax = this.#syntax;
    const callee = this.routineOf(node)!;
    if (!syntax.is(node, "ClassDeclaration") && isKept(syntax, node)) this.#keep(callee, node, frame.scope);
    for (const modifier of syntax.isClass(node) ? syntax.modifiers(node) : []) {
      const by = syntax.is(modifier, "Decorator") && decoratorPath(syntax, modifier);
      if (by) this.kept.push({ callee, by });
    }
  }

  /** Calls an expression, or as a `callback` has another function call it. */
  #run(use: Use, expression: ts.Expression, callback?: true): Callee | undefined {
    const syntax = this.#syntax;
    const { frame } = use;
    const node = syntax.unwrap(expression);
    const callee = this.calleeOf(node, frame.scope);
    const unknown: Action = { kind: "unknown", builds: syntax.is(use.node, "NewExpression") || undefined };
    if (callee !== undefined) {
      this.#add(use, { kind: "call", callee, callback }, callback && POSSIBLE);
    } else if (syntax.is(node, "PropertyAccessExpression")) {
      this.#add(use, this.#member("method", node, frame), callback && POSSIBLE);
    } else if (syntax.is(node, "Identifier")) {
      const meaning = this.#meaning(node.text, frame.scope);
      if (typeof meaning === "string" || (callback && !meaning.parameter && !meaning.value)) return undefined;
      const { parameter } = meaning;
      if (parameter?.of === frame.draft) frame.draft.calls.add(parameter.position);
      if (parameter?.of !== frame.draft || !isGivenByName(syntax, meaning.node)) this.#add(use, unknown);
    } else if (syntax.is(node, "ThisKeyword")) {
      const type = frame.owner && syntax.givenName(frame.owner);
      if (type && !callback) this.#add(use, { kind: "method", name: "constructor", type });
    } else if (mayBeFunction(syntax, node)) {
      this.#add(use, unknown);
      if (syntax.is(node, "ElementAccessExpression")) this.#add(use, this.#anyMethod(node, frame), GUESSED);
    }
    return callee;
  }

  /** Calls a method whose name is computed. */
  #anyMethod({ expression }: ts.ElementAccessExpression, frame: Frame): Action | undefined {
    const path = pathOf(this.#syntax, expression);
    if (path && this.#meaning(path[0], frame.scope) === "file") return { kind: "call", callee: [...path, ANY_METHOD] };
    return this.#member("method", { expression, name: { text: ANY_METHOD } }, frame);
  }

  #call(use: Use, expression: ts.Expression, args: readonly ts.Expression[] = []): void {
    const syntax = this.#syntax;
    const node = syntax.unwrap(expression);
    const member = syntax.is(node, "PropertyAccessExpression") ? node.name.text : undefined;
    const path = pathOf(syntax, node);
    if (path) this.#add(use, environmentCall(path, this.imported.get(path[0])?.specifier));
    if (member === "call" || member === "apply") this.#run(use, (node as ts.PropertyAccessExpression).expression);
    const to = this.#run(use, node);
    const name = member ?? path?.[0] ?? "";
    const atOnce = args.length > 0 && (RUNS_ARGUMENT.test(name) || (member !== undefined && CALLS_BACK.test(name)));
    args.forEach((argument, position) => {
      if (atOnce) return void this.#run(use, argument, true);
      if (MAY_RUN_ARGUMENT.test(name)) this.#run({ ...use, likelihood: GUESSED }, argument, true);
      if (to === undefined) return;
      const callee = this.calleeOf(argument, use.frame.scope);
      if (callee !== undefined || mayBeFunction(syntax, syntax.unwrap(argument)))
        this.#add(use, { kind: "pass", callee, to, position }, POSSIBLE);
    });
  }

  #read(use: Use, name: ts.Identifier): void {
    const syntax = this.#syntax;
    const meaning = this.#meaning(name.text, use.frame.scope);
    const path = [name.text];
    let node: ts.Node = name;
    const imported = meaning === "file" ? this.imported.get(name.text) : undefined;
    const isEnv = (): boolean => namesEnvironment(path, imported);
    while (syntax.is(node.parent, "PropertyAccessExpression") && !isEnv()) {
      path.push(node.parent.name.text);
      node = node.parent;
    }
    if (isEnv()) for (const action of environmentUse(syntax, node)) this.#add(use, action);
    else if (meaning === "file" && !isCallee(syntax, node)) {
      const base = syntax.is(node.parent.parent, "HeritageClause") || undefined;
      this.#add(use, { kind: "read", path: path as NamePath, base });
    }
    const bound = path.length > 1 && path[path.length - 1] === "bind";
    if (meaning === "global" || !(bound || isKept(syntax, node))) return;
    const callee = this.calleeOf(
      (bound ? (node as ts.CallExpression).expression : node) as ts.Expression,
      use.frame.scope,
    );
    if (callee !== undefined) this.#keep(callee, node, use.frame.scope);
  }

  /** Building a class builds its base, and the classes that a mixin is given. */
  #extend({ frame, likelihood }: Use, clause: ts.HeritageClause): void {
    const syntax = this.#syntax;
    const base = clause.types[0] && syntax.unwrap(clause.types[0].expression);
    const steps = this.walk.drafts.get(clause.parent)?.steps;
    if (syntax.is(base, "CallExpression")) {
      const from = pathOf(syntax, base.expression);
      steps?.push({ action: { kind: "unknown", builds: true, from }, node: base, likelihood });
    }
    for (const node of syntax.is(base, "CallExpression") ? base.arguments : base ? [base] : []) {
      const callee = this.calleeOf(node, frame.scope);
      if (callee !== undefined) steps?.push({ action: { kind: "call", callee }, node, likelihood });
    }
  }

  take(use: Use): void {
    const syntax = this.#syntax;
    const node: ts.Node = use.node;
    if (this.walk.drafts.has(node)) return this.#written(use);
    const marked = this.context.marks.get(node);
    for (const action of marked ?? []) {
      const sure = action.kind === "load" && use.likelihood === POSSIBLE && !this.context.loads[action.index].branched;
      this.#add(sure ? { ...use, likelihood: CERTAIN } : use, action);
    }
    if (syntax.is(node, "Identifier")) {
      this.#read(use, node);
    } else if (syntax.is(node, "CallExpression", "NewExpression")) {
      const required = requiredBy(syntax, node);
      const file = required && this.imported.get(requiredName(required))!.from;
      if (file) this.#add(use, { kind: "require", file }, GUESSED);
      else if (required && setsEnvironment(required)) this.#add(use, { kind: "setsEnv" });
      else this.#call(use, node.expression, node.arguments);
    } else if (syntax.is(node, "PropertyAccessExpression")) {
      if (!isCallee(syntax, node)) this.#add(use, this.#member("getter", node, use.frame));
      const bound = node.name.text === "bind" && node.expression;
      if (bound && syntax.is(bound, "PropertyAccessExpression")) this.#keep(bound.name.text, node, use.frame.scope);
    } else if (syntax.is(node, "BindingElement")) {
      const key = node.propertyName ?? node.name;
      if (syntax.is(key, "Identifier")) this.#add(use, { kind: "getter", name: key.text }, GUESSED);
    } else if (syntax.is(node, "Decorator")) {
      const from = decoratorPath(syntax, node);
      if (syntax.is(node.expression, "CallExpression")) this.#add(use, { kind: "unknown", from });
      else this.#call(use, node.expression);
      if (syntax.isClass(node.parent)) this.#add(use, { kind: "unknown", builds: true, from });
    } else if (syntax.is(node, "HeritageClause")) {
      this.#extend(use, node);
    } else if (!marked) {
      this.#call(use, (node as ts.TaggedTemplateExpression).tag);
    }
  }
}
