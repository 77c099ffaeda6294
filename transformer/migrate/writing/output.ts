// The edits of all files, and the names that the new text needs.
import type TS from "typescript";
import { freeNamesOf } from "../code/spelling";
import type { Importable } from "../code/spelling";
import { contains, descendants, runnerOf, wrapped } from "../code/syntax";
import type { Plan } from "../planning/plan";
import { ts } from "../project/compiler";
import { Editor } from "./editor";

/** A name that has to be imported. It is written as a placeholder until it is known which of the old names remain. */
export interface Wanted extends Importable {
  readonly name: string;
  readonly isType: boolean;
}

export const PLACEHOLDER = /\$typewire\$(\d+)\$/g;

const TESTING = ["clearInjectables", "resetInjectionContainer", "resetSingletons"];

export class Output {
  readonly editors = new Map<TS.SourceFile, Editor>();
  readonly wanted: Wanted[] = [];

  constructor(readonly plan: Plan) {}

  at(node: TS.Node): Editor {
    const file = node.getSourceFile();
    if (!this.editors.has(file)) this.editors.set(file, new Editor(file));
    return this.editors.get(file)!;
  }

  text(node: TS.Node): string {
    return this.at(node).textOf(node);
  }

  /** The text of an expression, in a form that can be called or have a member taken. */
  operand(node: TS.Expression): string {
    const isTight = ts.isLeftHandSideExpression(node) && !ts.isFunctionExpression(node) && !ts.isNewExpression(node);
    return isTight ? this.text(node) : `(${this.text(node)})`;
  }

  #placeholder(wanted: Wanted): string {
    const isSame = (other: Wanted): boolean => JSON.stringify(other) === JSON.stringify(wanted);
    if (!this.wanted.some(isSame)) this.wanted.push(wanted);
    return `$typewire$${this.wanted.findIndex(isSame)}$`;
  }

  /** One of typewire's exports. */
  readonly own = (name: string): string => {
    const specifier = TESTING.includes(name) ? "typewire/testing" : "typewire";
    return this.#placeholder({ specifier, exported: name, name, isType: /^[A-Z]/.test(name) });
  };

  /** A type, or with `isType` false a class, as it is written at another place. */
  spell(node: TS.Node, place: TS.Node, isType = true): string {
    if (node.getSourceFile() === place.getSourceFile()) return this.text(node);
    let text = node.getText();
    for (const name of freeNamesOf(node).reverse()) {
      const found = this.plan.spelling.at(name, place) ?? name.text;
      const local = typeof found === "string" ? found : this.#placeholder({ ...found, name: name.text, isType });
      text = text.slice(0, name.getStart() - node.getStart()) + local + text.slice(name.end - node.getStart());
    }
    return text;
  }

  /** An object literal of the options that have a value, or nothing if none has. */
  options(options: Readonly<Record<string, string | boolean | undefined>>, separator = ","): string | undefined {
    const members = Object.entries(options).flatMap(([name, value]) => (value ? `${name}: ${value}` : []));
    return members.length ? `{ ${members.join(`${separator} `)} }` : undefined;
  }

  quoted(place: TS.Node, text: string | undefined): string | undefined {
    return text === undefined ? undefined : this.at(place).quoted(text);
  }

  call(name: string, typeArgument: string | undefined, ...args: (string | undefined)[]): string {
    return `${this.own(name)}${typeArgument ? `<${typeArgument}>` : ""}(${args.filter(Boolean).join(", ")})`;
  }

  /** Runs some expressions in the container that `receiver` stands for. */
  within(receiver: TS.Expression | undefined, expressions: readonly string[], awaits = false): string[] {
    if (this.plan.holders.isErased(receiver)) return [...expressions];
    const body = expressions.length === 1 ? expressions[0] : this.block(receiver!, expressions);
    const dot = (receiver!.parent as TS.PropertyAccessExpression).questionDotToken ? "?." : ".";
    return [`${awaits ? "await " : ""}${this.operand(receiver!)}${dot}run(${awaits ? "async " : ""}() => ${body})`];
  }

  block(place: TS.Node, statements: readonly string[]): string {
    const editor = this.at(place);
    const lines = statements.map((statement) => editor.breakAt(place) + editor.step + statement + editor.semicolon);
    return `{${lines.join("")}${editor.breakAt(place)}}`;
  }

  /** Whether a node awaits something in the function that it is in. */
  awaitsIn(node: TS.Node): boolean {
    const isOwn = (inner: TS.AwaitExpression): boolean =>
      runnerOf(inner) === runnerOf(node) && !ts.isPropertyAccessExpression(wrapped(inner).parent);
    return descendants(node, ts.isAwaitExpression).some(isOwn);
  }

  /** Replaces a loop, or an expression whose result is not used, by some expressions. */
  replaceBySequence(node: TS.Node, expressions: () => readonly string[]): void {
    const editor = this.at(node);
    const { parent } = node;
    if (ts.isForOfStatement(node)) {
      const statements = (): string => expressions().join(editor.semicolon + editor.breakAt(node)) + editor.semicolon;
      return editor.replace(node, () => ("statements" in parent ? statements() : this.block(node, expressions())));
    }
    const needsBraces = ts.isExpressionStatement(parent) && !("statements" in parent.parent);
    editor.replace(needsBraces ? parent : node, () => {
      const list = expressions();
      if (list.length === 1) return list[0] + (needsBraces ? editor.file.text.slice(node.end, parent.end) : "");
      if (needsBraces || ts.isArrowFunction(parent)) return this.block(node, list);
      return ts.isExpressionStatement(parent)
        ? list.join(editor.semicolon + editor.breakAt(node))
        : `(${list.join(", ")})`;
    });
  }

  /** Whether a node is part of a site that stays as it is. The inside of a module that stays is still converted. */
  isLeft(node: TS.Node): boolean {
    const { sites, modules } = this.plan.model;
    return sites.some((site) => site.isLeft && !site.isImplied && !modules.includes(site) && contains(site.node, node));
  }
}
