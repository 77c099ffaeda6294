// Follows a value back through variables, properties, parameters and returns, to the expressions that make it.
import type TS from "typescript";
import { ts } from "../project/compiler";
import type { References } from "./references";
import { isAssigned, isFunction, returnedBy, unwrapped, wrapped } from "./syntax";

export class Origins {
  readonly #known = new Map<TS.Node, readonly TS.Node[]>();

  constructor(private readonly references: References) {}

  /**
   * Where the value of an expression may come from. An origin is an expression that makes a value, the declaration of
   * a class or a function, or a declaration that cannot be followed, such as a parameter with an unknown caller.
   */
  of(expression: TS.Node): readonly TS.Node[] {
    if (!this.#known.has(expression)) {
      const reached = new Set([expression]);
      const origins = new Set<TS.Node>();
      for (const node of reached) {
        for (const step of this.#stepsFrom(node)) (step === node ? origins : reached).add(step);
      }
      this.#known.set(expression, [...origins]);
    }
    return this.#known.get(expression)!;
  }

  /** The one origin of an expression that has the same value whenever it runs. */
  constant(expression: TS.Node): TS.Node | undefined {
    const seen = new Set<TS.Node>();
    for (let node = expression; !seen.has(node) && !ts.isParameter(node);) {
      seen.add(node);
      const steps = ts.isCallExpression(node) ? [node] : this.#stepsFrom(node);
      if (steps.length !== 1) return undefined;
      if (steps[0] === node) return node;
      node = steps[0];
    }
    return undefined;
  }

  /** The string, number or boolean that an expression always has. */
  literal(expression: TS.Expression): string | number | boolean | undefined {
    const node = this.constant(expression);
    if (node && ts.isTemplateExpression(node)) {
      const parts = node.templateSpans.flatMap((span) => [this.literal(span.expression), span.literal.text]);
      return parts.includes(undefined) ? undefined : node.head.text + parts.join("");
    }
    if (node && ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken) {
      const [left, right] = [this.literal(node.left), this.literal(node.right)];
      return typeof left === "string" && right !== undefined ? left + right : undefined;
    }
    if (node?.kind === ts.SyntaxKind.TrueKeyword) return true;
    if (node?.kind === ts.SyntaxKind.FalseKeyword) return false;
    if (node && ts.isStringLiteralLike(node)) return node.text;
    const written = unwrapped(expression);
    if (ts.isPropertyAccessExpression(written) && written.name.text === "name") {
      const named = this.constant(written.expression);
      if (named && ts.isClassDeclaration(named) && named.name) return named.name.text;
    }
    const type = this.references.project.checker.getTypeAtLocation(node && ts.isNumericLiteral(node) ? node : written);
    return type.isStringLiteral() || type.isNumberLiteral() ? type.value : undefined;
  }

  /** The members of an object literal by name, or nothing if the expression is no plain literal. */
  members(expression: TS.Expression): Map<string, TS.Expression> | undefined {
    const node = this.constant(expression);
    if (!node || !ts.isObjectLiteralExpression(node)) return undefined;
    const members = new Map<string, TS.Expression>();
    for (const member of node.properties) {
      if (!member.name || !(ts.isIdentifier(member.name) || ts.isStringLiteral(member.name))) return undefined;
      if (ts.isPropertyAssignment(member)) members.set(member.name.text, member.initializer);
      else if (ts.isShorthandPropertyAssignment(member)) members.set(member.name.text, member.name);
      else return undefined;
    }
    return members;
  }

  /** The nodes that a value comes from directly. A node that is its own step is an origin. */
  #stepsFrom(node: TS.Node): readonly TS.Node[] {
    const steps = this.#stepsOfExpression(node) ?? this.#stepsOfDeclaration(node);
    return steps.length ? steps : [node];
  }

  #stepsOfExpression(node: TS.Node): TS.Node[] | undefined {
    const { references } = this;
    if (unwrapped(node as TS.Expression) !== node) return [unwrapped(node as TS.Expression)];
    if (ts.isAwaitExpression(node)) return [node.expression];
    if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
    if (ts.isCallExpression(node)) return references.calleesOf(node).flatMap(returnedBy);
    if (ts.isBinaryExpression(node)) {
      return ["??", "||", "??=", "||="].includes(node.operatorToken.getText()) ? [node.left, node.right] : [];
    }
    if (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
      const declaration = references.declarationOf(node);
      const isOpaque = !declaration || (!references.project.owns(declaration) && !ts.isClassLike(declaration));
      return isOpaque ? [] : [declaration];
    }
    return undefined;
  }

  #stepsOfDeclaration(node: TS.Node): TS.Node[] {
    const { references } = this;
    if (ts.isExportAssignment(node)) return [node.expression];
    if (ts.isGetAccessor(node)) return returnedBy(node);
    if (ts.isClassLike(node) || isFunction(node)) return [];
    const assigned = references
      .to(node)
      .filter(isAssigned)
      .map((target) => (wrapped(target).parent as TS.BinaryExpression).right);
    if (ts.isShorthandPropertyAssignment(node)) return [node.name, ...assigned];
    if (ts.isBindingElement(node)) return [...this.#destructured(node), ...assigned];
    const { initializer } = node as TS.VariableDeclaration;
    const given = ts.isParameter(node) ? this.#argumentsOf(node) : [];
    const isAbsent = (value: TS.Node): boolean => ["undefined", "null"].includes(value.getText());
    return [...(initializer ? [initializer] : []), ...given, ...assigned].filter((value) => !isAbsent(value));
  }

  #destructured(element: TS.BindingElement): TS.Node[] {
    const { project } = this.references;
    const name = (element.propertyName ?? element.name).getText();
    const property = project.checker.getTypeAtLocation(element.parent).getProperty(name)?.valueDeclaration;
    return property && project.owns(property) ? [property] : [element];
  }

  #argumentsOf(parameter: TS.ParameterDeclaration): TS.Node[] {
    const fn = parameter.parent;
    if (!isFunction(fn) || parameter.dotDotDotToken) return [parameter];
    const { calls, handedOn } = this.references.callersOf(fn);
    const index = fn.parameters.indexOf(parameter);
    const isSpread = calls.some((call) => call.arguments?.slice(0, index + 1).some(ts.isSpreadElement));
    const isOpen = handedOn.length > 0 || !calls.length || isSpread;
    return [...calls.flatMap((call) => call.arguments?.[index] ?? []), ...(isOpen ? [parameter] : [])];
  }
}
