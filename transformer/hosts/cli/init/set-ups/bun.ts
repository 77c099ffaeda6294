// Bun, which runs and tests TypeScript itself.
import { CannotEdit, insert, lineEndOf } from "../editing/text";
import type { Plan } from "../plan";
import { addPlugin } from "./bundlers";

const PRELOAD = '"typewire/register"';

/** Adds to the `preload` of a table of a TOML file. `header` is empty for the keys above all tables. */
function withPreload(text: string, header: string): string {
  const lineEnd = lineEndOf(text);
  const found = header ? new RegExp(`^\\s*\\[${header}\\][^\\n]*(\\n|$)`, "m").exec(text) : undefined;
  if (header && !found) {
    if (new RegExp(`^\\s*${header}\\s*[.=]`, "m").test(text)) throw new CannotEdit(`it sets ${header} with no table`);
    return `${text.trimEnd()}${lineEnd}${lineEnd}[${header}]${lineEnd}preload = [${PRELOAD}]${lineEnd}`;
  }
  const start = found ? found.index + found[0].length : 0;
  const [table] = text.slice(start).split(/^\s*\[[\w.[\]"-]+\]\s*(?:#.*)?$/m);
  if (/^[^#\n]*typewire\/register/m.test(table)) return text;
  const key = /^(\s*preload\s*=\s*)(\[\s*\]?|"[^"]*"|'[^']*')/m.exec(table);
  if (!key)
    return insert(text, start, `${start && text[start - 1] !== "\n" ? lineEnd : ""}preload = [${PRELOAD}]${lineEnd}`);
  const at = start + key.index + key[1].length;
  if (key[2][0] === "[") return insert(text, at + 1, PRELOAD + (key[2].endsWith("]") ? "" : ", "));
  return insert(insert(text, at + key[2].length, "]"), at, `[${PRELOAD}, `);
}

export function setUpBun(plan: Plan, bundled: boolean): boolean {
  const { project } = plan;
  // A lock file alone may mean that Bun only installs the packages.
  const runs = project.uses("@types/bun", "bun-types") || project.runs(/\bbun\s+(test|.*\.[cm]?tsx?)\b/);
  if (!runs || (bundled && !project.runs(/\bbun\s+test\b/))) return false;
  plan.tools.push("Bun");
  const summary = "preloads typewire/register, for programs and for tests";
  const change = (text: string): string => withPreload(withPreload(text, ""), "test");
  if (project.exists("bunfig.toml"))
    plan.edit("bunfig.toml", { summary, lines: change("").trimEnd().split("\n"), change });
  else plan.create("bunfig.toml", summary, change(""));
  for (const file of project.files(/\.[cm]?[jt]s$/))
    if (/\bBun\.build\(/.test(project.read(file) ?? "")) addPlugin(plan, file, "typewire/bun", "plugins", ["build"]);
  if (project.runs(/\bbun\s+build\b/))
    plan.advice.push("`bun build` takes no plugins. Call Bun.build() from a script, with the plugin of typewire/bun.");
  return true;
}
