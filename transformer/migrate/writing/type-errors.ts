// Type-checks the converted files, and marks each error that the conversion brought in.
import type TS from "typescript";
import { ts } from "../project/compiler";
import type { Project } from "../project/project";
import { Editor } from "./editor";
import { anchorOf, todosIn, writeTodo } from "./todos";

function errorsOf(project: Project, name: string): TS.Diagnostic[] {
  const file = project.program.getSourceFile(name)!;
  return [...project.program.getSyntacticDiagnostics(file), ...project.program.getSemanticDiagnostics(file)];
}

const headline = ({ messageText }: TS.Diagnostic): string =>
  typeof messageText === "string" ? messageText : messageText.messageText;

function nodeAt(node: TS.Node, position: number): TS.Node {
  const child = ts.forEachChild(node, (other) => (other.pos <= position && position < other.end ? other : undefined));
  return child ? nodeAt(child, position) : node;
}

/** The errors of `now` that `earlier` has no counterpart of: one with the same words, or else the same code. */
function added(earlier: readonly TS.Diagnostic[], now: readonly TS.Diagnostic[]): TS.Diagnostic[] {
  const unmatched = [...earlier];
  const isNew = (error: TS.Diagnostic, isSame: (other: TS.Diagnostic) => boolean): boolean => {
    const index = unmatched.findIndex((other) => other.code === error.code && isSame(other));
    if (index >= 0) unmatched.splice(index, 1);
    return index < 0;
  };
  return now
    .filter((error) => isNew(error, (other) => headline(other) === headline(error)))
    .filter((error) => isNew(error, () => true));
}

/** The text of a converted file with a comment at each new error, and the words of those comments. */
export function withTypeErrors(before: Project, after: Project, name: string): { text: string; todos: string[] } {
  const file = after.program.getSourceFile(name)!;
  const errors = errorsOf(after, name);
  const editor = new Editor(file);
  const marked = new Set<TS.Node>();
  const todos: string[] = [];
  for (const error of errors.length ? added(errorsOf(before, name), errors) : []) {
    const anchor = anchorOf(nodeAt(file, error.start ?? 0));
    if (marked.has(anchor) || todosIn(name, file.text.slice(anchor.pos, anchor.getStart())).length) continue;
    marked.add(anchor);
    todos.push(`TS${error.code}: As converted, this does not type-check. ${headline(error)}`);
    writeTodo(editor, anchor, todos.at(-1)!);
  }
  return { text: editor.result(), todos };
}
