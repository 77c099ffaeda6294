// The one pass over a file's syntax. It finds the functions, the scopes and the expressions that do something, each with
// the conditions under which it runs. It asks the checker nothing.
import type ts from "typescript";
import type { ClassNode, FunctionNode, Syntax } from "../../compiler/syntax";
import { isErased, isUse } from "./erased";
import { Scope } from "./scopes";

/** The top level of the file, a function, or the construction of a class. */
export interface Body {
  readonly node: ts.Node;
  /** Its index in `Walk.bodies`. That of the top level is -1. */
  readonly index: number;
  /** Where it is written. */
  readonly place?: Place;
  /** What its `return` statements give. */
  readonly results: { readonly node: ts.Node; readonly place: Place }[];
}

/** Where the first `return`, `throw` and `await` of a piece of code end. */
class Exits {
  return = Infinity;
  throw = Infinity;
  await = Infinity;
}

/** What surrounds a node. */
export interface Place {
  readonly body: Body;
  readonly scope: Scope<Place>;
  readonly exits: Exits;
  /** The class of `this`. */
  readonly self?: { readonly body: Body; readonly static: boolean };
  /** A condition decides whether it runs. */
  readonly branch?: boolean;
  readonly loop?: boolean;
  /** A `catch` of its own function gets what it throws. */
  readonly caught?: boolean;
  /** It is in a generator, which waits for the first `next()`. */
  readonly suspended?: boolean;
  /** It is part of this parameter, and so of its default value. */
  readonly parameter?: ts.ParameterDeclaration;
}

/** What may keep code from running when its function does, from the least to the most. */
export type Guard = "none" | "throw" | "return" | "branch";

/** A node that does something, or whose value is used. */
export interface Use {
  readonly node: ts.Node;
  readonly place: Place;
  readonly guard: Guard;
}

export class Walk {
  readonly top: Place;
  /** By function or class, in source order. */
  readonly bodies = new Map<ts.Node, Body>();
  /** In source order. */
  readonly uses = new Map<ts.Node, Use>();
  readonly calls: (ts.CallExpression | ts.Decorator)[] = [];
  readonly functions: FunctionNode[] = [];
  /** How often each name is used as a value. */
  readonly valueUses = new Map<string, number>();
  /** The variables that may be another name for something imported. */
  readonly aliases = new Set<string>();
  readonly #nodes: ts.Node[] = [];
  readonly #places: Place[] = [];

  /** `runsLater` accepts the statements of a component's script, which run each time that the component is made. */
  constructor(
    private readonly syntax: Syntax,
    file: ts.SourceFile,
    runsLater?: (statement: ts.Node) => boolean,
  ) {
    const top: Place = { body: { node: file, index: -1, results: [] }, scope: new Scope(), exits: new Exits() };
    this.top = top;
    const component = runsLater && file.statements.some(runsLater) ? this.#enter(this.#body(file, top), top) : top;
    this.#descend(file, top, (statement) => (runsLater?.(statement) ? component : top));
    for (let node = this.#nodes.pop(); node; node = this.#nodes.pop()) this.#visit(node, this.#places.pop()!);
  }

  /** Visits the children of a node next. There is no recursion, so depth is no limit. */
  #descend(node: ts.Node, place: Place, placeOf?: (child: ts.Node) => Place): void {
    const children: ts.Node[] = [];
    node.forEachChild((child) => void children.push(child));
    for (let at = children.length - 1; at >= 0; at--) {
      this.#nodes.push(children[at]);
      this.#places.push(placeOf ? placeOf(children[at]) : place);
    }
  }

