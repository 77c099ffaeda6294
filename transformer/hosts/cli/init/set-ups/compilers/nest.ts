// Nest's CLI, which compiles with plugins of its own and reads none from the tsconfig.
import path from "node:path";
import { asObject, objectIn, valueAt, withItem } from "../../editing/json";
import type { Json } from "../../editing/json";

import { Tsconfig } from "../../project/tsconfigs";
import { pathIn } from "../../scripts/command";
import type { Command } from "../../scripts/command";
import { Arguments, names } from "../../scripts/options";
import type { Survey } from "../../survey";
import { patchesCompiler } from "./patchers";
import { hasEntry } from "./tsconfig";

const PLUGIN = "typewire/nest";
const FILES = ["nest-cli.json", ".nest-cli.json", ".nestcli.json", "nest.json"];
const SYNTAX = {
  values: names("-c --config -p --path -b --builder --webpackPath --rspackPath --sourceRoot --entryFile --env-file"),
  optional: names("-d --debug -e --exec"),
};

function builderOf(args: Arguments, { builder, webpack }: Json): string {
  const named = args.value("-b", "--builder")?.value ?? asObject(builder).type ?? builder;
  if (named && named !== "tsc") return String(named);
  return (args.has("--webpack") || webpack) && !args.has("--tsc") ? "webpack" : "tsc";
}

/** Nest gives a bundler a configuration of its own, with ts-loader, to which the user's can only add. */
function requireBundlerPlugin(survey: Survey, command: Command, bundler: string, named: unknown): void {
  const file = path.resolve(command.cwd, String(named ?? `${bundler}.config.js`));
  const wired = survey.project.typewireNames.some((name) => survey.plan.read(file)?.includes(`${name}/${bundler}`));
  if (wired) return void survey.tools.add("Nest");
  survey.doubt(
    `builds with Nest's ${bundler} builder, whose configuration lacks typewire`,
    `Add the plugin of typewire/${bundler} to Nest's configuration of ${bundler}, or use its tsc builder.`,
  );
}

export function setUpNest(survey: Survey, command: Command): void {
  const { plan, project } = survey;
  const args = new Arguments(command.args, SYNTAX);
  const [verb, app] = args.operands;
  if (!/^(build|start)$/.test(verb?.value) || args.onlyPrints) return;
  survey.builds = true;
  const config = args.value("-c", "--config");
  const file = config?.literal
    ? pathIn(command, config)
    : (plan.find(command.cwd, FILES) ?? path.join(command.cwd, FILES[0]));
  const json = objectIn(plan.read(file));
  // An app of a monorepo may replace the options of the whole.
  const own = asObject(asObject(asObject(json.projects)[app?.value]).compilerOptions);
  const options = { ...asObject(json.compilerOptions), ...own };
  const builder = builderOf(args, options);
  const tsconfig = Tsconfig.nearest(plan, command.cwd);
  const sources = (): string[] => tsconfig.projects.flatMap((item) => item.sources);

  if (builder === "swc") {
    const advice = [`Use its tsc builder, with the plugin "${PLUGIN}".`];
    return survey.refuse({
      tool: "Nest",
      problem: "has Nest build with swc, which cannot run typewire",
      advice,
      sources,
    });
  }
  if (builder !== "tsc") {
    const named = args.value(`--${builder}Path`)?.value ?? asObject(asObject(options.builder).options).configPath;
    return requireBundlerPlugin(survey, command, builder, named ?? options.webpackConfigPath);
  }
  if (hasEntry(tsconfig) && patchesCompiler(project)) return void survey.tools.add("Nest");
  const need = {
    tool: "Nest",
    problem: "builds with Nest's CLI, which reads no plugins from the tsconfig, so its output throws when it is run",
    advice: [`Add "${PLUGIN}" to "plugins" in the "compilerOptions" of ${project.shown(file)}.`],
    sources,
  };
  survey.ensure(command, need, () => {
    if (config) pathIn(command, config);
    const at = [...("plugins" in own ? ["projects", app.value] : []), "compilerOptions", "plugins"];
    const summary = `lists ${PLUGIN} in compilerOptions.plugins`;
    if (!config && !plan.isFile(file)) plan.set(file, summary, "{\n}\n");
    plan.edit(file, {
      summary,
      lines: [`"compilerOptions": { "plugins": ["${PLUGIN}"] }`],
      change(text) {
        const listed = [valueAt(text, at)].flat().map((plugin) => String(asObject(plugin).name ?? plugin));
        if (listed.some((name) => project.namesEntry(name, "nest"))) return text;

        return withItem(text, at, PLUGIN);
      },
    });
  });
}
