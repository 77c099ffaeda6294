// The commands that start another: with an environment, under a watcher, for coverage, or several at once.
import path from "node:path";
import { asObject, objectIn, withValue } from "../../editing/json";
import { sourcesAt, testsUnder } from "../../project/sources";
import { valuesOf } from "../../scripts/command";
import type { Command } from "../../scripts/command";
import { Arguments, names } from "../../scripts/options";
import type { Syntax } from "../../scripts/options";
import { insertBefore, Script, scriptIn } from "../../scripts/shell";
import type { Word } from "../../scripts/shell";
import type { Survey } from "../../survey";
import { REGISTER } from "../runners/loaders";
import { replacePreloads, settingsInFile, settingsInOptions } from "../test-runners/preloads";
import { setUpUnknown } from "../unknown";

interface Wrapper extends Syntax {
  /** How many operands of its own come before the command. */
  readonly skips?: number;
  /** It would take the command's options for its own, unless a `--` comes first. */
  readonly needsDashes?: boolean;
}

const COVERAGE: Wrapper = {
  values: names(`-r --reporter -x --exclude -n --include -e --extension -o --reports-dir --report-dir -t --temp-dir
    --temp-directory -c --config --nycrc-path --src --lines --branches --functions --statements -i --require --cwd`),
  switches:
    names(`-a --all --check-coverage --100 --per-file --clean --no-clean --skip-full --exclude-after-remap -s --silent
    --cache --no-cache --source-map --produce-source-map --experimental-monocart`),
};

export const WRAPPERS: Readonly<Record<string, Wrapper>> = {
  "cross-env": {},
  env: { values: names("-u --unset"), switches: names("-i") },
  exec: {},
  command: {},
  nohup: {},
  nice: { values: names("-n") },
  sudo: { values: names("-u"), switches: names("-E") },
  timeout: { values: names("-k -s"), skips: 1 },
  "xvfb-run": { values: names("-s --server-args"), switches: names("-a --auto-servernum") },
  dotenv: {
    values: names("-e -v -p"),
    optional: ["-c"],
    switches: names("-o --override --debug --no-expand"),
    needsDashes: true,
  },
  "env-cmd": {
    values: names("-f --file -e --environments -r --rc-file"),
    switches: names("-x --silent --fallback --no-override"),
    needsDashes: true,
  },
  c8: COVERAGE,
  nyc: COVERAGE,
};

/** These run what follows their `--`. */
export const AFTER_DASHES = names("dotenvx doppler infisical op onchange watchexec dotenv-flow aws-vault varlock");

function startWords(survey: Survey, command: Command, words: readonly Word[], registered = command.registered): void {
  const count = words.findIndex(({ value }) => !/^\w+=/.test(value));
  if (count >= 0)
    survey.start(command, { assignments: words.slice(0, count), words: words.slice(count) }, { registered });
}

export function setUpAfterDashes(survey: Survey, command: Command): void {
  const at = command.args.findIndex(({ value }) => value === "--");
  if (at < 0) setUpUnknown(survey, command);
  else startWords(survey, command, command.args.slice(at + 1));
}

/** nyc can preload a loader for the command that it starts. Gives whether it does. */
function setUpNycPreloads(survey: Survey, command: Command, args: Arguments): boolean {
  const { plan } = survey;
  const files = names(".nycrc .nycrc.json .nycrc.yml .nycrc.yaml nyc.config.js nyc.config.cjs nyc.config.mjs");
  const named = args.value("--nycrc-path");
  const rc = named ? path.resolve(command.cwd, named.value) : plan.findAbove(command.cwd, files);
  const manifest = path.join(command.cwd, "package.json");
  const given = (): string[] =>
    sourcesAt(
      valuesOf(args.operands.slice(1)).filter((value) => value.includes(".")),
      command.cwd,
    );
  const need = {
    tool: REGISTER,
    problem: "has nyc preload modules that init cannot read",
    advice: [`Have nyc require ${REGISTER}, in place of any other loader of TypeScript.`],
    sources: () => (given().length ? given() : testsUnder(command.cwd)),
  };
  const settings = survey.tryReading(command, need, () => [
    ...settingsInOptions(args.all("-i", "--require")).map((setting) => ({ ...setting, key: "require" })),
    ...(rc ? settingsInFile(survey, rc, ["require"]) : []),
    ...("nyc" in objectIn(plan.read(manifest)) ? settingsInFile(survey, manifest, ["require"], ["nyc"]) : []),
  ]);
  return settings.length > 0 && replacePreloads(survey, command, settings, need);
}

