// Edits one file. A replacement may reuse parts of the text that it replaces, with the edits inside those parts.
import type TS from "typescript";
import { walk } from "../code/syntax";
import { ts } from "../project/compiler";

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: () => string;
}

export class Editor {
  readonly newline: string;
  /** `;` if the file ends its statements with one. */
  readonly semicolon: string;
  /** One level of the file's indentation. */
  readonly step: string;
  readonly #quote: string;
  readonly #edits: Edit[] = [];
  readonly #active = new Set<Edit>();

  constructor(readonly file: TS.SourceFile) {
    const [first] = file.statements.filter(ts.isImportDeclaration);
    this.newline = file.text.includes("\r\n") ? "\r\n" : "\n";
    this.semicolon = !first || first.getText().endsWith(";") ? ";" : "";
    this.step = /^(\t| {2,4})(?![\s*])/m.exec(file.text)?.[1] ?? "  ";
    this.#quote = first?.moduleSpecifier.getText()[0] ?? '"';
  }

  /** A string literal in the file's style. */
  quoted(text: string): string {
    const inner = JSON.stringify(text).slice(1, -1);
    return this.#quote === '"'
      ? `"${inner}"`
      : `'${inner.replace(/\\.|'/g, (part) => ({ '\\"': '"', "'": "\\'" })[part] ?? part)}'`;
  }

  #lineStart(position: number): number {
    return position && this.file.text.lastIndexOf("\n", position - 1) + 1;
  }

  startsLine(position: number): boolean {
    return !this.file.text.slice(this.#lineStart(position), position).trim();
  }

  /** A line break, and the indentation of the line on which a node starts. */
  breakAt(node: TS.Node): string {
    return this.newline + /^[ \t]*/.exec(this.file.text.slice(this.#lineStart(node.getStart()), node.getStart()))![0];
  }

  insert(position: number, text: string | (() => string)): void {
    this.#edits.push({ start: position, end: position, text: typeof text === "string" ? () => text : text });
  }

  /** Replaces a node. Its comments that the new text lacks are put before that text. */
  replace(node: TS.Node, text: string | (() => string)): void {
    const render = (): string => {
      const written = typeof text === "string" ? text : text();
      const lost = this.#commentsIn(node).filter((comment) => !written.includes(comment));
      const kept = lost.map((comment) => this.#placed(comment, node)).join("");
      return kept + (/^[([`]/.test(written) && this.#followsOpenStatement(node) ? ";" : "") + written;
    };
    this.#edits.push({ start: node.getStart(), end: node.end, text: render });
  }

  #placed(comment: string, node: TS.Node): string {
    if (!comment.startsWith("//")) return `${comment} `;
    if (this.startsLine(node.getStart())) return comment + this.breakAt(node);
    return `/*${comment.slice(2).replaceAll("*/", "* /")} */ `;
  }

  /** Whether a node starts a statement after one with no semicolon, which a bracket would continue. */
  #followsOpenStatement(node: TS.Node): boolean {
    const statement = ts.findAncestor(node, ts.isExpressionStatement);
    const siblings = (statement?.parent as TS.Block | undefined)?.statements;
    if (!statement || !siblings || statement.getStart() !== node.getStart()) return false;
    const previous = siblings[siblings.indexOf(statement) - 1];
    return Boolean(previous) && !previous.getText().endsWith(";");
  }

  #commentsIn(node: TS.Node): string[] {
    const { text } = this.file;
    if (!/\/[/*]/.test(node.getText())) return [];
    const found = new Map<number, string>();
    walk(node, (child) => {
      for (const { pos } of ts.isJsxText(child) ? [] : child.getChildren()) {
        const ranges = [
          ...(ts.getTrailingCommentRanges(text, pos) ?? []),
          ...(ts.getLeadingCommentRanges(text, pos) ?? []),
        ];
        for (const range of ranges)
          if (range.pos >= node.getStart() && range.end <= node.end)
            found.set(range.pos, text.slice(range.pos, range.end));
      }
    });
    return [...found].sort(([a], [b]) => a - b).map(([, comment]) => comment);
  }

  removeRange(start: number, end: number): void {
    this.#edits.push({ start, end, text: () => "" });
  }

  /** Removes a node and the white space after it. */
  removeWithSpace(node: TS.Node): void {
    this.replace(node, "");
    this.removeRange(node.end, node.end + /^\s*/.exec(this.file.text.slice(node.end, node.end + 200))![0].length);
  }

  /** Removes a statement, with its line if nothing else is on it. */
  removeStatement(statement: TS.Node): void {
    if (!("statements" in statement.parent)) return this.replace(statement, "{}");
    const { text } = this.file;
    const [, spaces, lineEnd = "", blank = ""] = /^([ \t]*)(\r?\n)?([ \t]*\r?\n)?/.exec(
      text.slice(statement.end, statement.end + 200),
    )!;
    const start = statement.getStart();
    this.replace(statement, "");
    if (!lineEnd) return this.removeRange(statement.end, statement.end + spaces.length);
    const lineStart = this.#lineStart(start);
    if (!this.startsLine(start)) return this.removeRange(text.slice(0, start).trimEnd().length, start);
    const followsBlank = /(^|\n[ \t]*\r?\n)$/.test(text.slice(Math.max(0, lineStart - 200), lineStart));
    this.removeRange(lineStart, start);
    this.removeRange(statement.end, statement.end + spaces.length + lineEnd.length + (followsBlank ? blank.length : 0));
  }

  /** Removes some members of a list, with their commas. */
  removeFrom<T extends TS.Node>(list: TS.NodeArray<T>, removed: readonly T[]): void {
    const last = list.findLast((member) => !removed.includes(member));
    if (!last)
      return this.removeRange(
        list.pos,
        list.end + /^\s*/.exec(this.file.text.slice(list.end, list.end + 200))![0].length,
      );
    list.forEach((member, index) => {
      if (!removed.includes(member)) return;
      if (member.pos > last.pos) return this.removeRange(list[index - 1].end, member.end);
      const next = list[index + 1];
      this.removeRange(member.getStart(), next.pos + /^\s*/.exec(next.getFullText())![0].length);
    });
  }

  /** The text of a node, with the edits of that node and of those inside it. */
  textOf(node: TS.Node): string {
    const [start, end] = [node.getStart(), node.end];
    const isInside = (edit: Edit): boolean =>
      edit.start === edit.end ? edit.start > start && edit.end < end : edit.start >= start && edit.end <= end;
    return this.#apply(start, end, this.#edits.filter(isInside));
  }

  result(): string {
    return this.#apply(0, this.file.text.length, this.#edits);
  }

  #apply(start: number, end: number, edits: readonly Edit[]): string {
    const width = (edit: Edit): number => edit.end - edit.start || Number.MAX_SAFE_INTEGER;
    const sorted = edits
      .filter((edit) => !this.#active.has(edit))
      .sort((a, b) => a.start - b.start || width(b) - width(a));
    let [text, position] = ["", start];
    for (const edit of sorted) {
      // An edit inside another has been applied by that one, or has gone with the text that it replaced.
      if (edit.start >= position) {
        this.#active.add(edit);
        text += this.file.text.slice(position, edit.start) + edit.text();
        this.#active.delete(edit);
      }
      position = Math.max(position, edit.end);
    }
    return text + this.file.text.slice(position, end);
  }
}
