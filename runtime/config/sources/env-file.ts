// Reads a .env file. dotenv gives each quoted value; it reports no lines and skips what it cannot read, so the file is
// first cut into assignments here.
import dotenv from "dotenv";
import type { Fault } from "../faults";
import { BACKSLASH, isDamagedPath } from "./doubts";
import type { Variable } from "./written";

const ASSIGNMENT = /^\s*(?:export\s+)?([\w.-]+)(?:\s*=|:\s)/;
const ONLY_COMMENT = /^\s*(#|$)/;

export function readEnvFile(text: string, file: string, faults: Fault[]): Variable[] {
  const lines = text.split("\n");
  const variables: Variable[] = [];
  for (let index = 0; index < lines.length; index++) {
    if (ONLY_COMMENT.test(lines[index])) continue;
    const at = `${file}:${index + 1}`;
    const [head, name] = ASSIGNMENT.exec(lines[index]) ?? [];
    if (head === undefined) {
      faults.push({ source: at, message: "The line is not of the form NAME=value. Start a comment with #." });
      continue;
    }
    const { spelling, last, doubt, comment } = valueAt(lines, index, head.length);
    // These are the only escapes of dotenv, even after another backslash.
    const damaged = spelling[0] === '"' && isDamagedPath(spelling.slice(1, -1), name, /\\[nr]/);
    // dotenv is slow to start on a value, and only quotes and escapes leave it anything to do.
    const { value = "" } = /^["'`]/.test(spelling) ? dotenv.parse(`value=${spelling}`) : { value: spelling };
    variables.push({ name, value, at, doubt: damaged ? `${BACKSLASH}, or use single quotes.` : doubt, comment });
    index = last;
  }
  return variables;
}

interface Spelled {
  /** The value with its quotes and without its comment. */
  readonly spelling: string;
  /** The index of its last line. */
  readonly last: number;
  readonly doubt?: string;
  readonly comment?: string;
}

function valueAt(lines: readonly string[], first: number, column: number): Spelled {
  const rest = lines[first].slice(column);
  const opened = rest.trimStart();
  if (!/^["'`]/.test(opened)) {
    const [spelling] = rest.split("#", 1);
    const cut = spelling !== rest && !/\s$/.test(spelling);
    const doubt = "has a # that may start a comment. Put the value in quotes, or a space before the comment.";
    return {
      spelling: spelling.trim(),
      last: first,
      doubt: cut ? doubt : undefined,
      comment: spelling.trim() ? undefined : opened,
    };
  }
  const parts: string[] = [];
  for (let last = first; last < lines.length; last++) {
    const line = last === first ? opened.slice(1) : lines[last];
    const close = closingQuote(line, opened[0]);
    if (close < 0) {
      parts.push(line);
    } else if (ONLY_COMMENT.test(line.slice(close + 1))) {
      return { spelling: opened[0] + [...parts, line.slice(0, close + 1)].join("\n"), last };
    } else {
      break;
    }
  }
  return { spelling: "", last: first, doubt: "opens a quote that does not close at the end of the value." };
}

/** A backslash escapes a quote, unless nothing else could close the value: `'C:\data\'`. */
function closingQuote(line: string, quote: string): number {
  const plain = line.search(new RegExp(`(?<!\\\\)${quote}`));
  return plain < 0 && line.trimEnd().endsWith(quote) ? line.lastIndexOf(quote) : plain;
}
