// A script as a shell reads it: its commands, their words, and edits to those words that leave all the rest as it is.
import { forEachChild, parse } from "unbash";
import type { Assignment, SyntaxNode, Word as ParsedWord, WordPart } from "unbash";
import type { Span } from "../../../../model/changes/rewrites";
import { NotWired, splice } from "../editing/text";

export interface Word extends Span {
  readonly script: Script;
  /** Its text without quotes. A variable or a substitution stands in it as it is written. */
  readonly value: string;
  /** False if the shell puts a variable or a command's output into it. */
  readonly literal: boolean;
}

/** A command with its arguments, and the `NAME=value` words before it. */
export interface SimpleCommand {
  readonly assignments: readonly Word[];
  readonly words: readonly Word[];
}

function isLiteral(parts: readonly WordPart[] = []): boolean {
  return parts.every((part) =>
    part.type === "DoubleQuoted" ? isLiteral(part.parts) : /^(Literal|SingleQuoted|Brace.*|.*Glob)$/.test(part.type),
  );
}

/** Double quotes are the only ones that the shell of Windows knows too. */
const inDoubleQuotes = (text: string): string => `"${text.replace(/\\(?=["\\$`])|"/g, "\\$&")}"`;

/** A value as one word. */
export const quoted = (value: string): string =>
  /^[\w@%+=:,./-]+$/.test(value) ? value : inDoubleQuotes(value).replace(/[$`]/g, "\\$&");

export class Script {
  readonly #edits: (Span & { readonly text: string })[] = [];

  /** `save` takes the edited text. Without it the script can only be read. */
  constructor(
    readonly text: string,
    private readonly save?: (text: string) => void,
  ) {}

  #word(node: ParsedWord | Assignment): Word {
    const span = { script: this, start: node.pos, end: node.end };
    if (node.type === "Word") {
      // A path with backslashes is meant for Windows, where they escape nothing.
      const value = /^[\w.-]+(\\[\w.-]+)+$/.test(node.text) ? node.text.replaceAll("\\", "/") : node.value;
      return { ...span, value, literal: isLiteral(node.parts) };
    }
    if (node.value.type !== "Word") return { ...span, value: node.text, literal: false };
    return { ...span, value: `${node.name}=${node.value.value}`, literal: isLiteral(node.value.parts) };
  }

  /**
   * Visits each simple command in order, and gives false if the script is not valid. `state` is what a command may change
   * for those after it, such as the folder. A subshell gets a copy.
   */
  visit<State extends object>(state: State, use: (command: SimpleCommand, state: State) => void): boolean {
    const walk = (node: SyntaxNode, outer: State): void => {
      // The positions in a substitution with escaped backticks are those of another text.
      if (node.type === "Script" && node.source !== undefined) return void new Script(node.source).visit(outer, use);
      const forks =
        /^(Subshell|Pipeline|CommandExpansion)$/.test(node.type) || ("background" in node && node.background);
      const own = forks ? { ...outer } : outer;
      forEachChild(node, (child) => walk(child, own));
      if (node.type !== "Command") return;
      const assignments = node.prefix.flatMap((item) => (item.type === "Assignment" ? this.#word(item) : []));
      use({ assignments, words: node.name ? [node.name, ...node.args].map((item) => this.#word(item)) : [] }, own);
    };
    const tree = parse(this.text);
    if (!tree.errors?.length) walk(tree, state);
    return !tree.errors?.length;
  }

  /** The words of a text that is only a list of arguments, as NODE_OPTIONS is. */
  get words(): Word[] {
    const found: Word[] = [];
    this.visit({}, ({ assignments, words }) => found.push(...assignments, ...words));
    return found;
  }

  edit({ start, end }: Span, text: string): void {
    this.#edits.push({ start, end, text });
  }

  get editCount(): number {
    return this.#edits.length;
  }

  /** Saves the edits, if there are any. */
  finish(): void {
    // From the end, so that the positions before stay true. Insertions at one place keep their order.
    const edits = this.#edits.splice(0).reverse();
    edits.sort((a, b) => b.start - a.start || b.end - a.end);
    const text = edits.reduce((edited, edit) => splice(edited, edit, edit.text), this.text);
    if (text === this.text) return;
    if (this.save) return this.save(text);
    const before = new Set(this.text.split("\n"));
    const lines = text.split("\n").filter((line) => !before.has(line));
    throw Object.assign(new NotWired("its command is written where init cannot change it safely"), { lines });
  }
}

/** A word as it is written. */
export const textOf = ({ script, start, end }: Word): string => script.text.slice(start, end);

export const replace = (word: Word, text: string): void => word.script.edit(word, text);

export const insertBefore = ({ script, start }: Word, text: string): void =>
  script.edit({ start, end: start }, `${text} `);

export const insertAfter = ({ script, end }: Word, text: string): void => script.edit({ start: end, end }, ` ${text}`);

/** Removes an argument, with the space before it. */
export function remove({ script, start, end }: Word): void {
  script.edit({ start: script.text.slice(0, start).replace(/[ \t]+$/, "").length, end }, "");
}

/** Removes a word that stands before a command's name, with the space after it. */
export function removeLeading({ script, start, end }: Word): void {
  script.edit({ start, end: end + /^[ \t]*/.exec(script.text.slice(end))![0].length }, "");
}

/** What follows the first `=` of `--name=value` or `NAME=value`. It cannot be edited if quotes hold the name too. */
export function afterEquals(word: Word): Word {
  const name = word.value.slice(0, word.value.indexOf("=") + 1);
  const value = word.value.slice(name.length);
  if (textOf(word).startsWith(name)) return { ...word, start: word.start + name.length, value };
  return { ...word, script: new Script(value), start: 0, end: value.length, value };
}

/** The script that a word holds, as an argument of `concurrently` does. Its edits go back inside the same quotes. */
export function scriptIn(word: Word): Script {
  const quotings = [
    (text: string): string => `'${text}'`,
    inDoubleQuotes,
    (text: string): string => (/\s/.test(text) ? inDoubleQuotes(text) : text),
  ];
  const quote = quotings.find((quoting) => quoting(word.value) === textOf(word));
  return new Script(word.value, quote && ((text) => replace(word, quote(text))));
}
