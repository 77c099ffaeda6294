// tsx, ts-node and the other commands that run TypeScript in Node's place. Each becomes Node with typewire/register.
import path from "node:path";
import { NotWired } from "../../editing/text";
import type { Project } from "../../project/project";
import { Tsconfig, tsconfigAt } from "../../project/tsconfigs";
import { pathIn } from "../../scripts/command";
import type { Command } from "../../scripts/command";
import { Arguments, names } from "../../scripts/options";
import type { Option } from "../../scripts/options";
import { insertAfter, insertBefore, remove, removeLeading, replace, Script, textOf } from "../../scripts/shell";
import type { Word } from "../../scripts/shell";
import type { Survey } from "../../survey";
import { requireEntry } from "../compilers/tsc";
import { requireListed } from "./listed";
import {
  carrySettings,
  followRegister,
  isPatchedTsNode,
  loaderIn,
  loaderTsconfig,
  needOfRegister,
  refuseOwnOptions,
  REGISTER,
} from "./loaders";
import { isNodeOption, nameEntry, NODE, startedBy, surveyEntry } from "./node";

interface Runner {
  /** Its own options that mean nothing under typewire/register, with and without a value. */
  readonly needless: readonly string[];
  readonly needlessValues?: readonly string[];
  /** Its own options with a value, for which Node has nothing. */
  readonly values?: readonly string[];
  /** The options that name a tsconfig. */
  readonly tsconfig?: readonly string[];
  readonly watches?: boolean;
}

const TSX: Runner = {
  needless: names("--no-cache --clear-screen --no-clear-screen"),
  values: names("--ignore --exclude --include"),
  tsconfig: ["--tsconfig"],
};

const TS_NODE: Runner = {
  needless: names(`-T --transpile-only --transpileOnly --type-check --typeCheck --esm --files --swc --pretty --log-error
    --logError -H --compiler-host --compilerHost --prefer-ts-exts --preferTsExts --cwd-mode --cwdMode -s --script-mode
    --scriptMode`),
  needlessValues: names("-D --ignore-diagnostics --ignoreDiagnostics --experimentalSpecifierResolution"),
  values: names(
    "-O --compiler-options --compilerOptions -C --compiler -I --ignore --dir --cwd --transpiler --scopeDir",
  ),
  tsconfig: names("-P --project"),
};

const TS_NODE_DEV: Runner = {
  ...TS_NODE,
  needless: [
    ...TS_NODE.needless,
    ...names("--respawn --exit-child --tree-kill --clear --cls --rs --quiet --no-notify --notify --no-deps"),
  ],
  needlessValues: [...TS_NODE.needlessValues!, ...names("--debounce --interval --cache-directory")],
  values: [...TS_NODE.values!, ...names("--ignore-watch --watch")],
  watches: true,
};

export const RUNNERS: Readonly<Record<string, Runner>> = {
  ...Object.fromEntries(names("tsx esno").map((name) => [name, TSX])),
  ...Object.fromEntries(
    names("ts-node ts-node-esm ts-node-script ts-node-cwd ts-node-transpile-only").map((name) => [name, TS_NODE]),
  ),
  ...Object.fromEntries(names("ts-node-dev tsnd").map((name) => [name, TS_NODE_DEV])),
  ...Object.fromEntries(
    names("swc-node sucrase-node esr tsm tsimp jiti oxnode").map((name) => [name, { needless: [] }]),
  ),
};

