// From a fact back to the syntax that it was read from.
import type ts from "typescript";
import type { InjectableFact } from "../../model/facts";
import type { Location } from "../../model/problems";
import { presetAt } from "../composition/presets";
import type { FileContext } from "../context";
import type { Scan } from "../markers/scan";

/** The innermost node that spans a location. It searches from the top of the file, so it is for rare questions. */
export function nodeAt({ compiler }: FileContext, { file, start, end }: Location): ts.Node | undefined {
  let node: ts.Node | undefined = compiler.fileAt(file);
  while (node && !(node.end === end && node.parent && node.getStart() === start)) {
    node = node.forEachChild((child) => (child.pos <= start && end <= child.end ? child : undefined));
  }
  return node;
}

/** The syntax of a declaration. */
export interface Declaration {
  /** The call or the decorator. */
  readonly node: ts.Node;
  /** The value or the factory. */
  readonly target?: ts.Expression;
  readonly options?: ts.Expression;
}

export class Places {
  /** Each call and decorator, under its own end and under that of the class or name that it is given. */
  readonly #byEnd = new Map<number, (ts.CallExpression | ts.Decorator)[]>();
  readonly #erased: ReadonlySet<ts.Node>;

  constructor(
    private readonly context: FileContext,
    found: Scan,
  ) {
    const { syntax } = context;
    this.#erased = new Set(context.erased);
    for (const use of found.uses) {
      const label = syntax.is(use, "Decorator") ? (use.parent as ts.ClassDeclaration).name : use.arguments[0];
      for (const { end } of label ? [use, label] : [use]) {
        if (!this.#byEnd.get(end)?.push(use)) this.#byEnd.set(end, [use]);
      }
    }
  }

  /** A class may have decorators that are not ours. */
  #declares(use: ts.CallExpression | ts.Decorator): boolean {
    const inner = this.context.syntax.unwrap(use.expression);
    const callee = this.context.syntax.is(inner, "CallExpression") ? inner.expression : use.expression;
    return this.#erased.has(callee) || presetAt(this.context, callee) !== undefined;
  }

  /** The call of a marker that stands at a location. */
  call(at: Location): ts.CallExpression | undefined {
    const { syntax, compiler, file } = this.context;
    const use = this.#byEnd.get(at.end)?.find((item) => item.end === at.end && item.getStart() === at.start);
    return syntax.is(use, "CallExpression") && at.file === compiler.pathOf(file) ? use : undefined;
  }

  declaration({ at, form }: InjectableFact): Declaration | undefined {
    const { syntax } = this.context;
    const node = form === "class" ? this.#byEnd.get(at.end)?.find((use) => this.#declares(use)) : this.call(at);
    if (!node) return undefined;
    const inner = syntax.unwrap(node.expression);
    const curried = syntax.is(inner, "CallExpression") ? inner.arguments[0] : undefined;
    if (syntax.is(node, "Decorator")) return { node, options: curried };
    return { node, target: node.arguments[0], options: curried ?? node.arguments[1] };
  }
}

/** What an options argument gives for one option, where the object is written in place or in a constant. */
export function optionIn(context: FileContext, options: ts.Expression, name: string, depth = 0): ts.Node | undefined {
  const { syntax, compiler } = context;
  const node = syntax.unwrap(options);
  if (depth > 20) return undefined;
  if (syntax.is(node, "Identifier")) {
    const symbol = compiler.symbolAt(node);
    const [variable] = symbol ? compiler.declarationsOf(symbol) : [];
    const here = syntax.is(variable, "VariableDeclaration") && variable.getSourceFile() === context.file;
    const value = here && syntax.isConst(variable) ? variable.initializer : undefined;
    return value && optionIn(context, value, name, depth + 1);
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
