// The bundlers that read their plugins from a configuration module.
import path from "node:path";
import { objectIn } from "../../editing/json";
import { stringsUnder } from "../../editing/modules";
import type { Value } from "../../editing/modules";
import { addPlugin, mentions, pluginLines } from "../../editing/plugins";
import type { Plugin } from "../../editing/plugins";
import { CannotEdit, NotWired } from "../../editing/text";
import { defaultExport, itemsOf, settingOf } from "../../editing/values";
import { inFile } from "../../plan";
import type { Plan } from "../../plan";
import { ancestors, isWithin } from "../../project/folders";
import { entriesAt, fileAt } from "../../project/sources";
import { Tsconfig } from "../../project/tsconfigs";
import { pathIn, valuesOf } from "../../scripts/command";
import type { Command } from "../../scripts/command";
import { Arguments, names } from "../../scripts/options";
import { scriptIn } from "../../scripts/shell";
import type { Need, Survey } from "../../survey";
import { mayBePatched } from "../compilers/patchers";
import { setUpTsLoader } from "./ts-loader";

export interface Bundler extends Plugin {
  readonly name: string;
  /** The names of its configuration file, in the order in which it tries them. */
  readonly files: readonly string[];
  /** Its commands that compile nothing. */
  readonly idle?: RegExp;
  /** It runs with no configuration file, so one may be made. */
  readonly optional?: boolean;
  /** It also looks in the folders above, and at its own member of package.json. */
  readonly searches?: boolean;
  /** The entries that it takes when none is named. */
  readonly entries?: readonly string[];
}

const withEndings = (stem: string, endings: string): string[] => names(endings).map((ending) => `${stem}.${ending}`);

export const BUNDLERS = {
  vite: {
    name: "Vite",
    entry: "vite",
    list: "plugins",
    files: withEndings("vite.config", "js mjs ts cjs mts cts"),
    idle: /^(preview|optimize)$/,
    optional: true,
  },
  rsbuild: {
    name: "Rsbuild",
    entry: "rspack",
    list: "plugins",
    files: withEndings("rsbuild.config", "ts js mts mjs cts cjs"),
    idle: /^(preview|inspect)$/,
    optional: true,
    entries: ["src/index"],
  },
  rspack: {
    name: "Rspack",
    entry: "rspack",
    list: "plugins",
    files: withEndings("rspack.config", "js ts mjs mts cjs cts"),
    idle: /^preview$/,
    entries: ["src/index"],
  },
  webpack: {
    name: "webpack",
    entry: "webpack",
    list: "plugins",
    files: ["webpack.config", ".webpack/webpack.config", ".webpack/webpackfile"].flatMap((stem) =>
      withEndings(stem, "js mjs cjs ts cts mts babel.js"),
    ),
    idle: /^(info|configtest|version|help)$/,
    entries: ["src/index"],
  },
  rollup: { name: "Rollup", entry: "rollup", list: "plugins", files: withEndings("rollup.config", "mjs cjs js ts") },
  tsdown: {
    name: "tsdown",
    entry: "rollup",
    list: "plugins",
    files: withEndings("tsdown.config", "ts mts cts js mjs cjs json"),
    idle: /^migrate$/,
    passesOptions: true,
    optional: true,
    searches: true,
    entries: ["src/index"],
  },
  tsup: {
    name: "tsup",
    entry: "esbuild",
    list: "esbuildPlugins",
    passesOptions: true,
    files: withEndings("tsup.config", "ts cts mts js cjs mjs json"),
    optional: true,
    searches: true,
  },
} satisfies Record<string, Bundler>;

const SYNTAX = {
  optional:
    names(`-c --config --host --open --ssr --sourcemap --minify --onSuccess --on-success --port --base -m --mode -l
    --logLevel --outDir --assetsDir --target --manifest --ssrManifest --configLoader -r --root --env`),
};

export function createConfig(plan: Plan, file: string, { entry, list }: Plugin): void {
  const text = `import typewire from "typewire/${entry}";\n\nexport default { ${list}: [typewire()] };\n`;
  plan.set(file, `has the plugin of typewire/${entry}`, text);
}

export function needOfPlugin(survey: Survey, bundler: Bundler, sources: () => readonly string[]): Need {
  return {
    tool: bundler.name,
    problem: `compiles with ${bundler.name}, whose configuration lacks typewire's plugin`,
    advice: [`Add the plugin of typewire/${bundler.entry} to "${bundler.list}", ahead of the other plugins.`],
    sources,
    // Their plugins for TypeScript use the project's compiler.
    doubtful: /^(webpack|Rollup)$/.test(bundler.name) && mayBePatched(survey.project),
  };
}

/** Whether a configuration bundles the project's TypeScript, and not declarations or what the compiler has written. */
function bundlesSources({ plan }: Survey, config: Value, folder: string): boolean {
  if (settingOf(config, "plugins").some((list) => mentions(list, (name) => name === "rollup-plugin-dts"))) return false;
  const entries = ["input", "entry"].flatMap((key) => settingOf(config, key)).flatMap(({ node }) => stringsUnder(node));
  const outputs = Tsconfig.nearest(plan, folder).projects.flatMap(
    (item) => item.paths("compilerOptions", "outDir") ?? [],
  );
  const isOutput = (entry: string): boolean => outputs.some((output) => isWithin(output, path.resolve(folder, entry)));
  return !entries.length || !entries.every(isOutput);
}

