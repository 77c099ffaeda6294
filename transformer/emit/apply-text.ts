// Applies edits to source text, for the hosts that take no transformer: bundlers, loaders and TypeScript 7.
// The result is still TypeScript, meant to be emitted and not to be type-checked.
import { encode } from "@jridgewell/sourcemap-codec";
import type { SourceMapSegment } from "@jridgewell/sourcemap-codec";
import type { Code, Edit } from "../model/changes/edits";
import { lineStartsOf } from "../model/source/lines";
import type { Span } from "../model/changes/rewrites";

export interface EditedText {
  readonly text: string;
  /** The `mappings` of a source map from the edited text to the original. */
  mappings(): string;
}

/** Puts `code` in place of a span, which may be empty. `origin` is the position that new code maps to. */
interface Splice extends Span {
  readonly code: Code;
  readonly origin: number;
  /** Orders the splices that start at one position. */
  readonly rank: number;
  /** The node that it belongs to. */
  readonly owner: Span;
}

/** A stretch of the result. With `copied` it is the user's text from `origin` on. */
interface Chunk {
  readonly text: string;
  readonly origin: number;
  readonly copied: boolean;
}

/** An import leaves `export {}`, so that the file stays a module. */
const REMAINS = { decorator: "", statement: ";", import: "export {};" } as const;

function splicesOf(edit: Edit): Splice[] {
  const { at } = edit;
  const splice = (start: number, end: number, code: Code, rank: number): Splice => ({
    start,
    end,
    code,
    rank,
    origin: at.start,
    owner: at,
  });
  switch (edit.kind) {
    case "replace": {
      // After a line with no semicolon, a parenthesis would continue that line.
      const guard = edit.at.leads && typeof edit.code[0] === "string" && edit.code[0].startsWith("(");
      return [splice(at.start, at.end, guard ? [";", ...edit.code] : edit.code, 3)];
    }
    case "remove":
      return [splice(at.start, at.end, [edit.separates ? ";" : REMAINS[edit.what]], 3)];
    case "name":
      return [splice(edit.position, edit.position, [` ${edit.name}`], 1)];
    case "before":
      return [splice(at.start, at.start, edit.code, 2)];
    case "after":
      return [splice(at.end, at.end, edit.code, 1)];
    case "default":
      return [
        ...(edit.bare ? [splice(at.start, at.start, ["("], 2)] : []),
        ...(edit.question ? [splice(edit.question.start, edit.question.end, [""], 3)] : []),
        splice(at.end, at.end, [" = ", ...edit.code, edit.bare ? ")" : ""], 0),
      ];
  }
}

function firstFrom(splices: readonly Splice[], position: number): number {
  let low = 0;
  for (let high = splices.length; low < high;) {
    const middle = (low + high) >> 1;
    if (splices[middle].start < position) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Adds the chunks of a span. `open` holds the splices whose code is being written, since one may wrap its own span. */
function render(
  source: string,
  splices: readonly Splice[],
  span: Span,
  open: readonly Splice[],
  chunks: Chunk[],
): void {
  let position = span.start;
  const copyTo = (end: number): void => {
    if (end > position) chunks.push({ text: source.slice(position, end), origin: position, copied: true });
  };
  for (let at = firstFrom(splices, span.start); at < splices.length && splices[at].start <= span.end; at++) {
    const splice = splices[at];
    const inside = splice.owner.start >= span.start && splice.owner.end <= span.end;
    if (!inside || splice.start < position || open.includes(splice)) continue;
    copyTo(splice.start);
    position = splice.end;
    for (const piece of splice.code) {
      if (typeof piece === "string") chunks.push({ text: piece, origin: splice.origin, copied: false });
      else render(source, splices, piece, [...open, splice], chunks);
    }
  }
  copyTo(span.end);
}

/** A line break, a word or any other character that is no space. Each gets a mapping of its own. */
const TOKEN = /(\r\n?|[\n\u2028\u2029])|[\w$]+|\S/g;

function mappingsOf(source: string, chunks: readonly Chunk[]): string {
  const starts = lineStartsOf(source);
  const lines: SourceMapSegment[][] = [[]];
  let line = 0;
  let lineStart = 0;
  let offset = 0;
  for (const { text, origin, copied } of chunks) {
    for (const match of text.matchAll(TOKEN)) {
      if (match[1]) {
        lines.push([]);
        lineStart = offset + match.index + match[1].length;
        continue;
      }
      const position = copied ? origin + match.index : origin;
      while (starts[line] > position) line--;
      while (starts[line + 1] <= position) line++;
      lines.at(-1)!.push([offset + match.index - lineStart, 0, line, position - starts[line]]);
    }
    offset += text.length;
  }
  return encode(lines);
}

export function applyToText(source: string, edits: readonly Edit[]): EditedText {
  const splices = edits.flatMap(splicesOf).sort((a, b) => a.start - b.start || a.rank - b.rank || b.end - a.end);
  const chunks: Chunk[] = [];
  render(source, splices, { start: 0, end: source.length }, [], chunks);
  return { text: chunks.map((chunk) => chunk.text).join(""), mappings: () => mappingsOf(source, chunks) };
}
