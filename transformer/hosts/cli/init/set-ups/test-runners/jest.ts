// Jest: the configuration that a command uses, and each of the projects in it.
import path from "node:path";
import { kindOf } from "../../../../../session/files/disk";
import { objectIn, withValue } from "../../editing/json";
import type { Value } from "../../editing/modules";
import { stringIn } from "../../editing/syntax";
import { CannotEdit, NotWired } from "../../editing/text";
import { alternativesOf, defaultExport, itemsOf, settingOf, stringsOf } from "../../editing/values";
import { inFile } from "../../plan";
import { ancestors } from "../../project/folders";
import { entriesUnder, expand, matcher } from "../../project/globs";
import { isSource, testsFor, testsUnder } from "../../project/sources";
import { Tsconfig } from "../../project/tsconfigs";
import { pathIn, valuesOf } from "../../scripts/command";
import type { Command } from "../../scripts/command";
import { Arguments, names } from "../../scripts/options";
import type { Survey } from "../../survey";
import { mayBePatched } from "../compilers/patchers";
import { requireListed } from "../runners/listed";
import { JEST, transformChanges } from "./jest-transform";
import type { Surroundings } from "./jest-transform";

const FILES = names("js ts mjs mts cjs cts json").map((ending) => `jest.config.${ending}`);
const BABEL_FILES = names("js cjs mjs json cts ts").flatMap((ending) => [
  `babel.config.${ending}`,
  `.babelrc.${ending}`,
]);
const LINES = [`"transform": { "\\\\.tsx?$": "${JEST}" }`];
const SYNTAX = {
  values: names(
    "-c --config --rootDir -t --testNamePattern -w --maxWorkers --env --coverageDirectory --testTimeout --shard",
  ),
};

/** One project of Jest. Its configuration is read anew for each use, since an edit moves all that follows it. */
interface Suite {
  readonly file: string;
  readonly folder: string;
  read(): Value[];
}

function suiteIn({ modules }: Survey, file: string): Suite {
  const read = (): Value[] =>
    inFile(file, LINES, () => {
      const whole = defaultExport(modules.open(file));
      return path.basename(file) === "package.json" ? settingOf(whole, "jest") : alternativesOf(whole);
    });
  return { file, folder: path.dirname(file), read };
}

/** The file that configures Jest for a folder: its own, or the package.json, which may name another. */
function configFor({ plan }: Survey, start: string): string {
  const folder = ancestors(start).find((item) => plan.find(item, [...FILES, "package.json"])) ?? start;
  const manifest = path.join(folder, "package.json");
  const { jest } = objectIn(plan.read(manifest));
  return plan.find(folder, FILES) ?? (typeof jest === "string" ? path.resolve(folder, jest) : manifest);
}

const rootOf = ({ folder }: Suite, config: Value | undefined): string =>
  path.resolve(folder, (config && stringsOf(config, "rootDir")?.[0]?.replace("<rootDir>", ".")) ?? ".");

function suitesAt(survey: Survey, patterns: readonly string[], folder: string): Suite[] {
  return expand(
    patterns.map((pattern) => pattern.replace("<rootDir>", ".")),
    folder,
  ).flatMap((found) => {
    if (kindOf(found) === "folder") return suiteIn(survey, configFor(survey, found));
    return /\.([cm]?[jt]s|json)$/.test(found) ? suiteIn(survey, found) : [];
  });
}

function suitesOf(survey: Survey, command: Command, args: Arguments): Suite[] {
  if (args.has("--preset", "--transform")) throw new CannotEdit("it gives Jest its transformer as an argument");
  const named = args.value("-c", "--config");
  if (named?.value.startsWith("{")) throw new CannotEdit("it gives Jest its configuration as an argument");
  const at = command.args.findIndex(({ value }) => value === "--projects");
  const after = valuesOf(command.args.slice(at + 1));
  const end = after.findIndex((value) => value.startsWith("-"));
  if (at >= 0) return suitesAt(survey, after.slice(0, end < 0 ? undefined : end), command.cwd);

  const whole = suiteIn(survey, named ? pathIn(command, named) : configFor(survey, command.cwd));
  const projects = (): Value[] =>
    whole
      .read()
      .flatMap((config) => settingOf(config, "projects"))
      .flatMap((list) => itemsOf(list));
  if (!projects().length) return [whole];
  const folder = rootOf(whole, whole.read()[0]);
  const inline = projects().flatMap(({ node }, place) =>
    stringIn(node) === undefined ? { ...whole, read: () => [projects()[place]] } : [],
  );
  return [
    ...suitesAt(
      survey,
      projects().flatMap(({ node }) => stringIn(node) ?? []),
      folder,
    ),
    ...inline,
  ];
}

