// Reads as much of an options argument as is known before the program runs.
import type ts from "typescript";
import type { Type } from "../../compiler/compiler";
import type { FileContext } from "../context";

type Constant = string | number | boolean | undefined | readonly Constant[];

export interface ReadOptions {
  readonly known: Readonly<Record<string, Constant>>;
  /** The options that are named, with a value that only the run knows. */
  readonly unknown: ReadonlySet<string>;
  /** It may hold any option that is not in `known`. */
  readonly open: boolean;
}

/** The only value of a type, if it has just one. */
export function constantOfType({ compiler }: FileContext, type: Type): { value: Constant } | undefined {
  const view = compiler.view(type);
  if (view.kind === "intrinsic") return view.name === "undefined" ? { value: undefined } : undefined;
  const value = view.kind === "literal" || view.kind === "enum" ? view.value : undefined;
  return value === undefined || typeof value === "bigint" ? undefined : { value };
}

/** The value of an expression whose evaluation can be left out. */
export function constantOf(context: FileContext, expression: ts.Expression): { value: Constant } | undefined {
  const { syntax, compiler } = context;
  const node = syntax.unwrap(expression);
  if (syntax.isString(node)) return { value: node.text };
  if (syntax.is(node, "NumericLiteral")) return { value: Number(node.text) };
  if (syntax.is(node, "TrueKeyword", "FalseKeyword")) return { value: node.kind === syntax.kinds.TrueKeyword };
  if (syntax.is(node, "PrefixUnaryExpression") && node.operator === syntax.kinds.MinusToken) {
    return syntax.is(node.operand, "NumericLiteral") ? { value: -Number(node.operand.text) } : undefined;
  }
  if (syntax.is(node, "ArrayLiteralExpression")) {
    const items = node.elements.map((element) => constantOf(context, element));
    return items.every((item) => item !== undefined) ? { value: items.map((item) => item.value) } : undefined;
  }
  let root = node;
  while (syntax.is(root, "PropertyAccessExpression") && !root.questionDotToken) root = root.expression;
  if (!syntax.is(root, "Identifier")) return undefined;
  if (root === node && root.text === "undefined") return { value: undefined };
  // The declared type, not the narrowed one: a callback may have changed the variable since it was narrowed.
  const symbol = compiler.symbolAt(node);
  return symbol && constantOfType(context, compiler.typeOfSymbol(symbol));
}

/** The object literal that an expression is, or that a `const` holds `as const`, so that nothing may change it. */
function literalBehind(
  { syntax, compiler }: FileContext,
  expression: ts.Expression,
): ts.ObjectLiteralExpression | undefined {
  const node = syntax.unwrap(expression);
  if (syntax.is(node, "ObjectLiteralExpression")) return node;
  const symbol = syntax.is(node, "Identifier") ? compiler.symbolAt(node) : undefined;
  const [variable] = symbol ? compiler.declarationsOf(symbol) : [];
  if (!syntax.is(variable, "VariableDeclaration") || !syntax.isConst(variable) || variable.type) return undefined;
  let value = variable.initializer;
  let fixed = false;
  for (; syntax.isWrapper(value); value = value.expression) {
    fixed ||= syntax.isConstAssertion(value);
  }
  return fixed && syntax.is(value, "ObjectLiteralExpression") ? value : undefined;
}

export function readOptions(context: FileContext, expression: ts.Expression | undefined): ReadOptions {
  const { syntax } = context;
  const known = new Map<string, Constant>();
  const unknown = new Set<string>();
  const whole = expression ? constantOf(context, expression) : { value: undefined };
  let open = false;

  const read = (source: ts.Expression | undefined, depth: number): void => {
    const node = source && depth < 20 ? literalBehind(context, source) : undefined;
    if (!node) {
      // What cannot be seen may replace all that came before it.
      open = true;
      return known.clear();
    }
    for (const property of node.properties) {
      const name = syntax.nameOf(property);
      if (name === undefined) {
        read(
          syntax.is(property, "SpreadAssignment") ? (property as ts.SpreadAssignment).expression : undefined,
          depth + 1,
        );
        continue;
      }
      const value = syntax.is(property, "ShorthandPropertyAssignment")
        ? property.name
        : (property as ts.PropertyAssignment).initializer;
      const constant = value && constantOf(context, value);
      known.delete(name);
      unknown.delete(name);
      if (constant) known.set(name, constant.value);
      else unknown.add(name);
    }
  };
  if (!whole || whole.value !== undefined) read(expression, 0);
  return { known: Object.fromEntries(known), unknown, open };
}

export function isUnknown(options: ReadOptions, name: string): boolean {
  return options.unknown.has(name) || (options.open && !Object.hasOwn(options.known, name));
}

export function mayHave(options: ReadOptions, name: string): boolean {
  return options.known[name] !== undefined || isUnknown(options, name);
}

/** The named options that are set, in the order of `names`, so that equal options give equal output. */
export function pick<Options>(source: object, names: readonly (keyof Options & string)[]): Options {
  const values = source as Record<string, unknown>;
  const set = names.filter((name) => values[name] !== undefined && values[name] !== false);
  return Object.fromEntries(set.map((name) => [name, values[name]])) as Options;
}

/** What an options argument gives for one option, where the object is written in place or in a constant. */
export function optionIn(context: FileContext, options: ts.Expression, name: string, depth = 0): ts.Node | undefined {
  const { syntax, walk } = context;
  const node = syntax.unwrap(options);
  if (syntax.is(node, "Identifier")) {
    const variable = walk.uses.get(node)?.place.scope.find(node.text)?.node;
    const value =
      syntax.is(variable, "VariableDeclaration") && syntax.isConst(variable) ? variable.initializer : undefined;
    return value && depth < 20 ? optionIn(context, value, name, depth + 1) : undefined;
  }
  for (const property of syntax.is(node, "ObjectLiteralExpression") ? [...node.properties].reverse() : []) {
    if (syntax.nameOf(property) === name) {
      if (syntax.is(property, "ShorthandPropertyAssignment")) return property.name;
      return syntax.is(property, "PropertyAssignment") ? property.initializer : property;
    }
    const spread = syntax.is(property, "SpreadAssignment") && (property as ts.SpreadAssignment).expression;
    const found = spread && optionIn(context, spread, name, depth + 1);
    if (found) return found;
  }
  return undefined;
}
