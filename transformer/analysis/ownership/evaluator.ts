// Works out where the result of a function comes from. Each function and each variable is evaluated once, in terms of
// the inputs of the functions around it, and a call substitutes its arguments. The order of statements is ignored: a
// variable may hold anything that is ever assigned to it.
import type ts from "typescript";
import type { FunctionNode, Syntax } from "../../compiler/syntax";
import type { FileContext } from "../context";
import {
  closuresAmong,
  declarationsAt,
  functionsAmong,
  gettersAmong,
  isProvider,
  isRequest,
  noteRead,
  platformMethod,
} from "./callees";
import { allImplementations, isContract, nearImplementations } from "./implementations";
import { addedTo, marksAsTaken, takenFrom } from "./leases";
import { awaitedFor, platformResult } from "./platform";
import { CAPTURED } from "./origins";
import { distinct, keyStep, MADE, madeOf, once, passed, reached, samePath, stepInto, substitute } from "./origins";
import type { Origin, Step } from "./origins";
import { hasEffects, identifiersNamed, isWithin, ownerOfThis, parametersOf, partsOf } from "./syntax-queries";
import { receiverFor, returnedBy, scopeOf, unconditionalStores, writeTo } from "./syntax-queries";

type Origins = readonly Origin[];
type Variable = ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement;
type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;

function isElement(origin: Origin): boolean {
  return origin.kind === "reached" && origin.path.steps.length > 0 && typeof origin.path.steps.at(-1) !== "string";
}

function overlap(some: Origins, others: Origins): boolean {
  return some.some((a) => a.kind === "reached" && others.some((b) => b.kind === "reached" && samePath(a.path, b.path)));
}

export class Evaluator {
  readonly #syntax: Syntax;
  readonly #known = new Map<ts.Node, () => Origins>();

  constructor(
    private readonly context: FileContext,
    private readonly factory: FunctionNode,
  ) {
    this.#syntax = context.syntax;
  }

  /** The origins of all that the factory returns. */
  result(): Origins {
    return this.#all(returnedBy(this.#syntax, this.factory));
  }

  #memoised(node: ts.Node, compute: () => Origins): Origins {
    if (!this.#known.has(node)) this.#known.set(node, once(compute));
    return this.#known.get(node)!();
  }

