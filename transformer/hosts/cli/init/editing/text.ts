// Insertions into a bracketed list, in JSON or in JavaScript, that follow the layout of what is there.
import type { Span } from "../../../../model/changes/rewrites";

/** A file or a script is not in a form that can be changed safely. The message completes "because". */
export class CannotEdit extends Error {
  /** The file that stays as it is. There is none where a script does. */
  file?: string;
  /** What the user must write there. */
  lines?: readonly string[];
}

/** As `CannotEdit`, where it is also certain that the tool does not run typewire as things stand. */
export class NotWired extends CannotEdit {}

export function splice(text: string, { start, end }: Span, inserted: string): string {
  return text.slice(0, start) + inserted + text.slice(end);
}

export function insert(text: string, position: number, inserted: string): string {
  return splice(text, { start: position, end: position }, inserted);
}

export const lineEndOf = (text: string): string => (text.includes("\r\n") ? "\r\n" : "\n");

/** The white space that starts the line of a position. */
function indentAt(text: string, position: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", position) + 1))![0];
}

const breaksBetween = (text: string, start: number, end: number): boolean => text.slice(start, end).includes("\n");

function fillEmpty(text: string, list: Span, item: string): string {
  if (!breaksBetween(text, list.start, list.end)) {
    const space = text[list.start] === "{" ? " " : "";
    return insert(text, list.start + 1, space + item + (text[list.start + 1] === " " ? "" : space));
  }
  const step = /^[ \t]+(?=[^\s*])/m.exec(text)?.[0] ?? "  ";
  const restOfLine = /^[ \t]*(\/\/[^\r\n]*)?/.exec(text.slice(list.start + 1))![0];
  return insert(text, list.start + 1 + restOfLine.length, lineEndOf(text) + indentAt(text, list.start) + step + item);
}

/** `list` spans the brackets. A comment after the last item stays with it. */
export function append(text: string, list: Span, items: readonly Span[], item: string): string {
  const last = items.at(-1);
  if (!last) return fillEmpty(text, list, item);
  if (!breaksBetween(text, list.start, items[0].start)) return insert(text, last.end, `, ${item}`);
  const tail = text.slice(last.end, list.end);
  const comma = /^(?:\s|\/\/.*\r?\n|\/\*(?:(?!\*\/)[^])*\*\/)*,/.exec(tail)?.[0] ?? "";
  const comments = /^(?:[ \t]*(?:\/\*.*?\*\/|\/\/[^\r\n]*))*/.exec(tail.slice(comma.length))![0];
  const line = lineEndOf(text) + indentAt(text, last.start) + item + (comma && ",");
  return insert(insert(text, last.end + comma.length + comments.length, line), last.end, comma ? "" : ",");
}

export function prepend(text: string, list: Span, items: readonly Span[], item: string): string {
  const [first] = items;
  if (!first) return fillEmpty(text, list, item);
  if (!breaksBetween(text, list.start, first.start)) return insert(text, first.start, `${item}, `);
  const restOfLine = /^[ \t]*(\/\/[^\r\n]*)?/.exec(text.slice(list.start + 1))![0];
  return insert(text, list.start + 1 + restOfLine.length, `${lineEndOf(text)}${indentAt(text, first.start)}${item},`);
}
