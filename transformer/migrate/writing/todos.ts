// The comments that mark what is left to a person. They are the only record of it, so a later run lists them again.
import type TS from "typescript";
import { ts } from "../project/compiler";
import type { Editor } from "./editor";

const MARK = "TODO(typewire):";

export interface Todo {
  readonly file: string;
  /** It counts from 1. */
  readonly line?: number;
  readonly text: string;
}

/** The statement, member or parameter before which a comment about a node can stand. */
export function anchorOf(node: TS.Node): TS.Node {
  const isAnchor = (other: TS.Node): boolean =>
    ts.isClassElement(other) ||
    (ts.isParameter(other) && ts.isConstructorDeclaration(other.parent)) ||
    (other.parent !== undefined && "statements" in other.parent);
  return ts.findAncestor(node, isAnchor) ?? node;
}

export function writeTodo(editor: Editor, node: TS.Node, text: string): void {
  const anchor = anchorOf(node);
  // The text may quote the project's own names and strings.
  const safe = text.replace(/\s+/g, " ").replaceAll("*/", "* /");
  const start = anchor.getStart();
  editor.insert(
    start,
    editor.startsLine(start) ? `// ${MARK} ${safe}${editor.breakAt(anchor)}` : `/* ${MARK} ${safe} */ `,
  );
}

export function todosIn(file: string, text: string): Todo[] {
  return text.split("\n").flatMap((line, index) => {
    const comments = line.matchAll(/(?:^\s*\/\/|\/\*) TODO\(typewire\): (.*?)(?: \*\/|\r?$)/g);
    return [...comments].map(([, text]) => ({ file, line: index + 1, text }));
  });
}