/** Gives a bundler's plugin to configurations. Their relative paths start from `folder`. */
export function setUpConfigs(survey: Survey, bundler: Bundler, read: () => Value[], folder: string): void {
  const configs = (): Value[] =>
    read()
      .flatMap((value) => itemsOf(value))
      .filter((config) => bundlesSources(survey, config, folder));
  if (
    bundler.name === "tsup" &&
    survey.project.has("@swc/core") &&
    Tsconfig.nearest(survey.plan, folder).option("emitDecoratorMetadata")
  )
    throw Object.assign(new NotWired("under emitDecoratorMetadata tsup compiles with swc, ahead of every plugin"), {
      lines: ['Turn "emitDecoratorMetadata" off, or build with `typewire build` or tsdown.'],
    });
  addPlugin(configs(), bundler);
  if (bundler.name === "webpack") setUpTsLoader(survey, configs());
}

/** Gives a bundler's plugin to each configuration that a module exports. */
export function setUpConfigFile(survey: Survey, bundler: Bundler, file: string, folder: string): void {
  inFile(file, pluginLines(bundler), () => {
    if (file.endsWith(".json")) throw new NotWired(`${bundler.name} takes plugins only from a configuration module`);
    setUpConfigs(survey, bundler, () => [defaultExport(survey.modules.open(file))], folder);
  });
}

/** The sources that a configuration, the arguments or the page name. */
export function entriesOf(
  { plan, modules }: Survey,
  files: readonly string[],
  named: readonly string[],
  folder: string,
): string[] {
  const strings = files.flatMap((file) => modules.tryOpen(file) ?? []).flatMap(({ root }) => stringsUnder(root));
  const pages = ["index.html", ...strings.filter((name) => name.endsWith(".html"))].map((name) =>
    path.resolve(folder, name),
  );
  const scripts = pages.flatMap((page) =>
    [...(plan.read(page) ?? "").matchAll(/<script[^>]*\ssrc=["']?\/?([^"'\s>]+)/g)].flatMap(([, name]) =>
      entriesAt([name], path.dirname(page)),
    ),
  );
  // A folder or a pattern in a configuration is as likely to be an alias or a filter as an entry.
  return [...scripts, ...entriesAt([...strings.filter((name) => /^[^*]*\.[cm]?tsx?$/.test(name)), ...named], folder)];
}

/** The folder in which a command has the bundler work. */
function rootOf(bundler: Bundler, command: Command, args: Arguments): string {
  const [operand] = args.operands.filter(({ value }, at) => at || !/^(dev|serve|build)$/.test(value));
  const root = bundler.name === "Vite" ? operand : bundler.name === "Rsbuild" ? args.value("-r", "--root") : undefined;
  return root ? pathIn(command, root) : command.cwd;
}

/** The configuration files that a command uses. */
function configsOf({ plan }: Survey, tool: string, bundler: Bundler, command: Command, args: Arguments): string[] {
  const root = rootOf(bundler, command, args);
  const named = args.all("-c", "--config").flatMap(({ value }) => (value ? pathIn(command, value) : []));
  // The lists of merged configurations are joined, so one of them gets the plugin.
  if (named.length)
    return named
      .slice(0, args.has("--merge", "-m") && tool === "webpack" ? 1 : undefined)
      .map((file) => fileAt(file) ?? file);
  if (args.has("--no-config") || (tool === "rollup" && !args.has("-c", "--config", "-cw", "-wc")))
    throw new NotWired(`it has ${bundler.name} read no configuration file, and so no plugins`);
  for (const folder of bundler.searches ? ancestors(root) : [root]) {
    const manifest = path.join(folder, "package.json");
    const found =
      plan.find(folder, bundler.files) ?? (bundler.searches && tool in objectIn(plan.read(manifest)) && manifest);
    if (found) return [found];
  }
  return [];
}

export function setUpBundler(survey: Survey, command: Command): void {
  const tool = command.name as keyof typeof BUNDLERS;
  const bundler: Bundler = BUNDLERS[tool];
  const args = new Arguments(command.args, SYNTAX);
  if (args.onlyPrints || bundler.idle?.test(args.operands[0]?.value ?? "")) return;
  const after = args.value("--onSuccess", "--on-success");
  if (after) survey.run(scriptIn(after), command);
  const given = valuesOf(command.args).filter((value) => /\.[cm]?[jt]sx?$/.test(value));
  const readsNone = tool === "rollup" ? !args.has("-c", "--config", "-cw", "-wc") : args.has("--no-config");
  if (readsNone && given.length && !entriesAt(given, command.cwd).length) return;
  survey.builds = true;
  let [files, root]: [string[], string] = [[], command.cwd];
  const locate = (): void =>
    void ([files, root] = [configsOf(survey, tool, bundler, command, args), rootOf(bundler, command, args)]);
  const sources = (): string[] => {
    try {
      locate();
    } catch (error) {
      if (!(error instanceof CannotEdit)) throw error;
    }
    const named = entriesOf(
      survey,
      files,
      given.filter((name) => !files.includes(path.resolve(root, name))),
      root,
    );
    return named.length ? named : entriesAt(bundler.entries ?? [], root);
  };
  survey.ensure(command, needOfPlugin(survey, bundler, sources), () => {
    locate();
    for (const file of files) setUpConfigFile(survey, bundler, file, root);
    if (files.length) return;
    if (!bundler.optional) throw new CannotEdit(`init finds no configuration of ${bundler.name}`);
    // The check of the settings holds for a new file too.
    setUpConfigs(survey, bundler, () => [], root);
    createConfig(survey.plan, path.join(root, `${tool}.config.mjs`), bundler);
  });
}
