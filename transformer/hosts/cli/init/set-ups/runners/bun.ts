// Bun, which runs and tests TypeScript itself.
import path from "node:path";
import { CannotEdit, insert, lineEndOf } from "../../editing/text";
import { fileAt, isSource, testsFor, testsUnder } from "../../project/sources";
import { pathIn } from "../../scripts/command";
import type { Command } from "../../scripts/command";
import { Arguments, names } from "../../scripts/options";
import type { Survey } from "../../survey";
import { setUpProgram } from "../bundlers/programs";
import { setUpUnsupported } from "../unsupported";
import { setUpPackageManager } from "../starters/package-managers";
import { requireListed } from "./listed";
import { preloadKind } from "./loaders";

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

const SYNTAX = {
  values: names(
    "-r --preload --require --import --cwd --env-file --port -d --define -e --eval -p --print -F --filter --conditions",
  ),
};

/** Whether bunfig.toml preloads typewire/register in a table, itself or through a file of the project. */
function preloads(survey: Survey, text: string, header: string, folder: string): boolean {
  const table = text
    .split(/^(?=\s*\[[\w.[\]"-]+\]\s*(?:#.*)?$)/m)
    .find((item) => (/^\s*\[(.*)\]/.exec(item)?.[1] ?? "") === header);
  const list = /^\s*preload\s*=\s*(\[[^\]]*\]|.*)/m.exec(table ?? "")?.[1] ?? "";
  return [...list.matchAll(/["']([^"']+)["']/g)].some(([, name]) => preloadKind(survey, name, folder) === "typewire");
}

function requirePreload(
  survey: Survey,
  command: Command,
  args: Arguments,
  header: string,
  sources: () => string[],
): void {
  const { plan } = survey;
  const given = args.all("-r", "--preload", "--require", "--import");
  if (given.some(({ value }) => value && preloadKind(survey, value.value, command.cwd) === "typewire"))
    return void survey.tools.add("Bun");
  const need = {
    tool: "Bun",
    problem: "runs TypeScript with Bun, which does not preload typewire/register",
    advice: [`Add \`preload = [${PRELOAD}]\` to bunfig.toml, at its top and under [test].`],
    sources,
  };
  survey.ensure(command, need, () => {
    const named = args.value("-c", "--config");
    const file = named ? pathIn(command, named) : path.join(command.cwd, "bunfig.toml");
    if (preloads(survey, plan.read(file) ?? "", header, command.cwd)) return;
    const summary = "preloads typewire/register, for programs and for tests";
    const change = (text: string): string => withPreload(withPreload(text, ""), "test");
    if (plan.isFile(file)) plan.edit(file, { summary, lines: change("").trimEnd().split("\n"), change });
    else plan.set(file, summary, change(""));
    requireListed(survey, sources());
  });
}

export function setUpBun(survey: Survey, outer: Command): void {
  const before = new Arguments(outer.args, { ...SYNTAX, stops: true });
  const [verb] = before.operands;
  const hasVerb = verb?.value === "run" || verb?.value === "test";
  const args = hasVerb
    ? new Arguments(
        outer.args.filter((word) => word !== verb),
        { ...SYNTAX, stops: verb.value === "run" },
      )
    : before;
  const command = { ...outer, cwd: path.resolve(outer.cwd, args.value("--cwd")?.value ?? ".") };
  if (verb?.value === "build")
    return setUpUnsupported(survey, { ...command, name: "bun build", args: before.operands.slice(1) });
  if (verb?.value === "test")
    return requirePreload(survey, command, args, "test", () => testsFor("bun:test", testsUnder(command.cwd)));
  const [entry] = args.operands;
  const isScript = survey.project.scripts.some(([name]) => name === entry?.value);
  const file =
    entry && !isScript && !args.has("-F", "--filter") ? fileAt(path.resolve(command.cwd, entry.value)) : undefined;
  if (!file && !isSource(entry?.value ?? "")) return setUpPackageManager(survey, outer);
  if (isSource(file ?? entry.value)) requirePreload(survey, command, args, "", () => (file ? [file] : []));
  setUpProgram(survey, command, file);
}
