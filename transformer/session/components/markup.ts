// The markup of a component may hold TypeScript too, but the compiler reads only the scripts.
import { lineIndex, lineStartsOf } from "../../model/source/lines";
import { codes } from "../../model/problems";
import type { Problem } from "../../model/problems";
import type { Scripts } from "./scripts";

const REQUEST = /<!--[^]*?-->|(?<![\w$.])(inject(?:Multiple)?(?:Async)?|typeKey|listInjectables)<[^()\n]+>\(/g;

/** Judged from the text, and so only warnings. */
export function requestsInMarkup(file: string, text: string, { module, instance }: Scripts): Problem[] {
  const imported = [...text.matchAll(/import\s*\{([^}]*)\}\s*from\s*["']typewire["']/g)];
  const names = imported.flatMap(([, list]) => list.split(",").map((name) => name.trim()));
  if (!names.length) return [];
  return [...text.matchAll(REQUEST)].flatMap(({ 1: name, index: start }): Problem[] => {
    const inScript = [module, instance].some((span) => span && span.start <= start && start < span.end);
    if (inScript || !names.includes(name)) return [];
    const at = { file, start, end: start + name.length, line: lineIndex(lineStartsOf(text), start) + 1 };
    const message = `${name}() is rewritten only in a script, and would throw here.\n  Call it in the script, and use the result in the markup.`;
    return [{ code: codes.setUp, severity: "warning", message, at }];
  });
}
