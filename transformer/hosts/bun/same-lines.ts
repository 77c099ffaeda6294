// Bun reads no source map from a plugin, so an edited file keeps its code on the lines where it was written.
import { applyToText } from "../../emit/apply-text";
import type { Code, Edit } from "../../model/changes/edits";
import type { Served } from "../../session/projects";

const breaksIn = (text: string): number => text.split("\n").length - 1;

/** The end of a line that holds a comment has to stay. */
const joined = (code: Code): Code =>
  code.map((piece) => (typeof piece === "string" && !/(^|\s)\/\//.test(piece) ? piece.replace(/\n\s*/g, " ") : piece));

/** An edit takes away the line breaks between the expressions that it keeps, so they follow it. */
function onSameLines(text: string, edit: Edit): Edit {
  if (!("code" in edit)) return edit;
  const code = joined(edit.code);
  if (edit.kind !== "replace") return { ...edit, code };
  const kept = code.map((piece) => (typeof piece === "string" ? piece : text.slice(piece.start, piece.end)));
  const lost = breaksIn(text.slice(edit.at.start, edit.at.end)) - breaksIn(kept.join(""));
  // Before a closing parenthesis a line break changes no meaning.
  const last = code.at(-1);
  if (lost <= 0 || typeof last !== "string" || !last.endsWith(")")) return { ...edit, code };
  return { ...edit, code: [...code.slice(0, -1), `${last.slice(0, -1)}${"\n".repeat(lost)})`] };
}

/** Still TypeScript: Bun strips the types, as it does for every other file. */
export function editedInPlace({ text, edits }: Served): string {
  const flat = edits.map((edit) => onSameLines(text, edit));
  return applyToText(text, flat).text;
}
