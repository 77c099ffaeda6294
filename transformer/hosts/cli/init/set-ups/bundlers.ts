// The bundlers, and the frameworks that are built on them.
import path from "node:path";
import { namesModule, withLoaderOption, withPlugin, withWrapper } from "../editing/config-module";
import { CannotEdit } from "../editing/text";
import type { Plan } from "../plan";
import type { Project } from "../project";

interface Bundler {
  readonly name: string;
  /** It begins the name of its configuration file. */
  readonly tool: string;
  /** The package, where that has another name. */
  readonly package?: string;
  readonly from: string;
  /** Where its configuration lists plugins. */
  readonly list?: string;
  /** It runs with no configuration file, so one may be made. */
  readonly optional?: boolean;
}

const BUNDLERS: readonly Bundler[] = [
  { name: "Vite", tool: "vite", from: "typewire/vite", optional: true },
  { name: "Rsbuild", tool: "rsbuild", package: "@rsbuild/core", from: "typewire/rspack", optional: true },
  { name: "Rspack", tool: "rspack", package: "@rspack/core", from: "typewire/rspack" },
  { name: "webpack", tool: "webpack", from: "typewire/webpack" },
  { name: "Rollup", tool: "rollup", from: "typewire/rollup" },
  { name: "tsdown", tool: "tsdown", from: "typewire/rollup", optional: true },
  { name: "tsup", tool: "tsup", from: "typewire/esbuild", list: "esbuildPlugins", optional: true },
];

export function addPlugin(plan: Plan, file: string, from: string, list = "plugins", callees?: readonly string[]): void {
  plan.edit(file, {
    summary: `has the plugin of ${from}`,
    lines: [`import typewire from "${from}";`, `${list}: [typewire()] // ahead of the other plugins`],
    change: (text) => (namesModule(text, from) ? text : withPlugin(text, list, { name: "typewire", from }, callees)),
  });
}

export function createConfig(plan: Plan, tool: string, from: string, list = "plugins"): void {
  const text = `import typewire from "${from}";\n\nexport default { ${list}: [typewire()] };\n`;
  plan.create(`${tool}.config.mjs`, `has the plugin of ${from}`, text);
}

/** ts-loader would check the types of the rewritten code. */
function setUpTsLoader(plan: Plan, file: string): void {
  const text = plan.project.read(file) ?? "";
  if (!text.includes("ts-loader") || /transpileOnly|happyPackMode|fork-ts-checker-webpack-plugin/.test(text)) return;
  plan.edit(file, {
    summary: "has ts-loader only strip the types, so check them with `tsc --noEmit`",
    lines: ['{ loader: "ts-loader", options: { transpileOnly: true } }'],
    change: (text) => withLoaderOption(text, "ts-loader", "transpileOnly: true"),
  });
}

/** The project's other modules that scripts pass to `--config`. One that imports another has that one's plugins. */
function namedConfigs(project: Project, tool: string, usual: readonly string[]): string[] {
  const commands = project.scripts.flatMap(([, text]) => text.match(new RegExp(`\\b${tool}\\s[^&|;]*`, "g")) ?? []);
  const named = commands
    .flatMap((command) => [...command.matchAll(/\s(?:-c|--config)[\s=]+["']?([^\s"']+\.[cm]?[jt]s)(?![^\s"'])/g)])
    .map(([, file]) => path.posix.normalize(file))
    .filter((file) => !/^\.*\/|node_modules/.test(file) && !usual.includes(file) && project.exists(file));
  const stem = (file: string): string => file.replace(/\.[cm]?[jt]s$/, "");
  const stems = [...usual, ...named].map(stem);
  const extendsAnother = (file: string): boolean =>
    [...(project.read(file) ?? "").matchAll(/(?:from|require\()\s*["'](\.[^"']*)/g)].some(([, specifier]) =>
      stems.includes(stem(path.posix.join(file, "..", specifier))),
    );
  return [...new Set(named)].filter((file) => !extendsAnother(file));
}

function setUpBundler(plan: Plan, bundler: Bundler): boolean {
  const { project } = plan;
  const { name, tool, from, list } = bundler;
  const usual = project.configs(tool);
  const files = [...usual, ...namedConfigs(project, tool, usual)];
  const runs = project.runs(new RegExp(`(^|[\\s"'])${tool}(?![\\w.-])`));
  if (!files.length && !(runs && project.uses(bundler.package ?? tool))) return false;
  plan.tools.push(name);
  for (const file of files) addPlugin(plan, file, from, list);
  if (tool === "webpack") for (const file of files) setUpTsLoader(plan, file);
  if (files.length) return true;
  // A new file would take the place of a configuration that is kept elsewhere.
  const elsewhere = tool in project.manifest || project.runs(new RegExp(`${tool}[^&|;]*\\s(-c|--config)\\b`));
  if (bundler.optional && !elsewhere) createConfig(plan, tool, from, list);
  else plan.advice.push(`Add the plugin of ${from} to the configuration of ${name}, ahead of the other plugins.`);
  return true;
}

function setUpNext(plan: Plan): boolean {
  if (!plan.project.uses("next")) return false;
  plan.tools.push("Next.js");
  const wrapper = { name: "withTypewire", from: "typewire/next" };
  const line = `import ${wrapper.name} from "${wrapper.from}";`;
  const summary = "passes its configuration through withTypewire";
  const [file] = plan.project.configs("next");
  if (!file) plan.create("next.config.mjs", summary, `${line}\n\nexport default withTypewire({});\n`);
  else {
    plan.edit(file, {
      summary,
      lines: [line, "export default withTypewire(config);"],
      change: (text) => (namesModule(text, wrapper.from) ? text : withWrapper(text, wrapper)),
    });
  }
  return true;
}

/** esbuild has no configuration file: a script of the project calls it. */
function setUpEsbuild(plan: Plan): boolean {
  const { project } = plan;
  const callers = project.files(/\.[cm]?[jt]s$/).filter((file) => /["']esbuild["']/.test(project.read(file) ?? ""));
  if (!callers.length && !project.runs(/(^|\s)esbuild\s/)) return false;
  plan.tools.push("esbuild");
  for (const file of callers) addPlugin(plan, file, "typewire/esbuild", "plugins", ["build", "context"]);
  if (!callers.length)
    plan.advice.push(
      "The esbuild command takes no plugins. Call its build() from a script, with the plugin of typewire/esbuild.",
    );
  return true;
}

/** These keep Vite's configuration inside their own, and compile some files in ways that no test covers. */
function adviseOnHiddenVite(plan: Plan): boolean {
  const [file] = [...plan.project.configs("astro"), ...plan.project.configs("nuxt")];
  if (!file) return false;
  plan.tools.push("Vite");
  plan.edit(file, {
    summary: "has the plugin of typewire/vite",
    lines: ['import typewire from "typewire/vite";', "vite: { plugins: [typewire()] }"],
    change(text) {
      if (namesModule(text, "typewire/vite")) return text;
      throw new CannotEdit("typewire is not tested with this framework");
    },
  });
  return true;
}

/** Gives whether a bundler builds the project. */
export function setUpBundlers(plan: Plan): boolean {
  if (setUpNext(plan) || adviseOnHiddenVite(plan)) return true;
  return BUNDLERS.filter((bundler) => setUpBundler(plan, bundler)).length > 0 || setUpEsbuild(plan);
}