export function setUpWrapper(survey: Survey, command: Command): void {
  const wrapper = WRAPPERS[command.name];
  const args = new Arguments(command.args, { ...wrapper, stops: true });
  const words = args.operands.slice(wrapper.skips ?? 0);
  // An option that is not known may take the next word.
  const last = args.options.at(-1);
  const isUnclear = last && !last.known && !last.value && !args.dashes;
  const dashes = command.args.findIndex(({ value }) => value === "--");
  if (wrapper.needsDashes && dashes >= 0) return startWords(survey, command, command.args.slice(dashes + 1));
  if (isUnclear || (wrapper.needsDashes && words.some(({ value }) => value.startsWith("-"))))
    return setUpUnknown(survey, command);
  if (wrapper === COVERAGE && /^(report|merge|check-coverage|instrument)$/.test(words[0]?.value)) return;
  const registered = command.name === "nyc" && setUpNycPreloads(survey, command, args);
  const edits = command.word.script.editCount;
  startWords(survey, command, words, registered || command.registered);
  if (wrapper.needsDashes && command.word.script.editCount > edits) insertBefore(words[0], "--");
}

/** The options of concurrently and its like that take a value, which is then no command. */
const NOT_COMMANDS =
  names(`-n --names --name-separator -c --prefix-colors -p --prefix -l --prefix-length -t --timestamp-format -s
  --success -m --max-processes --hide --restart-tries --restart-after --default-input-target --kill-signal`);

/** concurrently and start-server-and-test, each of whose operands is a script. */
export function setUpEach(survey: Survey, command: Command): void {
  for (const word of new Arguments(command.args, { values: NOT_COMMANDS }).operands) {
    const shorthand = /^(npm|pnpm|yarn|bun):(.*)/.exec(word.value);
    // start-server-and-test also takes the names of scripts.
    if (command.name !== "concurrently" && !/\s/.test(word.value)) continue;
    survey.run(shorthand ? new Script(`${shorthand[1]} run ${shorthand[2]}`) : scriptIn(word), command);
  }
}

/** A file of shell commands is read, and never changed. */
export function setUpShellFile(survey: Survey, command: Command, file: string): void {
  const text = survey.plan.read(file);
  if (text !== undefined) survey.runFrom(file, text.replaceAll("\r\n", "\n"), command);
}

/** sh, bash, and the others that take one script as an argument. */
export function setUpShell(survey: Survey, command: Command): void {
  const { args, name } = command;
  const at = args.findIndex(({ value }) => /^(-[a-z]*c|--command)$/.test(value));
  const operands = args.filter(({ value }) => !/^-|^\w+=\S*$/.test(value));
  const word = at >= 0 ? args[at + 1] : name === "cross-env-shell" && operands.length === 1 ? operands[0] : undefined;
  if (word) survey.run(scriptIn(word), command);
  else if (name === "cross-env-shell") startWords(survey, command, args);
  else if (name !== "chokidar" && operands[0])
    setUpShellFile(survey, command, path.resolve(command.cwd, operands[0].value));
}

/** Wireit keeps the command of each script in its own member of package.json. */
export function setUpWireit(survey: Survey, command: Command): void {
  const { plan, project, script: name = "" } = survey;
  const text = asObject(asObject(project.manifest.wireit)[name]).command;
  if (typeof text !== "string") return;
  const save = (edited: string): void =>
    plan.edit(project.path("package.json"), {
      summary: `runs \`${edited}\` as its "${name}" script`,
      lines: [`"command": ${JSON.stringify(edited)}`],
      change: (before) => withValue(before, ["wireit", name, "command"], edited),
    });
  survey.run(new Script(text, save), command);
}
