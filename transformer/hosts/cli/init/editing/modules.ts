// The modules and JSON files that configure tools, and edits to them. They are parsed and never run.
import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type { Expression, Node, Program } from "@babel/types";
import { inFile } from "../plan";
import type { Plan } from "../plan";
import { fileAt } from "../project/sources";
import { parseCode } from "./parsers";
import { descendants, spanOf, specifiersIn, stringIn } from "./syntax";
import { append, CannotEdit, prepend, splice } from "./text";

export interface Module {
  readonly file: string;
  readonly text: string;
  readonly root: Program | Expression;
  readonly modules: Modules;
}

/** An expression, with the module that it is written in. */
export interface Value<Kind extends Node = Node> {
  readonly node: Kind;
  readonly module: Module;
}

/** An edit to a module's text that moves nothing before `at`. */
export interface Change {
  readonly module: Module;
  readonly at: number;
  apply(text: string): string;
}

export const sourceOf = ({ node, module }: Value): string => module.text.slice(node.start!, node.end!);

export function replacing({ node, module }: Value, code: string): Change {
  return { module, at: node.start!, apply: (text) => splice(text, spanOf(node), code) };
}

/** Changes the text of a string, and keeps its quotes. */
export function replacingString(value: Value, text: string): Change {
  const [quote] = sourceOf(value);
  return replacing(value, quote + text + quote);
}

function itemsOf(node: Node): Node[] {
  if (node.type === "ObjectExpression") return node.properties;
  return node.type === "ArrayExpression" ? node.elements.filter((item) => item !== null) : [];
}

/** Puts an item first in an array or an object. */
export function prepending({ node, module }: Value, item: string): Change {
  return { module, at: node.start!, apply: (text) => prepend(text, spanOf(node), itemsOf(node).map(spanOf), item) };
}

/** Adds a member at the end of an object. */
export function addingMember({ node, module }: Value, key: string, code: string): Change {
  const item = `${module.root.type === "Program" ? key : JSON.stringify(key)}: ${code}`;
  return { module, at: node.end!, apply: (text) => append(text, spanOf(node), itemsOf(node).map(spanOf), item) };
}

/** Every string that is written below a node. */
export const stringsUnder = (node: Node): string[] => descendants(node).flatMap((item) => stringIn(item) ?? []);

export class Modules {
  readonly #parsed = new Map<string, Module>();

  constructor(readonly plan: Plan) {}

  /** A file as the plan has it. */
  open(file: string): Module {
    const text = this.plan.read(file);
    if (text === undefined) throw Object.assign(new CannotEdit("it cannot be read"), { file });
    if (this.#parsed.get(file)?.text !== text)
      this.#parsed.set(file, { file, text, root: parseCode(file, text), modules: this });
    return this.#parsed.get(file)!;
  }

  /** As `open`, but it gives nothing for a file that cannot be read or parsed. */
  tryOpen(file: string | undefined): Module | undefined {
    try {
      return file === undefined ? undefined : this.open(file);
    } catch (error) {
      if (!(error instanceof CannotEdit)) throw error;
      return undefined;
    }
  }

  /** The module that an import names, if it is the project's own or is shared in its workspace. */
  imported(specifier: string, { file }: Module): Module | undefined {
    if (specifier.startsWith(".")) {
      const named = path.resolve(file, "..", specifier);
      return this.tryOpen(fileAt(named) ?? fileAt(`${named}.json`));
    }
    if (this.plan.project.typewireNames.includes(specifier.split("/")[0])) return undefined;
    try {
      const found = realpathSync(createRequire(file).resolve(specifier));
      return found.split(path.sep).includes("node_modules") ? undefined : this.tryOpen(found);
    } catch {
      return undefined;
    }
  }

  /** A module, and those that it imports by relative paths, at any depth. */
  closure(start: Module): Module[] {
    const found = new Set([start]);
    for (const module of found) {
      for (const specifier of specifiersIn(module.root).filter((item) => item.startsWith("."))) {
        const next = this.imported(specifier, module);
        if (next) found.add(next);
      }
    }
    return [...found];
  }

  /** Puts changes into the plan. `finish` has a last go at the text of each module that has changed. */
  apply(changes: readonly Change[], summary: string, finish = (text: string, _file: string): string => text): void {
    for (const module of new Set(changes.map((change) => change.module))) {
      // Configurations may share one list.
      const own = new Map(changes.filter((change) => change.module === module).map((change) => [change.at, change]));
      // From the end, so that the positions before stay true.
      const sorted = [...own.values()].sort((a, b) => b.at - a.at);
      const text = sorted.reduce((edited, change) => change.apply(edited), module.text);
      inFile(module.file, undefined, () => this.plan.set(module.file, summary, finish(text, module.file)));
    }
  }
}
