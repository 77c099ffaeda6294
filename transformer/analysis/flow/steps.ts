// Turns each use that the walk has found into steps of the function that holds it.
import type ts from "typescript";
import type { Syntax } from "../../compiler/syntax";
import type { Action, Escape, Step, ValueRef } from "../../model/flow";
import { Doubt } from "../../model/flow/doubts";
import type { Doubts } from "../../model/flow/doubts";
import type { FlowInput } from "./input";
import { DATA } from "./values";
import type { Values } from "./values";
import type { Body, Use } from "./walk";

export interface PlacedStep {
  readonly step: Step;
  readonly node: ts.Node;
}

/** The members that the language calls with no call that names them. Those with a computed name may be iterators. */
const CONVERSIONS = new Set(["toString", "toJSON", "valueOf", "then"]);

/** The syntax that holds a value as a part of a larger one. */
const HOLDERS = [
  "ArrayLiteralExpression",
  "ObjectLiteralExpression",
  "PropertyAssignment",
  "ShorthandPropertyAssignment",
] as const;

function doubtsOf({ node, guard, place }: Use): Doubts {
  const conditional = guard === "branch" || guard === "return" || place.caught || place.parameter;
  // A module is still being evaluated after an `await` of its own top level.
  const later = node.end > place.exits.await && place.body.place;
  return (
    (conditional ? Doubt.Conditional : 0) |
    (later ? Doubt.Later : 0) |
    (place.suspended ? Doubt.Conditional | Doubt.Detached | Doubt.Later : 0)
  );
}

export class Steps {
  readonly byBody = new Map<Body, PlacedStep[]>();
  readonly escapes: Escape[] = [];
  readonly slots = new Set<string>();
  /** The reads and the escapes that have been noted. A second one of the same kind adds nothing. */
  readonly #noted = new Set<string>();
  readonly #syntax: Syntax;

  constructor(
    private readonly input: FlowInput,
    private readonly values: Values,
  ) {
    this.#syntax = input.syntax;
  }

  add(body: Body, node: ts.Node, action: Action, doubts: Doubts): void {
    const placed = { step: { ...action, doubts }, node };
    if (!this.byBody.get(body)?.push(placed)) this.byBody.set(body, [placed]);
  }

