// mocha, which joins the settings of its arguments, of a .mocharc file and of package.json.
import path from "node:path";
import { objectIn, valueAt, withValue } from "../../editing/json";
import { NotWired } from "../../editing/text";
import { isGlob } from "../../project/globs";
import { sourcesAt, testsFor } from "../../project/sources";
import { pathIn, valuesOf } from "../../scripts/command";
import type { Command } from "../../scripts/command";
import { Arguments, names } from "../../scripts/options";
import { insertAfter } from "../../scripts/shell";
import type { Survey } from "../../survey";
import { requireListed } from "../runners/listed";
import { refuseUnknownLoader, REGISTER } from "../runners/loaders";
import { PRELOAD_KEYS, preloadedBy, replacePreloads, settingsInFile, settingsInOptions } from "./preloads";
import type { Setting } from "./preloads";

const FILES = names("cjs js mjs yaml yml jsonc json").map((ending) => `.mocharc.${ending}`);
const KEYS = [...PRELOAD_KEYS, "spec", "_", "file", "extension"];
const SYNTAX = {
  values:
    names(`-r --require --import --loader --experimental-loader -n --node-option --config --package --opts --file --spec
    --extension --ignore --exclude -R --reporter -O --reporter-option --reporter-options -t --timeout -s --slow -u --ui -g --grep
    -f --fgrep -j --jobs --retries --global --globals --watch-files --watch-ignore --watch-extensions`),
};

/** The files that hold a command's settings, each with the place of the settings in it. */
function filesOf({ plan }: Survey, command: Command, args: Arguments): [file: string, at: string[]][] {
  const [config, manifest] = [args.value("--config"), args.value("--package")];
  const rc = config ? pathIn(command, config) : !args.has("--no-config") && plan.findAbove(command.cwd, FILES);
  const own = manifest
    ? pathIn(command, manifest)
    : !args.has("--no-package") && plan.findAbove(command.cwd, ["package.json"]);
  const files: [string, string[]][] = rc ? [[rc, []]] : [];
  return own && "mocha" in objectIn(plan.read(own)) ? [...files, [own, ["mocha"]]] : files;
}

/** The TypeScript that mocha is given, and whether it is given any, also where no file matches yet. */
function specsOf(
  settings: readonly Setting[],
  operands: readonly string[],
  cwd: string,
): { files: string[]; any: boolean } {
  const given = (...keys: string[]): string[] =>
    settings.flatMap(({ key, value }) => (keys.includes(key) && value) || []);
  const specs = [...operands, ...given("spec", "_")];
  const hasExtension = given("extension").some((value) => /\b[cm]?tsx?\b/.test(value));
  // In a folder, it takes only the files with the extensions that it is told of.
  const named = (specs.length ? specs : ["test"]).filter((spec) => hasExtension || isGlob(spec) || path.extname(spec));
  const files = testsFor("mocha", sourcesAt([...named, ...given("file")], cwd));
  return {
    files,
    any: hasExtension || files.length > 0 || specs.some((spec) => /[.{,(|]([cm]?ts|tsx)[},)|]*$/.test(spec)),
  };
}

/** For a package in which no script runs mocha. */
function requireInFile({ plan }: Survey, [file, at]: [string, string[]]): void {
  plan.edit(file, {
    summary: `loads ${REGISTER}`,
    lines: [`"require": ["${REGISTER}"]`],
    change(text) {
      if (!/\.jsonc?$/.test(file)) throw new NotWired("it is not JSON");
      return withValue(text, [...at, "require"], [REGISTER, valueAt(text, [...at, "require"]) ?? []].flat());
    },
  });
}

export function setUpMocha(survey: Survey, command: Command): void {
  const args = new Arguments(command.args, SYNTAX);
  if (args.has("-h", "--help", "-V", "--version") || args.operands[0]?.value === "init") return;
  const base = {
    tool: "mocha",
    problem: `has mocha run TypeScript without ${REGISTER}`,
    advice: [`Pass \`--require ${REGISTER}\` to mocha, in place of any other loader of TypeScript.`],
  };
  const operands = valuesOf(args.operands);
  const read = (): { files: [string, string[]][]; settings: Setting[] }[] => {
    const files = filesOf(survey, command, args);
    const written = files.flatMap(([file, at]) => settingsInFile(survey, file, KEYS, at));
    return [{ files, settings: [...settingsInOptions(args.options), ...written] }];
  };
  const [found] = survey.tryReading(command, { ...base, sources: () => sourcesAt(operands, command.cwd) }, read);
  if (!found) return;
  const { files, settings } = found;
  const specs = specsOf(settings, operands, command.cwd);
  const need = { ...base, sources: () => specs.files };
  // Beside a `node-option`, mocha drops the flags for Node that it is given in other ways.
  const hasNodeOption = settings.some(({ key }) => key === "node-option" || key === "n");
  const heeded = settings.filter(({ key }) => !hasNodeOption || !/^(import|(experimental-)?loader)$/.test(key));
  if (replacePreloads(survey, command, heeded, need) || !specs.any) return;
  if (command.registered) return void survey.tools.add("mocha");
  const isComputed =
    command.variables.has("MOCHA_OPTIONS") ||
    args.has("--opts") ||
    heeded.some(({ key, value }) => PRELOAD_KEYS.includes(key) && value === undefined);
  survey.lacks(command, { ...need, doubtful: isComputed || files.some(([file]) => /js$/.test(file)) }, () => {
    if (isComputed) throw new NotWired("init cannot tell what mocha preloads");
    refuseUnknownLoader(
      heeded.flatMap((setting) => preloadedBy(setting) ?? []),
      command.cwd,
    );
    if (survey.script === undefined && files.length) requireInFile(survey, files[0]);
    else insertAfter(command.word, `--require ${REGISTER}`);
    requireListed(survey, specs.files);
  });
}