/** Whether an option can go. It throws `NotWired` for one that can neither go nor be given to Node. */
function isNeedless(option: Option, runner: Runner, tool: string): boolean {
  const { name, value } = option;
  if ([runner.needless, runner.needlessValues, runner.tsconfig].some((list) => list?.includes(name))) return true;
  if (/^(-O|--compiler-?options)$/i.test(name) && value?.literal) {
    refuseOwnOptions(value.value);
    return true;
  }
  // Node watches only what the program is made of.
  if (/^--(ignore|exclude|ignore-watch)$/.test(name) && /^(\.\/)?node_modules[/*]*$/.test(value?.value ?? ""))
    return true;
  if (name === "--import" || name === "--loader" || name === "-r" || name === "--require")
    return loaderIn(value?.value ?? "") !== undefined;
  if (runner.values?.includes(name)) throw new NotWired(`Node has nothing like the option ${name} of ${tool}`);
  if (!isNodeOption(option)) throw new NotWired(`init does not know the option ${name} of ${tool}`);
  return false;
}

/** `NAME=value` before a command does not work on Windows, which matters only if the other scripts do. */
function setsVariables(project: Project): boolean {
  let found = false;
  for (const [, text] of project.scripts)
    new Script(text).visit({}, ({ assignments }) => (found ||= assignments.length > 0));
  return found;
}

/** Names a tsconfig to typewire/register, unless it would find that one by itself. */
function nameTsconfig(survey: Survey, command: Command, named: Word): void {
  const file = tsconfigAt(pathIn(command, named));
  if (file === Tsconfig.nearest(survey.plan, command.cwd).file) return;
  const assignment = `TYPEWIRE_TSCONFIG=${textOf(named)}`;
  const { first } = command;
  if (first.value === "cross-env") insertAfter(first, assignment);
  else if (survey.project.uses("cross-env")) insertBefore(first, `cross-env ${assignment}`);
  else if (setsVariables(survey.project)) insertBefore(first, assignment);
  else {
    const lines = [
      `Set ${assignment} in its environment, and run \`node --import ${REGISTER}\` in place of ${command.name}.`,
    ];
    throw Object.assign(new NotWired("Node takes the name of a tsconfig only from the environment"), { lines });
  }
}

export function setUpRunner(survey: Survey, command: Command): void {
  const runner = RUNNERS[command.name];
  const watch = runner === TSX && command.args[0]?.value === "watch" ? command.args[0] : undefined;
  const args = new Arguments(command.args.slice(watch ? 1 : 0), {
    stops: true,
    values: [NODE.values, runner.needlessValues, runner.values, runner.tsconfig].flatMap((list) => list ?? []),
  });
  if (args.onlyPrints || args.has("-vv", "-vvv", "--showConfig", "--show-config")) return;
  const named = args.value(...(runner.tsconfig ?? []));
  const config = loaderTsconfig(
    survey,
    command,
    named?.literal ? tsconfigAt(path.resolve(command.cwd, named.value)) : undefined,
  );
  const isTsNode = runner === TS_NODE || runner === TS_NODE_DEV;
  const sources = (): string[] => startedBy(args, command);

  if (isTsNode && !args.has("--swc") && isPatchedTsNode(survey, command, config, args.value("-C", "--compiler")?.value))
    requireEntry(survey, command, "ts-patch", [config]);
  else {
    // Which of two loaders compiles a file depends on their order.
    const doubtful =
      command.registered || args.options.some(({ value }) => survey.project.namesEntry(value?.value ?? "", "register"));
    survey.lacks(command, { ...needOfRegister(command.name, sources), doubtful }, () => {
      const needless = args.options.filter((option) => isNeedless(option, runner, command.name));
      if (command.launcher[0]?.value === "node" && command.launcher.length > 1)
        throw new NotWired(`it gives options both to Node and to ${command.name}`);
      nameEntry(args, command);
      carrySettings(survey, command, isTsNode ? "ts-node" : command.name, config);
      if (named) nameTsconfig(survey, command, named);
      command.launcher.forEach(removeLeading);
      replace(command.word, `node --import ${REGISTER}${watch || runner.watches ? " --watch" : ""}`);
      [...(watch ? [watch] : []), ...needless.flatMap(({ words }) => words)].forEach(remove);
      followRegister(
        args.options.filter((option) => !needless.includes(option)),
        command,
      );
      requireListed(survey, sources(), [config]);
    });
  }
  surveyEntry(survey, command, args, true);
}
