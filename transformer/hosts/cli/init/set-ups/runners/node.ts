// Node itself, with a loader among its options or in NODE_OPTIONS, or with its own stripping of types.
import path from "node:path";
import { NotWired } from "../../editing/text";
import { fileAt, isSource, sourcesAt, testsFor, testsUnder } from "../../project/sources";
import { Tsconfig } from "../../project/tsconfigs";
import { toolAt, valuesOf } from "../../scripts/command";
import type { Command, Context } from "../../scripts/command";
import { Arguments, names } from "../../scripts/options";
import type { Option, Syntax } from "../../scripts/options";
import { afterEquals, insertAfter, replace, scriptIn, textOf } from "../../scripts/shell";
import type { Word } from "../../scripts/shell";
import type { Survey } from "../../survey";
import { requireEntry } from "../compilers/tsc";
import { setUpProgram } from "../bundlers/programs";
import { requireListed } from "./listed";
import {
  carrySettings,
  followRegister,
  isPatchedTsNode,
  loaderIn,
  loaderTsconfig,
  needOfRegister,
  PRELOAD_FLAGS,
  preloadKind,
  refuseUnknownLoader,
  REGISTER,
  relativeTo,
  replaceLoaders,
} from "./loaders";

export const NODE: Required<Omit<Syntax, "optional">> = {
  stops: true,
  values: [
    ...PRELOAD_FLAGS,
    ...names(`-e --eval -p --print -C --conditions --env-file --env-file-if-exists --watch-path --watch-kill-signal --title
      --inspect-port --input-type --run --disable-warning --unhandled-rejections --dns-result-order --redirect-warnings
      --experimental-specifier-resolution --es-module-specifier-resolution --experimental-config-file --icu-data-dir
      --cpu-prof-dir --cpu-prof-name --heap-prof-dir --heap-prof-name --diagnostic-dir --max-http-header-size
      --test-reporter --test-reporter-destination --test-name-pattern --test-skip-pattern --test-concurrency --test-shard
      --test-timeout --test-isolation --test-global-setup --test-coverage-include --test-coverage-exclude
      --test-coverage-lines --test-coverage-branches --test-coverage-functions`),
  ],
  switches:
    names(`-h --help -v --version -c --check --test --test-only --test-force-exit --test-update-snapshots --watch
    --watch-preserve-output --inspect --inspect-brk --inspect-wait --enable-source-maps --expose-gc --expose_gc --prof
    --cpu-prof --heap-prof --preserve-symlinks --preserve-symlinks-main --abort-on-uncaught-exception --nolazy --allow-natives-syntax
    --throw-deprecation --pending-deprecation --frozen-intrinsics --use-openssl-ca --use-system-ca --openssl-legacy-provider`),
};

/** Whether an option is one of Node's, with its value, if it has one, in the right place. */
export function isNodeOption({ name, value }: Option): boolean {
  if ([...NODE.values, ...NODE.switches].includes(name)) return true;
  if (value) return /^--(max|stack)[-_]/.test(name) || process.allowedNodeEnvironmentFlags.has(name);
  return /^--(no-|experimental-|trace-|harmony)/.test(name);
}

/** The files that a run starts. */
export function startedBy(args: Arguments, { cwd }: Context): string[] {
  if (!args.has("--test"))
    return args.operands.slice(0, 1).flatMap(({ value }) => fileAt(path.resolve(cwd, value)) ?? []);
  return args.operands.length ? sourcesAt(valuesOf(args.operands), cwd) : testsFor("node:test", testsUnder(cwd));
}

/** Has a command name the very file that it starts. Other loaders also take a folder, or a name with no extension. */
export function nameEntry(args: Arguments, context: Context): void {
  const [entry] = args.operands;
  if (args.has("--test")) return;
  if (args.has("-e", "--eval", "-p", "--print")) throw new NotWired("it runs code that is in no file");
  if (!entry) throw new NotWired("it names no file to run");
  if (entry.value.endsWith(".jsx")) throw new NotWired(`${REGISTER} compiles JSX only in .tsx files`);
  const hasExtension = /\.[cm]?[jt]sx?$/.test(entry.value);
  if (!entry.literal && (!hasExtension || entry.value.startsWith("$(")))
    throw new NotWired(`init cannot tell what ${textOf(entry)} stands for`);
  if (hasExtension || toolAt(entry.value)) return;
  const named = path.resolve(context.cwd, entry.value);
  const file = fileAt(named);
  if (!file) throw new NotWired(`init cannot find the file that ${textOf(entry)} names`);
  if (file !== named) replace(entry, relativeTo(context, file, entry.value.startsWith("./") ? "./" : ""));
}