  /** Visits the children that start at `position` or later with `change`. */
  #descendFrom(node: ts.Node, place: Place, position: number, change: Partial<Place>): void {
    const changed = { ...place, ...change };
    this.#descend(node, place, (child) => (child.pos >= position ? changed : place));
  }

  #use(node: ts.Node, place: Place): void {
    const { branch, exits } = place;
    const { pos } = node;
    const guard = branch ? "branch" : pos >= exits.return ? "return" : pos >= exits.throw ? "throw" : "none";
    this.uses.set(node, { node, place, guard });
  }

  #body(node: ts.Node, place: Place): Body {
    const body = { node, index: this.bodies.size, place, results: [] };
    this.bodies.set(node, body);
    return body;
  }

  #enter(body: Body, { scope }: Place, self?: Place["self"]): Place {
    return { body, scope, exits: new Exits(), self };
  }

  #selfOf(member: ts.Node): Place["self"] {
    const body = this.syntax.isClass(member.parent) ? this.bodies.get(member.parent) : undefined;
    return body && { body, static: this.syntax.hasModifier(member, "StaticKeyword") };
  }

  #visitFunction(node: FunctionNode, place: Place): void {
    const { syntax } = this;
    if (!node.body) return;
    if (!syntax.is(node, "GetAccessor")) this.functions.push(node);
    const self = syntax.is(node, "ArrowFunction") ? place.self : this.#selfOf(node);
    const body = syntax.is(node, "Constructor") ? self!.body : this.#body(node, place);
    if (syntax.is(node, "FunctionDeclaration")) place.scope.bind(node.name?.text ?? "default", { node, place });
    else if (!syntax.isClass(node.parent)) this.#use(node, place);
    const inner = this.#enter(body, { ...place, scope: new Scope(place.scope) }, self);
    if (!syntax.is(node.body, "Block")) body.results.push({ node: node.body, place: inner });
    // The decorators and the name of a member are evaluated where the member is written.
    this.#descend(node, place, (child) => {
      if (child === node.body) return node.asteriskToken ? { ...inner, suspended: true } : inner;
      return syntax.is(child, "Parameter") ? { ...inner, parameter: child } : place;
    });
  }

  #visitClass(node: ClassNode, place: Place): void {
    if (this.syntax.hasModifier(node, "DeclareKeyword")) return;
    if (this.syntax.is(node, "ClassDeclaration")) place.scope.bind(node.name?.text ?? "default", { node, place });
    const body = this.#body(node, place);
    this.#use(node, place);
    this.#descendFrom(node, place, node.members.pos, { self: { body, static: true } });
  }

  #visitVariable(node: ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement, place: Place): void {
    const { syntax } = this;
    const { name, initializer } = node;
    // To TypeScript 7, the hole of `[, second]` is an element with no name.
    if (!name) return;
    const isElement = syntax.is(node, "BindingElement");
    if (syntax.is(name, "Identifier")) {
      place.scope.bind(name.text, { node, place });
      const value = initializer && syntax.unwrap(initializer);
      if (isElement || syntax.is(value, "Identifier", "PropertyAccessExpression", "ElementAccessExpression"))
        this.aliases.add(name.text);
    }
    if (!syntax.is(node, "VariableDeclaration")) this.#use(node, place);
    if (isElement) this.#descendFrom(node, place, name.end, { branch: true });
    // The decorators of a parameter are evaluated with its class.
    else this.#descend(node, place, (child) => (syntax.is(child, "Decorator") ? (place.body.place ?? place) : place));
  }

  #visitBinary(node: ts.BinaryExpression, place: Place): void {
    const { syntax } = this;
    const { operatorToken } = node;
    if (syntax.isAssignment(node)) this.#use(node, place);
    const skips =
      syntax.is(operatorToken, "AmpersandAmpersandToken", "BarBarToken", "QuestionQuestionToken") ||
      syntax.is(operatorToken, "AmpersandAmpersandEqualsToken", "BarBarEqualsToken", "QuestionQuestionEqualsToken");
    if (skips) this.#descendFrom(node, place, operatorToken.end, { branch: true });
    else this.#descend(node, place);
  }

  /** In `a?.b(c)`, neither the call nor `c` is evaluated if `a` is absent. */
  #visitChain(node: ts.CallExpression | ts.ElementAccessExpression, place: Place): void {
    let link: ts.Node & Partial<Pick<ts.CallExpression, "expression" | "questionDotToken">> = node;
    while (!link.questionDotToken && this.syntax.isChainLink(link.expression)) link = link.expression;
    const own = link.questionDotToken ? { ...place, branch: true } : place;
    this.#use(node, own);
    this.#descend(node, place, (child) => (child === node.expression ? place : own));
  }

  #visitLoop(node: ts.ForOfStatement, outer: Place): void {
    const place = { ...outer, scope: new Scope(outer.scope) };
    const repeated = { ...place, branch: true, loop: true };
    if (node.awaitModifier) place.exits.await = Math.min(place.exits.await, node.expression.end);
    const start = node.initializer && (node.expression ?? node.initializer);
    this.#descend(node, place, (child) => (child === start ? place : repeated));
  }

  #visitTry(node: ts.TryStatement, place: Place): void {
    this.#descend(node, place, (child) => {
      if (child === node.catchClause) return { ...place, branch: true };
      return child === node.tryBlock && node.catchClause ? { ...place, caught: true } : place;
    });
  }

  #visit(node: ts.Node, place: Place): void {
    const { syntax } = this;
    const { kinds } = syntax;
    const { exits } = place;
    switch (node.kind) {
      case kinds.Identifier: {
        if (!isUse(syntax, node as ts.Identifier)) return;
        const { text } = node as ts.Identifier;
        this.valueUses.set(text, (this.valueUses.get(text) ?? 0) + 1);
        return this.#use(node, place);
      }
      case kinds.PropertyAccessExpression:
        this.#use(node, place);
        this.#nodes.push((node as ts.PropertyAccessExpression).expression);
        return void this.#places.push(place);
      case kinds.CallExpression:
        this.calls.push(node as ts.CallExpression);
        return this.#visitChain(node as ts.CallExpression, place);
      case kinds.ElementAccessExpression:
        return this.#visitChain(node as ts.ElementAccessExpression, place);
      case kinds.Decorator:
        this.calls.push(node as ts.Decorator);
        this.#use(node, place);
        break;
      case kinds.NewExpression:
      case kinds.TaggedTemplateExpression:
      case kinds.PropertyAssignment:
      case kinds.ShorthandPropertyAssignment:
        this.#use(node, place);
        break;
      case kinds.VariableDeclaration:
      case kinds.Parameter:
      case kinds.BindingElement:
        return this.#visitVariable(node as ts.VariableDeclaration, place);
      case kinds.ArrowFunction:
      case kinds.FunctionExpression:
      case kinds.FunctionDeclaration:
      case kinds.MethodDeclaration:
      case kinds.Constructor:
      case kinds.GetAccessor:
      case kinds.SetAccessor:
        return this.#visitFunction(node as FunctionNode, place);
      case kinds.ClassDeclaration:
      case kinds.ClassExpression:
        return this.#visitClass(node as ClassNode, place);
      case kinds.PropertyDeclaration: {
        const self = this.#selfOf(node)!;
        const { initializer } = node as ts.PropertyDeclaration;
        const inner = self.static ? place : this.#enter(self.body, place, self);
        this.#use(node, inner);
        return this.#descend(node, place, (child) => (child === initializer ? inner : place));
      }
      case kinds.ExportAssignment:
        place.scope.bind("default", { node, place });
        break;
      case kinds.EnumDeclaration:
      case kinds.ModuleDeclaration:
        if (syntax.hasModifier(node, "DeclareKeyword") || syntax.hasModifier(node, "ConstKeyword")) break;
        if (!place.scope.has(syntax.nameOf(node)!)) place.scope.bind(syntax.nameOf(node)!, { node, place });
        break;
      case kinds.Block:
      case kinds.ModuleBlock:
      case kinds.CatchClause:
      case kinds.CaseBlock:
        return this.#descend(node, { ...place, scope: new Scope(place.scope) });
      case kinds.ForStatement:
      case kinds.ForInStatement:
      case kinds.ForOfStatement:
      case kinds.WhileStatement:
      case kinds.DoStatement:
        return this.#visitLoop(node as ts.ForOfStatement, place);
      case kinds.IfStatement:
      case kinds.SwitchStatement:
        return this.#descendFrom(node, place, (node as ts.IfStatement).expression.end, { branch: true });
      case kinds.ConditionalExpression:
        return this.#descendFrom(node, place, (node as ts.ConditionalExpression).condition.end, { branch: true });
      // A `break` may leave it. The other statements that `break` and `continue` can leave are branches already.
      case kinds.LabeledStatement:
        return this.#descendFrom(node, place, (node as ts.LabeledStatement).label.end, { branch: true });
      case kinds.BinaryExpression:
        return this.#visitBinary(node as ts.BinaryExpression, place);
      case kinds.TryStatement:
        return this.#visitTry(node as ts.TryStatement, place);
      case kinds.ReturnStatement: {
        const { expression } = node as ts.ReturnStatement;
        if (expression) place.body.results.push({ node: expression, place });
        exits.return = Math.min(exits.return, node.end);
        break;
      }
      case kinds.ThrowStatement:
        exits.throw = Math.min(exits.throw, node.end);
        break;
      case kinds.AwaitExpression:
        exits.await = Math.min(exits.await, node.end);
        break;
    }
    if (node.kind > kinds.LastToken && !isErased(syntax, node)) this.#descend(node, place);
  }
}