/** A test of paths by regular expressions, as Jest's settings and arguments hold them. */
function anyOf(patterns: readonly string[]): (file: string) => boolean {
  const tests = patterns.flatMap((pattern) => {
    try {
      return new RegExp(pattern.replace("<rootDir>", ""));
    } catch {
      return [];
    }
  });
  return (file) => tests.some((test) => test.test(file.replaceAll(path.sep, "/")));
}

/** The TypeScript tests of a project, as far as its settings can be read. */
function testsOf(suite: Suite, filters: readonly string[] = []): string[] {
  const [config] = suite.read();
  const setting = (key: string): string[] | undefined =>
    config && stringsOf(config, key)?.filter((item) => item !== undefined);
  const root = rootOf(suite, config);
  const local = (patterns: readonly string[]): string[] => patterns.map((pattern) => pattern.replace("<rootDir>", "."));
  const [globs, regex] = [setting("testMatch"), setting("testRegex")];
  const isTest = globs ? matcher(local(globs), root) : regex && anyOf(regex);
  const isIgnored = anyOf(setting("testPathIgnorePatterns") ?? []);
  const isChosen = anyOf(filters.length ? filters : [""]);
  const files = local(setting("roots") ?? ["."])
    .map((folder) => path.resolve(root, folder))
    .flatMap((folder) => (isTest ? entriesUnder(folder).filter(isSource).filter(isTest) : testsUnder(folder)));
  return testsFor(
    "@jest/globals",
    files.filter((file) => !isIgnored(file) && isChosen(file)),
  );
}

function surroundingsOf(survey: Survey, suite: Suite): Surroundings {
  const { plan, project } = survey;
  const file = plan.findAbove(suite.folder, [".babelrc", ...BABEL_FILES]);
  const babel = file ? plan.read(file) : JSON.stringify(project.manifest.babel);
  const hasJavaScriptTests = (): boolean =>
    entriesUnder(suite.folder).some((item) => /[.-](test|spec)\.[cm]?jsx?$|__tests__.*\.jsx?$/.test(item));
  return {
    hasBabel: babel !== undefined,
    runsTypeScript: () => testsOf(suite).length > 0 || /typescript/.test(babel ?? "") || !hasJavaScriptTests(),
    requireTsJest() {
      if (project.has("ts-jest")) return;
      if (project.isInstalled) throw Object.assign(survey.installFirst("ts-jest"), { file: suite.file });
      survey.installs.add("ts-jest");
    },
  };
}

function setUpSuite(survey: Survey, suite: Suite): void {
  const { plan, project, modules } = survey;
  const summary = `has Jest compile with ${JEST}`;
  const surroundings = surroundingsOf(survey, suite);
  if (!suite.read().length) {
    if (!surroundings.runsTypeScript()) return;
    plan.edit(suite.file, { summary, lines: LINES, change: (text) => withValue(text, ["jest"], {}) });
  }
  const changes = suite.read().flatMap((config) => transformChanges(config, surroundings));
  if (!changes.length) return;
  const lines = ["Test with Vitest, or with mocha."];
  if ((project.major("typescript") ?? 5) >= 7)
    throw Object.assign(new NotWired("Jest cannot run on TypeScript 7"), { lines });
  if ((project.major("ts-jest") ?? 29) < 29) throw survey.installFirst("ts-jest@29");
  modules.apply(changes, summary);
  // ts-jest may be told of any tsconfig.
  const named = entriesUnder(project.folder, 2).filter((file) => /tsconfig.*\.json$/.test(path.basename(file)));
  const used = named.filter((file) => plan.read(suite.file)!.includes(path.basename(file)));
  requireListed(
    survey,
    testsOf(suite),
    used.map((file) => new Tsconfig(plan, file)),
  );
}

export function setUpJest(survey: Survey, command: Command): void {
  const args = new Arguments(command.args, SYNTAX);
  if (args.onlyPrints || args.has("--clearCache", "--showConfig", "--init")) return;
  const need = {
    tool: "Jest",
    problem: `has Jest compile TypeScript without ${JEST}`,
    advice: [`Give TypeScript files to ${JEST} in its "transform". It takes the options of ts-jest, which it needs.`],
    doubtful: mayBePatched(survey.project),
  };
  const all = (): string[] => testsFor("@jest/globals", testsUnder(command.cwd));
  for (const suite of survey.tryReading(command, { ...need, sources: all }, () => suitesOf(survey, command, args))) {
    const sources = (): string[] => testsOf(suite, valuesOf(args.operands));
    survey.ensure(command, { ...need, sources }, () => inFile(suite.file, LINES, () => setUpSuite(survey, suite)));
  }
}