/** Surveys the program that a runner starts, which may be a tool or a script that builds. */
export function surveyEntry(survey: Survey, command: Command, args: Arguments, registered: boolean): void {
  const [entry] = args.operands;
  if (!entry || args.has("--test", "-e", "--eval", "-p", "--print")) return;
  if (!toolAt(entry.value)) return setUpProgram(survey, command, fileAt(path.resolve(command.cwd, entry.value)));
  const launcher = [...command.launcher, command.word, ...command.args.slice(0, command.args.indexOf(entry))];
  survey.start(command, { assignments: [], words: args.operands }, { registered, launcher });
}

/**
 * Replaces the loaders among Node's options, and gives whether TypeScript then runs through typewire. `check` may refuse
 * the rest of the command, or make edits that go with the change.
 */
function setUpPreloads(
  survey: Survey,
  context: Context,
  args: Arguments,
  sources: () => readonly string[],
  check: () => void,
): boolean {
  const preloads = args.all(...PRELOAD_FLAGS).filter(({ value }) => value);
  const ofKind = (kind: string): Option[] =>
    preloads.filter(({ value }) => preloadKind(survey, value!.value, context.cwd) === kind);
  const [loaders, [hidden]] = [ofKind("loader"), ofKind("hidden")];
  if (ofKind("typewire").length) return Boolean(survey.tools.add(REGISTER));
  const [opaque = hidden] = sources().some(isSource) ? ofKind("babel") : [];
  if (opaque) {
    const through = opaque.value!.value.startsWith("data:") ? "a loader in a data: URL" : opaque.value!.value;
    survey.refuse({ ...needOfRegister(through, sources), doubtful: survey.project.uses("ts-patch") });
    return true;
  }
  if (!loaders.length) return false;
  const loader = loaderIn(loaders[0].value!.value)!;
  const config = loaderTsconfig(survey, context);
  if (loader === "ts-node" && isPatchedTsNode(survey, context, config)) {
    requireEntry(survey, { ...context, name: loader }, "ts-patch", [config]);
    return true;
  }
  survey.lacks(context, needOfRegister(loader, sources), () => {
    check();
    carrySettings(survey, context, loader, config);
    replaceLoaders(args.options, loaders, context);
    requireListed(survey, sources(), [config]);
  });
  return true;
}

/** Gives whether the variable makes Node run TypeScript through typewire. `words` are the command that it is set for. */
export function setUpNodeOptions(survey: Survey, assignment: Word, context: Context, words: readonly Word[]): boolean {
  // The parser takes the first word for a command's name, which here is all the same.
  const script = scriptIn(afterEquals(assignment));
  const first = survey.gaps.length;
  const sources = (): string[] =>
    sourcesAt(
      valuesOf(words.slice(1)).filter((value) => /\.\w+$/.test(value)),
      context.cwd,
    );
  const args = new Arguments(script.words, { ...NODE, stops: false });
  const registered = setUpPreloads(survey, context, args, sources, () => {});
  survey.finish(script, first);
  return registered;
}

/** Whether Node is given TypeScript with no loader, and so strips the types itself. */
function stripsTypes({ plan }: Survey, command: Command, args: Arguments): boolean {
  if (!args.has("--test")) return isSource(args.operands[0]?.value ?? "");
  if (args.operands.length) return args.operands.some(({ value }) => /[.{,(|]([cm]?ts|tsx)[},)|]*$/.test(value));
  return Tsconfig.nearest(plan, command.cwd).projects.every((config) => config.option("noEmit"));
}

export function setUpNode(survey: Survey, command: Command): void {
  const args = new Arguments(command.args, NODE);
  if (args.onlyPrints || args.has("--run", "-c", "--check")) return;
  const sources = (): string[] => startedBy(args, command);
  const odd = args.options.find((option) => !isNodeOption(option));
  const check = (): void => {
    if (odd) throw new NotWired(`init does not know the option ${odd.name}`);
    if (args.operands.length) nameEntry(args, command);
  };
  let registered = setUpPreloads(survey, command, args, sources, check) || command.registered;
  // After an option that is not known, or a variable, any later word may be the program.
  const unsure = odd !== undefined || args.operands[0]?.literal === false;
  if (!registered && (stripsTypes(survey, command, args) || (unsure && valuesOf(args.operands).some(isSource)))) {
    registered = true;
    const need = {
      ...needOfRegister("Node's own type stripping", sources),
      advice: [`Add \`--import ${REGISTER}\`.`],
      // The program may load typewire/register itself, and a file of variables may set NODE_OPTIONS.
      doubtful:
        args.has("--env-file", "--env-file-if-exists", "--experimental-config-file") ||
        preloadKind(survey, args.operands[0]?.value ?? "", command.cwd) === "typewire",
    };
    survey.lacks(command, need, () => {
      check();
      refuseUnknownLoader(valuesOf(args.all(...PRELOAD_FLAGS).flatMap(({ value }) => value ?? [])), command.cwd);
      insertAfter(command.word, `--import ${REGISTER}`);
      followRegister(args.options, command);
      requireListed(survey, sources());
    });
  }
  surveyEntry(survey, command, args, registered);
}