  #all(expressions: readonly (ts.Expression | undefined)[]): Origins {
    return distinct(expressions.flatMap((expression) => (expression ? this.#of(expression) : [])));
  }

  /** The origins of an expression. A primitive has none, and a promise has those of its value. */
  #of(expression: ts.Expression): Origins {
    const syntax = this.#syntax;
    const node = syntax.unwrap(expression);
    if (syntax.is(node, "Identifier")) return this.#identifier(node);
    if (syntax.is(node, "PropertyAccessExpression", "ElementAccessExpression")) return this.#access(node);
    if (syntax.is(node, "CallExpression")) return this.#memoised(node, () => this.#call(node));
    if (syntax.is(node, "BinaryExpression")) return this.#binary(node);
    if (syntax.is(node, "ConditionalExpression")) return this.#all([node.whenTrue, node.whenFalse]);
    if (syntax.is(node, "AwaitExpression", "SpreadElement")) return this.#of((node as ts.AwaitExpression).expression);
    if (syntax.is(node, "ThisKeyword", "SuperKeyword"))
      return [reached({ owner: ownerOfThis(syntax, node), index: "this" })];
    if (syntax.is(node, "NullKeyword", "VoidExpression", "NumericLiteral") || syntax.isString(node)) return [];
    // What a callback returns may come back from the code that it is passed to.
    return [madeOf(() => (syntax.isFunction(node) ? this.#summary(node) : this.#all(partsOf(syntax, node))))];
  }

  #binary({ left, operatorToken: operator, right }: ts.BinaryExpression): Origins {
    const syntax = this.#syntax;
    if (syntax.is(operator, "QuestionQuestionToken", "BarBarToken")) return this.#all([left, right]);
    // What `holder.pool ??= new Pool()` makes, it makes once and for the holder.
    if (syntax.is(operator, "QuestionQuestionEqualsToken", "BarBarEqualsToken")) return this.#of(left);
    return syntax.is(operator, "EqualsToken", "CommaToken", "AmpersandAmpersandToken") ? this.#of(right) : [];
  }

  #identifier(node: ts.Identifier): Origins {
    if (node.text === "undefined") return [];
    const [declaration] = declarationsAt(this.context, node);
    if (!this.#syntax.is(declaration, "VariableDeclaration", "Parameter", "BindingElement")) return [MADE];
    noteRead(this.context, declaration);
    const origins = this.#memoised(declaration, () => this.#variable(declaration, node.text));
    if (!origins.some(({ kind }) => kind === "made") || !this.#isCaptured(node, declaration)) return origins;
    const kept = reached({ owner: scopeOf(this.#syntax, declaration), index: "locals" });
    return origins.flatMap((origin) => (origin.kind === "made" ? [kept, ...passed([origin])] : origin));
  }

  /** Whether a function that the factory calls finds in a variable what was there before that call. */
  #isCaptured(use: ts.Identifier, declaration: Variable): boolean {
    const syntax = this.#syntax;
    const user = scopeOf(syntax, use);
    if (user === scopeOf(syntax, declaration) || !syntax.isFunction(user) || isWithin(use, this.factory)) return false;
    return !unconditionalStores(syntax, user).some(
      ({ left, right }) =>
        syntax.is(left, "Identifier") && left.text === use.text && !identifiersNamed(syntax, right, use.text).length,
    );
  }

  #variable(declaration: Variable, spelled: string): Origins {
    const syntax = this.#syntax;
    const scope = scopeOf(syntax, declaration);
    const isConstant = syntax.is(declaration, "VariableDeclaration") && syntax.isConst(declaration);
    const named = (): ts.Identifier[] => identifiersNamed(syntax, scope, syntax.nameOf(declaration) ?? spelled);
    const isUse = (node: ts.Identifier): boolean => declarationsAt(this.context, node)[0] === declaration;
    const written = (isConstant ? [] : named()).flatMap((node) => {
      const write = writeTo(syntax, node);
      return write && isUse(node) ? write.steps.reduce(stepInto, this.#of(write.source)) : [];
    });
    const origins = [...this.#initial(declaration), ...written];
    const source = declaration.initializer && takenFrom(this.context, declaration.initializer);
    if (!source && (scope === this.factory || !origins.some(isElement))) return origins;
    const uses = named().filter(isUse);
    const targets = uses.flatMap((use) => addedTo(this.context, use) ?? []);
    const collections = this.#all(targets);
    // A function that marks an element as taken leases it, as a pool does. Its caller must give it back.
    const isMarked = uses.some((use) => marksAsTaken(syntax, use, scope));
    // What is put back where it was taken from has only changed its place in the queue.
    if (source && !isMarked && overlap(this.#of(source), collections)) return stepInto(this.#of(source), null);
    const movesOut = (origin: Origin): boolean => targets.length > 0 && !overlap(stepInto(collections, null), [origin]);
    return origins.map((origin) => (isElement(origin) && (isMarked || movesOut(origin)) ? MADE : origin));
  }

  /** What a variable holds before anything is assigned to it. */
  #initial(declaration: Variable): Origins {
    const syntax = this.#syntax;
    const own = this.#all([declaration.initializer]);
    if (syntax.is(declaration, "BindingElement")) return [...this.#destructured(declaration), ...own];
    if (syntax.is(declaration, "Parameter")) {
      const owner = declaration.parent as FunctionNode;
      if (declaration.dotDotDotToken && owner !== this.factory) return [MADE];
      const index = parametersOf(syntax, owner).indexOf(declaration);
      // A method may call its callback with anything that its receiver holds.
      const handed = owner === this.factory ? [] : passed(this.#all([receiverFor(syntax, owner)]));
      if (!declaration.dotDotDotToken) return [reached({ owner, index }), ...handed, ...own];
      return [madeOf(() => [reached({ owner, index })])];
    }
    const loop = declaration.parent.parent;
    if (syntax.is(loop, "ForOfStatement")) return stepInto(this.#of((loop as ts.ForOfStatement).expression), null);
    return declaration.getSourceFile().isDeclarationFile ? [MADE] : own;
  }

  #destructured(element: ts.BindingElement): Origins {
    const { syntax, compiler } = this.context;
    const pattern = element.parent;
    const awaited = element.dotDotDotToken ? undefined : awaitedFor(this.context, element);
    if (awaited) return this.#of(awaited);
    const whole = this.#memoised(pattern.parent, () => this.#initial(pattern.parent));
    if (element.dotDotDotToken) return [madeOf(() => whole)];
    const key = element.propertyName ?? element.name;
    const hasName =
      syntax.is(pattern, "ObjectBindingPattern") && (syntax.is(key, "Identifier") || syntax.isString(key));
    if (!hasName) return stepInto(whole, null);
    const property = compiler.properties(compiler.typeAt(pattern)).find(({ name }) => name === key.text);
    return this.#member(whole, key.text, property ? compiler.declarationsOf(property.symbol) : []);
  }

  #access(node: Access): Origins {
    const step = this.#syntax.is(node, "PropertyAccessExpression")
      ? node.name.text
      : this.#key(node.argumentExpression);
    return this.#member(this.#of(node.expression), step, declarationsAt(this.context, node));
  }

  #key(key: ts.Expression | undefined): Step {
    const node = key && this.#syntax.unwrap(key);
    return this.#syntax.isString(node) ? node.text : keyStep(this.#all([node]));
  }

  #member(holder: Origins, step: Step, declarations: readonly ts.Declaration[]): Origins {
    const { context } = this;
    const [member] = declarations;
    const own = gettersAmong(context, declarations);
    const hasOthers = gettersAmong(context, nearImplementations(context, member)).length > 0;
    const others = hasOthers ? allImplementations(context, member) : [];
    const getters = [...own, ...gettersAmong(context, others)];
    if (!getters.length) return stepInto(holder, step);
    const got = getters.flatMap((getter) => this.#invoke(getter, (index) => (index === "this" ? holder : [])));
    if (!hasOthers) return got;
    const isField = (node: ts.Declaration): boolean => !this.#syntax.is(node, "GetAccessor", "SetAccessor");
    const mayBeField = others.some(isField) || (!own.length && !isContract(context, member));
    return [...got, ...(mayBeField ? stepInto(holder, step) : [MADE, ...passed(holder)])];
  }

  /** The origins of what a function returns for some inputs. What a method has closed over is its receiver's. */
  #invoke(node: FunctionNode, given: (index: number | "this") => Origins): Origins {
    const origins = this.#summary(node).map((origin): Origin => {
      if (origin.kind !== "reached" || origin.path.root === "request") return origin;
      const { owner, index } = origin.path.root;
      const isOuter = owner !== node && (index === "locals" || (index !== "this" && isWithin(node, owner)));
      if (!isOuter || isWithin(owner, this.factory) || !given("this").some(({ kind }) => kind === "reached"))
        return origin;
      return {
        kind: "reached",
        path: { root: { owner: node, index: "this" }, steps: [CAPTURED, ...origin.path.steps] },
      };
    });
    return substitute(origins, node, (index) => (index === "locals" ? [MADE] : given(index)));
  }

  /** The origins of what a callback returns when it is given `inputs`. */
  #callBack(callback: ts.Expression, inputs: readonly Origins[]): Origins {
    const node = this.#syntax.unwrap(callback);
    const functions = this.#syntax.isFunction(node)
      ? [node]
      : functionsAmong(this.context, declarationsAt(this.context, node));
    if (!functions.length) return [MADE, ...passed([...this.#of(node), ...inputs.flat()])];
    return functions.flatMap((each) => this.#invoke(each, (index) => (index === "this" ? [] : (inputs[index] ?? []))));
  }

  #call(call: ts.CallExpression): Origins {
    const { context } = this;
    const syntax = this.#syntax;
    const callee = syntax.unwrap(call.expression);
    const declarations = declarationsAt(context, callee);
    if (isRequest(context, callee, declarations)) return [reached("request")];

    const isMethod = syntax.is(callee, "PropertyAccessExpression", "ElementAccessExpression");
    const receiver = (): Origins => (isMethod ? this.#of(callee.expression) : []);
    const [first] = call.arguments;
    const method = platformMethod(context, declarations);
    const known =
      method &&
      platformResult(syntax, method, call, {
        receiver,
        of: (node) => this.#all([node]),
        key: (node) => this.#key(node),
        callBack: (node, inputs) => this.#callBack(node, inputs),
      });
    if (known) return known;

    const spreads = call.arguments.some((argument) => syntax.is(argument, "SpreadElement"));
    const given = (index: number | "this"): Origins => {
      if (index === "this") return receiver();
      return spreads ? [MADE, ...passed(this.#all(call.arguments))] : this.#all([call.arguments[index]]);
    };
    // A function that never returns is a stub for its subclasses to replace.
    const returning = (nodes: FunctionNode[]): FunctionNode[] =>
      nodes.filter((node) => returnedBy(syntax, node).length);
    const functions = returning(syntax.isFunction(callee) ? [callee] : functionsAmong(context, declarations));
    const [member] = declarations;
    const isStub =
      !functions.length && syntax.is(member, "MethodDeclaration") && !member.getSourceFile().isDeclarationFile;
    const isOpen = isStub || (member && isContract(context, member));
    const others = isOpen ? allImplementations(context, member) : nearImplementations(context, member);
    const possible = returning([
      ...functionsAmong(context, others),
      ...closuresAmong(context, [...declarations, ...others]),
    ]);
    const seen = [...functions, ...possible].flatMap((node) => this.#invoke(node, given));
    if (functions.length) return seen;

    const isValue = !syntax.is(declarations[0], "MethodDeclaration", "MethodSignature", "FunctionDeclaration");
    if (isValue && isProvider(context, callee)) return [reached("request")];
    // A method with an argument may look that up in one of the receiver's maps.
    const key = isMethod && !method && this.#key(first);
    const lookup = key ? stepInto(stepInto(receiver(), null), key) : [];
    // A function that is a value may have been bound to something.
    const inputs = [...(isMethod ? receiver() : this.#of(callee)), ...lookup, ...this.#all(call.arguments)];
    // Code that the project does not have may run in the place of all that was seen.
    return [...seen, MADE, ...passed(inputs)];
  }

  /** The origins of what a function other than the factory returns, in terms of its own inputs. */
  #summary(node: FunctionNode): Origins {
    return this.#memoised(node, () => {
      const syntax = this.#syntax;
      if (node.asteriskToken) return [MADE];
      let origins = this.#all(returnedBy(syntax, node));
      // A function that sets a member each time and then returns it hands out nothing that was there before.
      for (const { left, right } of unconditionalStores(syntax, node)) {
        if (!syntax.is(left, "PropertyAccessExpression")) continue;
        const { name } = left;
        const isStored = (origin: Origin): boolean =>
          origin.kind === "reached" && origin.path.steps.at(-1) === name.text && overlap(this.#of(left), [origin]);
        origins = origins.flatMap((origin) => (isStored(origin) ? this.#of(right) : origin));
      }
      // It may have taken the element out of its collection, which the runtime can see.
      return origins.some(isElement) && hasEffects(syntax, node) ? [...origins, MADE] : origins;
    });
  }
}
