// Works out where the result of a function comes from. Each function and each variable is evaluated once, in terms of
// the inputs of the functions around it, and a call substitutes its arguments. The order of statements is ignored: a
// variable may hold anything that is ever assigned to it.
import type ts from "typescript";
import type { FunctionNode, Syntax } from "../../compiler/syntax";
import type { FileContext } from "../context";
import {
  declarationsAt,
  functionsAmong,
  gettersAmong,
  isProvider,
  isRequest,
  noteRead,
  platformMethod,
} from "./callees";
import { distinct, keyStep, MADE, madeOf, once, passed, reached, samePath, stepInto, substitute } from "./origins";
import type { Input, Origin, Step } from "./origins";
import { assignedTo, hasEffects, identifiersNamed, ownerOfThis, parametersOf, partsOf } from "./syntax-queries";
import { receiverFor, returnedBy, scopeOf, unconditionalStores, withWrappers, writeTo } from "./syntax-queries";

type Origins = readonly Origin[];
type Variable = ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement;
type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;

const READS_ELEMENT = new Set(["Map.get", "Array.at", "Array.find", "Array.findLast", "RelativeIndexable.at"]);
const RETURNS_ARGUMENT = new Set([
  "PromiseConstructor.resolve",
  "ObjectConstructor.assign",
  "ObjectConstructor.freeze",
]);
const ADDS_ELEMENT = new Set(["Set.add", "WeakSet.add", "Array.push", "Array.unshift"]);

function isElement(origin: Origin): boolean {
  return origin.kind === "reached" && origin.path.steps.length > 0 && typeof origin.path.steps.at(-1) !== "string";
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
    return this.#memoised(declaration, () => this.#variable(declaration, node.text));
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
    if (scope === this.factory || !origins.some(isElement)) return origins;
    // A function that marks an element as taken leases it, as a pool does. Its caller must give it back.
    const leases = named().some((node) => this.#marksAsTaken(node) && isUse(node));
    return leases ? origins.map((origin) => (isElement(origin) ? MADE : origin)) : origins;
  }

  /** Whether a use of a variable sets one of its members, or adds it to a set or an array. */
  #marksAsTaken(use: ts.Identifier): boolean {
    const syntax = this.#syntax;
    const { parent } = withWrappers(syntax, use);
    if (syntax.is(parent, "PropertyAccessExpression")) return assignedTo(syntax, parent) !== undefined;
    if (!syntax.is(parent, "CallExpression")) return false;
    return ADDS_ELEMENT.has(platformMethod(this.context, declarationsAt(this.context, parent.expression))!);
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
    const getters = gettersAmong(this.context, declarations);
    if (!getters.length) return stepInto(holder, step);
    return getters.flatMap((getter) => substitute(this.#summary(getter), getter, () => holder));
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
    if (RETURNS_ARGUMENT.has(method!)) return this.#all([first]);
    if (READS_ELEMENT.has(method!)) return stepInto(receiver(), method === "Map.get" ? this.#key(first) : null);

    const spreads = call.arguments.some((argument) => syntax.is(argument, "SpreadElement"));
    const given = (index: Input["index"]): Origins => {
      if (index === "this") return receiver();
      return spreads ? [MADE, ...passed(this.#all(call.arguments))] : this.#all([call.arguments[index]]);
    };
    // A function that never returns is a stub for its subclasses to replace.
    const functions = (syntax.isFunction(callee) ? [callee] : functionsAmong(context, declarations)).filter(
      (node) => returnedBy(syntax, node).length,
    );
    if (functions.length) return functions.flatMap((node) => substitute(this.#summary(node), node, given));

    const isValue = !syntax.is(declarations[0], "MethodDeclaration", "MethodSignature", "FunctionDeclaration");
    if (isValue && isProvider(context, callee)) return [reached("request")];
    // A method with an argument may look that up in one of the receiver's maps.
    const key = isMethod && !method && this.#key(first);
    const lookup = key ? stepInto(stepInto(receiver(), null), key) : [];
    // A function that is a value may have been bound to something.
    return [MADE, ...passed([...(isMethod ? receiver() : this.#of(callee)), ...lookup, ...this.#all(call.arguments)])];
  }

  /** The origins of what a function other than the factory returns, in terms of its own inputs. */
  #summary(node: FunctionNode): Origins {
    return this.#memoised(node, () => {
      const syntax = this.#syntax;
      if (node.asteriskToken) return [MADE];
      let origins = this.#all(returnedBy(syntax, node));
      // A function that sets a member each time and then returns it hands out nothing that was there before.
      for (const { left, right } of unconditionalStores(syntax, node)) {
        const { name } = left as ts.PropertyAccessExpression;
        const isStored = (origin: Origin): boolean =>
          origin.kind === "reached" &&
          origin.path.steps.at(-1) === name.text &&
          this.#of(left).some((target) => target.kind === "reached" && samePath(target.path, origin.path));
        origins = origins.flatMap((origin) => (isStored(origin) ? this.#of(right) : origin));
      }
      // It may have taken the element out of its collection, which the runtime can see.
      return origins.some(isElement) && hasEffects(syntax, node) ? [...origins, MADE] : origins;
    });
  }
}
