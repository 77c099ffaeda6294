// Vitest, in which each project has a configuration of Vite, or takes that of the whole.
import path from "node:path";
import { kindOf } from "../../../../../session/files/disk";
import type { Value } from "../../editing/modules";
import { addPlugin, pluginLines } from "../../editing/plugins";
import { stringIn } from "../../editing/syntax";
import { CannotEdit, NotWired } from "../../editing/text";
import { alternativesOf, defaultExport, itemsOf, settingOf, stringsOf } from "../../editing/values";
import { inFile } from "../../plan";
import { expand, matcher } from "../../project/globs";
import { sourcesAt, testsFor, testsUnder } from "../../project/sources";
import { pathIn, valuesOf } from "../../scripts/command";
import type { Command } from "../../scripts/command";
import { Arguments, names } from "../../scripts/options";
import type { Survey } from "../../survey";
import { BUNDLERS, createConfig, needOfPlugin } from "../bundlers/configured";
import { requireListed } from "../runners/listed";

const VITEST = { ...BUNDLERS.vite, name: "Vitest" };
const ENDINGS = names("ts mts cts js mjs cjs");
const FILES = ["vitest", "vite"].flatMap((tool) => ENDINGS.map((ending) => `${tool}.config.${ending}`));
const WORKSPACE_FILES = ["workspace", "projects"].flatMap((name) =>
  [...ENDINGS, "json"].map((ending) => `vitest.${name}.${ending}`),
);
const SYNTAX = {
  values: names(
    "-c --config -r --root --workspace --dir --project --reporter -t --testNamePattern --mode --environment --pool",
  ),
};

/** One set of tests, and the configuration whose plugins compile them. */
interface Suite {
  readonly folder: string;
  /** The file that holds the configuration. There may be none. */
  readonly file?: string;
  /** The configuration is read anew for each use, since an edit moves all that follows it. */
  read(): Value[];
  /** Where its own settings are, if it takes its plugins from elsewhere. */
  readonly settings?: readonly Value[];
}

class Suites {
  constructor(private readonly survey: Survey) {}

  inFile(file: string | undefined, folder: string): Suite {
    const read = (): Value[] =>
      file
        ? inFile(file, pluginLines(VITEST), () => alternativesOf(defaultExport(this.survey.modules.open(file))))
        : [];
    return { folder, file, read };
  }

  /** The suites of a list of projects, which is written in `file`. */
  ofProjects(whole: Suite, file: string, list: () => Value[]): Suite[] {
    const { plan, project } = this.survey;
    const patterns = list().flatMap(({ node }) => stringIn(node)?.replace("<rootDir>", ".") ?? []);
    const named = expand(patterns, whole.folder).flatMap((found) => {
      if (kindOf(found) === "folder") return this.inFile(plan.find(found, FILES), found);
      return /^vite(st)?\b.*\.config\b/.test(path.basename(found)) ? this.inFile(found, path.dirname(found)) : [];
    });
    const inline = list().flatMap((config, at): Suite[] => {
      if (stringIn(config.node) !== undefined) return [];
      const [base] = settingOf(config, "extends").map(({ node }) => node);
      const [root = "."] = stringsOf(config, "test", "root") ?? stringsOf(config, "root") ?? [];
      const own = { folder: path.resolve(whole.folder, root), settings: [config] };
      // From Vitest 5 on, a project that is written in place extends the whole unless it says otherwise.
      const inherits = base ? base.type === "BooleanLiteral" && base.value : (project.major("vitest") ?? 5) >= 5;
      if (inherits && whole.file) return [{ ...whole, ...own }];
      if (!base || base.type === "BooleanLiteral") return [{ ...own, file, read: () => [list()[at]] }];
      const extended = stringIn(base);
      if (extended === undefined) throw Object.assign(new CannotEdit("a project's `extends` is computed"), { file });
      return [{ ...this.inFile(path.resolve(file, "..", extended), own.folder), ...own }];
    });
    return [...named, ...inline];
  }

  ofCommand(command: Command, args: Arguments): Suite[] {
    const { plan, project, modules } = this.survey;
    const [root, config, workspace] = [["-r", "--root"], ["-c", "--config"], ["--workspace"]].map((flags) =>
      args.value(...flags),
    );
    const folder = root ? pathIn(command, root) : command.cwd;
    const major = project.major("vitest") ?? 5;
    if (args.has("--no-config")) throw new NotWired("it has Vitest read no configuration file, and so no plugins");
    const usual = major < 5 ? plan.findAbove(folder, FILES) : plan.find(folder, FILES);
    const whole = this.inFile(config ? pathIn({ ...command, cwd: folder }, config) : usual, folder);
    const listed = (): Value[] =>
      whole
        .read()
        .flatMap((item) => ["projects", "workspace"].flatMap((key) => settingOf(item, "test", key)))
        .flatMap((list) => itemsOf(list));
    const [only, ...others] = listed().map(({ node }) => stringIn(node));
    const inSetting = !others.length && only && /workspace\.\w+$/.test(only) ? path.resolve(folder, only) : undefined;
    const file = workspace
      ? pathIn(command, workspace)
      : (inSetting ?? (major < 4 ? plan.find(folder, WORKSPACE_FILES) : undefined));
    if (file)
      return this.ofProjects(whole, file, () =>
        inFile(file, undefined, () => itemsOf(defaultExport(modules.open(file)))),
      );
    return listed().length ? this.ofProjects(whole, whole.file!, listed) : [whole];
  }
}

/** The tests of a suite, as far as its settings can be read. */
function testsOf({ folder, settings, read }: Suite, filters: readonly string[]): string[] {
  const setting = (key: string): (string | undefined)[] | undefined =>
    (settings ?? read()).map((config) => stringsOf(config, "test", key)).find(Boolean);
  const base = path.resolve(folder, setting("dir")?.[0] ?? ".");
  const known = (list: readonly (string | undefined)[] = []): string[] => list.filter((item) => item !== undefined);
  const isExcluded = matcher(known(setting("exclude")), base, true);
  const files = setting("include") ? sourcesAt(known(setting("include")), base) : testsUnder(base);
  const chosen = files.filter(
    (file) => !isExcluded(file) && (!filters.length || filters.some((part) => file.includes(part))),
  );
  return testsFor("vitest", chosen);
}

export function setUpVitest(survey: Survey, command: Command): void {
  const args = new Arguments(command.args, SYNTAX);
  if (args.onlyPrints || args.operands[0]?.value === "init") return;
  const filters = valuesOf(args.operands)
    .filter((value) => !/^(run|watch|dev|related|bench|list)$/.test(value))
    .map((value) => path.normalize(value));
  const whole = needOfPlugin(survey, VITEST, () => testsFor("vitest", testsUnder(command.cwd)));
  for (const suite of survey.tryReading(command, whole, () => new Suites(survey).ofCommand(command, args))) {
    const { file, folder } = suite;
    survey.ensure(command, { ...whole, sources: () => testsOf(suite, filters) }, () => {
      const before = survey.plan.changes;
      if (file) inFile(file, pluginLines(VITEST), () => addPlugin(suite.read(), VITEST));
      else createConfig(survey.plan, path.join(folder, "vitest.config.mjs"), VITEST);
      if (survey.plan.changes !== before) requireListed(survey, testsOf(suite, filters));
    });
  }
}
