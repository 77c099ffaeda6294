// nodemon, whose command comes from its arguments, its configuration, or the extension of its script.
import path from "node:path";
import { asObject, asStrings, objectIn, withValue } from "../../editing/json";
import { fileAt, isSource } from "../../project/sources";
import { variable } from "../../scripts/command";
import type { Command } from "../../scripts/command";
import { Arguments, names } from "../../scripts/options";
import { insertAfter, quoted, Script, scriptIn } from "../../scripts/shell";
import type { Word } from "../../scripts/shell";
import type { Survey } from "../../survey";

const SYNTAX = {
  values: names(
    "-P --polling-interval --config -w --watch -i --ignore -d --delay -x --exec -e --ext -s --signal --cwd",
  ),
  switches:
    names(`--no-update-notifier --spawn -V --verbose -L --legacy-watch --js -q --quiet --exitcrash -I --no-stdin -C
    --on-change-only --no-colours --no-colors`),
};

/** The settings in a file or in package.json, and a script for each command among them. */
function configurationOf({ plan }: Survey, cwd: string, named: Word | undefined) {
  const own = named ? path.resolve(cwd, named.value) : plan.find(cwd, ["nodemon.json"]);
  const [file, at] = own ? [own, []] : [path.join(cwd, "package.json"), ["nodemonConfig"]];
  const json = objectIn(plan.read(file));
  const settings = own ? json : asObject(json.nodemonConfig);
  const scriptAt = (...keys: string[]): Script | undefined => {
    const text = keys.reduce<unknown>((object, key) => asObject(object)[key], settings);
    if (typeof text !== "string") return undefined;
    return new Script(text, (edited) =>
      plan.edit(file, {
        summary: `has nodemon run \`${edited}\``,
        lines: [`${JSON.stringify(keys.at(-1))}: ${JSON.stringify(edited)}`],
        change: (before) => withValue(before, [...at, ...keys], edited),
      }),
    );
  };
  return { settings, scriptAt };
}

export function setUpNodemon(survey: Survey, command: Command): void {
  const args = new Arguments(command.args, SYNTAX);
  if (args.onlyPrints) return;
  const folder = args.value("--cwd");
  const cwd = path.resolve(command.cwd, folder?.value ?? ".");
  const named = args.value("--config");
  const context = { ...command, cwd, lost: command.lost || folder?.literal === false || named?.literal === false };
  const { settings, scriptAt } = configurationOf(survey, cwd, named);

  // It passes on all that it does not know.
  const own = new Set([args.dashes, ...args.options.flatMap(({ known, words }) => (known ? words : []))]);
  const passed = command.args.filter((word) => !own.has(word));
  // Its script is the first argument that is a file, also where that is the value of another's option.
  const isFile = ({ value }: Word): boolean => survey.plan.isFile(path.resolve(cwd, value));
  const given = args.operands.find(isFile) ?? args.operands.find(({ value }) => isSource(value)) ?? args.operands.at(0);
  const exec = args.value("-x", "--exec");
  const written = exec ? scriptIn(exec) : scriptAt("exec");
  // With no script and no command, it runs the package's "main".
  const main = written ? undefined : objectIn(survey.plan.read(path.join(cwd, "package.json"))).main;
  const [implied] = given ? [] : asStrings(settings.script ?? main);
  const words = [...passed, ...(implied ? new Script(quoted(implied)).words : [])];
  if (written) return survey.run(written, context, words);

  const script = given?.value ?? implied ?? "";
  const [extension] = `${args.value("-e", "--ext")?.value ?? settings.ext ?? ""}`.split(/[, ]/);
  const completed = !path.extname(script) && fileAt(path.resolve(cwd, `${script}.${extension}`));
  const ending = path.extname(completed || script).slice(1);
  const hasLoader = /--(loader|import)\b/.test(variable(command, "NODE_OPTIONS")?.value ?? "");
  const usual = ending === "ts" && !hasLoader ? "ts-node" : "node";
  // Once it has a command, it no longer looks at "main".
  const isMain = implied && !settings.script;
  const asOption = (text: string): void => {
    insertAfter(command.word, `--exec ${quoted(text)}`);
    if (isMain) insertAfter(command.args.at(-1) ?? command.word, quoted(implied));
  };
  survey.run(scriptAt("execMap", ending) ?? new Script(usual, asOption), context, words);
}
