// Parses YAML within the limits, and words its syntax errors. The parser's own messages quote the source, secrets too.
import { Composer, isScalar, Lexer, LineCounter, Parser } from "yaml";
import type { CST, ErrorCode, ParsedNode } from "yaml";
import { Unreadable } from "../faults";
import { MAX_DEPTH, tooDeep } from "./written";

export type Format = "YAML" | "JSON";

/** Names a line of the text for a message. */
export type Locate = (line: number) => string;

export interface Parsed {
  /** Absent if the text holds only comments. */
  readonly root: ParsedNode | undefined;
  /** The file and line, or the variable, of an offset in the text. */
  readonly sourceAt: (offset: number) => string;
}

const QUOTE = "Put the value in quotes.";
const CAUSES: Partial<Record<ErrorCode, string>> = {
  TAB_AS_INDENT: "Indent with spaces, not tabs.",
  BAD_INDENT: "Check the indentation, and that each bracket is closed.",
  BAD_DQ_ESCAPE: "A backslash in double quotes starts an escape. Write it twice.",
  BAD_SCALAR_START: `A value starts with a reserved character. ${QUOTE}`,
  BLOCK_AS_IMPLICIT_KEY: 'Check the indentation, and put a value that holds ": " in quotes.',
  MULTILINE_IMPLICIT_KEY: "Check the indentation, and that a colon and a space follow each key.",
  MISSING_CHAR: "A quote, bracket, comma, colon or space is missing.",
};

export function parseYaml(text: string, format: Format, locate: Locate, upTo = Infinity): Parsed {
  const lines = new LineCounter();
  // An error at the very end belongs to the last line that has text.
  const end = Math.max(0, text.trimEnd().length - 1);
  const sourceAt = (offset: number): string => locate(lines.linePos(Math.min(offset, end)).line);
  const composer = new Composer({ schema: "failsafe", uniqueKeys: false });
  const documents = [...composer.compose(tokens(text, lines, sourceAt, upTo), true, text.length)];

  const [error] = documents
    .flatMap((document) => document.errors)
    .filter(({ pos }) => pos[0] < upTo)
    .sort((a, b) => a.pos[0] - b.pos[0]);
  const roots = documents.flatMap(({ contents }) => (contents && !isEmpty(contents) ? [contents] : []));
  if (error || isScalar(roots[0])) refusePasted(text, sourceAt);
  if (error) {
    const cause = CAUSES[error.code] ?? "Check the punctuation, and put values with special characters in quotes.";
    const advice = format === "JSON" && error.code !== "BAD_DQ_ESCAPE" ? "Check commas, quotes and brackets." : cause;
    throw new Unreadable(sourceAt(error.pos[0]), `This is not valid ${format}. ${advice}`);
  }
  if (roots.length > 1) throw new Unreadable(sourceAt(roots[1].range[0]), "A second document starts. Keep one a file.");
  return { root: roots[0], sourceAt };
}

function isEmpty(node: ParsedNode): boolean {
  return isScalar(node) && node.range[0] === node.range[1];
}

/** The parser is fed one lexeme at a time, so that it stops at the nesting limit and at the first stray token. */
function* tokens(text: string, lines: LineCounter, sourceAt: Parsed["sourceAt"], upTo: number): Generator<CST.Token> {
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) {
      yield token;
      if (token.type === "error") return yield* parser.end();
    }
    // The stack also holds the document and the scalar in hand.
    if (parser.stack.length > MAX_DEPTH + 2) throw tooDeep(sourceAt(parser.offset));
    if (parser.offset > upTo && (lexeme === "\n" || lexeme === ",")) break;
  }
  yield* parser.end();
}

/** Names what text from a web page or a chat brings along, since the syntax error that it causes is far from plain. */
function refusePasted(text: string, sourceAt: Parsed["sourceAt"]): void {
  const fence = text.search(/^```/m);
  if (fence >= 0) throw new Unreadable(sourceAt(fence), "This is a Markdown code fence. Remove it.");
  const space = text.search(/^[ -]*\u00a0|^[^:#\n]*:\u00a0/m);
  if (space >= 0) throw noBreakSpace(sourceAt(space));
}

export function noBreakSpace(source: string): Unreadable {
  return new Unreadable(source, "The line has a no-break space (U+00A0). Replace it with a plain space.");
}