  #isNew(key: string): boolean {
    return !this.#noted.has(key) && Boolean(this.#noted.add(key));
  }

  #read(use: Use, value: ValueRef): void {
    const { kind } = this.values.table[value];
    const { body } = use.place;
    const doubts = doubtsOf(use);
    if ((kind === "variable" || kind === "member") && this.#isNew(`read ${body.index} ${value} ${doubts}`))
      this.add(body, use.node, { kind: "read", value }, doubts);
  }

  /** The call that is given a value, and whose result is dropped or only has more methods called on it. */
  #takerOf(value: ts.Node): ts.CallExpression | undefined {
    const syntax = this.#syntax;
    let call: ts.CallExpression | undefined;
    for (let node = value; !syntax.is(node.parent, "ExpressionStatement"); node = node.parent) {
      const { parent } = node;
      const passesOn =
        syntax.is(parent, ...HOLDERS, "AwaitExpression", "PropertyAccessExpression", "CallExpression") ||
        syntax.isWrapper(parent);
      if (!passesOn) return undefined;
      if (syntax.is(parent, "CallExpression") && parent.expression !== node) call = parent;
    }
    return call;
  }

  /** The object to whose member a value is assigned, or whose method is given it. */
  #receiverOf(value: ts.Node): ts.Node | undefined {
    const syntax = this.#syntax;
    let node = syntax.outermost(value);
    while (syntax.is(node.parent, ...HOLDERS)) node = syntax.outermost(node.parent);
    const { parent } = node;
    const member = syntax.is(parent, "CallExpression") ? parent.expression : syntax.isAssignment(parent) && parent.left;
    if (!member || member === node) return undefined;
    return syntax.is(member, "PropertyAccessExpression", "ElementAccessExpression") ? member.expression : undefined;
  }

  #escape({ node, place }: Use, value: ValueRef, taker = this.#takerOf(node)?.expression): void {
    let root = this.values.table[value];
    while (root.kind === "member" || root.kind === "typed") root = this.values.table[root.of];
    if (["unknown", "data", "global", "parameter", "object", "array"].includes(root.kind)) return;
    const to = taker && this.values.of(taker, place);
    const within = place.body.place && place.body.index;
    const receiver = this.#receiverOf(node);
    const into = receiver && this.values.of(receiver, place);
    if (this.#isNew(`escape ${within} ${value} ${to} ${into}`)) this.escapes.push({ value, to, into, within });
  }

  /** Whether the value of an expression is known by a name, so that a call of that name shows what runs. */
  #isNamed(node: ts.Node, { place }: Use): boolean {
    const syntax = this.#syntax;
    const { parent } = node;
    if (syntax.is(parent, "VariableDeclaration"))
      return syntax.is(parent.name, "Identifier") && !place.scope.find(parent.name.text)?.reassigned;
    if (syntax.is(parent, "BinaryExpression")) return syntax.is(parent.operatorToken, "InstanceOfKeyword");
    return syntax.is(parent, "ExportAssignment", "ExportSpecifier", "TypeOfExpression", "ClassDeclaration");
  }

  /** A name, a member, or a function or a class that is written in place. */
  #expression(use: Use): void {
    const syntax = this.#syntax;
    const node = syntax.outermost(use.node);
    const parent = node.parent as ts.Node & Partial<Pick<ts.CallExpression, "expression">>;
    const value = this.values.of(use.node, use.place);
    if (parent.expression === node && syntax.is(parent, "ElementAccessExpression")) this.#escape(use, value);
    // The step of the whole member or call stands for its parts.
    if (parent.expression === node && (syntax.isChainLink(parent) || syntax.is(parent, "NewExpression", "Decorator")))
      return;
    if (syntax.is(parent, "ExpressionWithTypeArguments") && syntax.is(parent.parent, "HeritageClause")) return;
    if ((syntax.isAssignment(parent) && parent.left === node) || syntax.is(parent, "DeleteExpression"))
      return this.add(use.place.body, parent, { kind: "write", value }, doubtsOf(use));
    const destructured = syntax.is(parent, "VariableDeclaration") && syntax.is(parent.name, "ObjectBindingPattern");
    if (!destructured) this.#read(use, value);
    if (!this.#isNamed(node, use)) this.#escape(use, value);
  }

  #call(use: Use, expression: ts.Expression, args: readonly ts.Node[] = []): void {
    const syntax = this.#syntax;
    const { node, place } = use;
    const { parent } = syntax.outermost(node);
    const builds = syntax.is(node, "NewExpression") || syntax.is(expression, "SuperKeyword");
    const base = syntax.is(expression, "SuperKeyword") && place.self;
    const callee = (base && this.values.baseOf(base.body.node, base.body.place!)) || this.values.of(expression, place);
    const action = {
      kind: "call",
      callee,
      args: args.map((argument) => this.values.of(argument, place)),
      builds: builds || undefined,
      spreads: args.some((argument) => syntax.is(argument, "SpreadElement")) || undefined,
      waits: syntax.is(parent, "AwaitExpression", "ReturnStatement", "ArrowFunction") || undefined,
    } as const;
    this.add(place.body, node, action, doubtsOf(use));
    const called = this.values.table[callee];
    if (called.kind === "member" && called.name === "bind") this.#escape(use, called.of);
  }

  #decorator(use: Use, { parent, expression }: ts.Decorator): void {
    const syntax = this.#syntax;
    const { bodies } = this.input.walk;
    const own = bodies.get(parent);
    this.#call(use, expression, own ? [parent] : []);
    if (syntax.isClass(parent)) this.#escape(use, this.values.of(parent, use.place), expression);
    // A wrapper runs with what it wraps. An initializer runs with the construction, or a static one with the class.
    const isStatic = syntax.hasModifier(parent, "StaticKeyword");
    const initializes = isStatic ? !own && use.place.body : syntax.isClass(parent.parent) && bodies.get(parent.parent);
    const action = { kind: "decorated", decorator: this.values.of(expression, use.place) } as const;
    for (const body of [own, initializes]) if (body) this.add(body, use.node, action, Doubt.Guessed);
  }

  #class(use: Use, node: ts.ClassLikeDeclaration): void {
    const syntax = this.#syntax;
    const { bodies } = this.input.walk;
    const [heritage] = syntax.heritage(node, "ExtendsKeyword");
    const base = this.values.baseOf(node, use.place);
    if (base !== undefined) {
      this.add(use.place.body, heritage, { kind: "read", value: base, base: true }, doubtsOf(use));
      if (!node.members.some((member) => syntax.is(member, "Constructor")))
        this.add(bodies.get(node)!, heritage, { kind: "call", callee: base, args: [], builds: true, spreads: true }, 0);
    }
    for (const member of node.members) {
      const implicit = syntax.is(member.name, "ComputedPropertyName") || CONVERSIONS.has(syntax.nameOf(member) ?? "");
      const body = implicit && bodies.get(member);
      if (body)
        this.add(
          bodies.get(node)!,
          member,
          { kind: "call", callee: this.values.function(body), args: [] },
          Doubt.Guessed,
        );
    }
    if (syntax.is(node, "ClassExpression")) this.#expression(use);
  }

  /** Notes that a property may hold a function which is written elsewhere. */
  #store({ place }: Use, name: string | undefined, value: ts.Node | undefined): void {
    const written = value && this.#syntax.unwrap(value as ts.Expression);
    if (name === undefined || (written && this.values.of(written, place) === DATA)) return;
    const isMethod = this.#syntax.isFunction(written) && !this.#syntax.isAssignment(value!.parent);
    if (!isMethod) this.slots.add(name);
  }

  #marker(use: Use): boolean {
    const mark = this.input.markOf(use.node);
    for (const action of mark?.actions ?? []) {
      if (action.kind === "declare" && this.input.declarations[action.index].topLevel) continue;
      // The code that goes on after a `try` has been through its load.
      const doubts =
        action.kind === "load" ? doubtsOf({ ...use, place: { ...use.place, caught: false } }) : doubtsOf(use);
      this.add(use.place.body, use.node, action, doubts);
    }
    return mark !== undefined;
  }

  take(use: Use): void {
    const syntax = this.#syntax;
    const { place } = use;
    const node: ts.Node = use.node;
    if (syntax.is(node, "Identifier", "PropertyAccessExpression", "ElementAccessExpression"))
      return this.#expression(use);
    const marked = this.#marker(use);
    if (syntax.is(node, "CallExpression")) {
      const specifier = syntax.calledImport(node);
      if (specifier)
        this.add(place.body, node, { kind: "evaluate", module: this.values.module(specifier) }, doubtsOf(use));
      else this.#call(use, node.expression, node.arguments);
      // Its value is worked out now, so that a long chain of calls needs no recursion.
      this.values.of(node, place);
    } else if (syntax.is(node, "NewExpression")) {
      this.#call(use, node.expression, node.arguments);
    } else if (syntax.is(node, "TaggedTemplateExpression")) {
      this.#call(use, (node as ts.TaggedTemplateExpression).tag);
    } else if (syntax.is(node, "Decorator")) {
      if (!marked) this.#decorator(use, node);
    } else if (syntax.is(node, "BindingElement")) {
      this.#read(use, this.values.ofElement(node, place));
    } else if (syntax.is(node, "BinaryExpression")) {
      if (syntax.is(node.left, "PropertyAccessExpression")) this.#store(use, node.left.name.text, node.right);
    } else if (syntax.is(node, "PropertyAssignment", "PropertyDeclaration")) {
      if (node.initializer) this.#store(use, syntax.nameOf(node), node.initializer);
    } else if (syntax.is(node, "ShorthandPropertyAssignment", "Parameter")) {
      if (!syntax.is(node, "Parameter") || syntax.modifiers(node).length)
        this.#store(use, syntax.nameOf(node), undefined);
    } else if (syntax.isClass(node)) {
      this.#class(use, node);
    } else {
      this.#expression(use);
    }
  }
}
