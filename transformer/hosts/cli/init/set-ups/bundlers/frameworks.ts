// The frameworks that own a bundler's configuration.
import path from "node:path";
import { replacing, sourceOf } from "../../editing/modules";
import { applyWithImport, mentions } from "../../editing/plugins";
import { exportOf, specifiersIn } from "../../editing/syntax";
import { CannotEdit } from "../../editing/text";
import { boundValue } from "../../editing/values";
import { inFile } from "../../plan";
import { sourcesAt } from "../../project/sources";
import { pathIn } from "../../scripts/command";
import type { Command } from "../../scripts/command";
import { Arguments, names } from "../../scripts/options";
import { quoted, Script, textOf } from "../../scripts/shell";
import type { Survey } from "../../survey";
import { BUNDLERS } from "./configured";

const NEXT_FILES = names("next.config.js next.config.mjs next.config.ts next.config.mts");
const WRAPPER = { name: "withTypewire", from: "typewire/next" };

function wrapNextConfig(survey: Survey, file: string): void {
  const module = survey.modules.open(file);
  const isOurs = (name: string): boolean => survey.project.namesEntry(name, "next");
  const binding = exportOf(module.root, "default");
  const exported = boundValue(binding, module);
  if (specifiersIn(module.root).some(isOurs) || (exported && mentions(exported, isOurs))) return;
  if (exported?.module !== module) throw new CannotEdit("it has no default export");
  const isListed =
    module.root.type === "Program" &&
    module.root.body.some(
      (node) =>
        node.type === "ExportNamedDeclaration" &&
        node.start! <= exported.node.start! &&
        exported.node.end! <= node.end!,
    );
  if (isListed || exported.node.type.endsWith("Declaration")) throw new CannotEdit("it exports a declaration");
  const change = replacing(exported, `${WRAPPER.name}(${sourceOf(exported)})`);
  applyWithImport([change], "passes its configuration through withTypewire", WRAPPER);
}

export function setUpNext(survey: Survey, command: Command): void {
  const { plan } = survey;
  const args = new Arguments(command.args, {
    optional: names("-p --port -H --hostname --experimental-build-mode --inspect"),
  });
  const [verb, ...rest] = args.operands;
  if (args.onlyPrints || /^(start|lint|info|telemetry|typegen|export|upgrade)$/.test(verb?.value)) return;
  const [folder] = /^(dev|build)$/.test(verb?.value) ? rest : args.operands;
  survey.builds = true;
  const need = {
    tool: "Next.js",
    problem: "compiles with Next.js, whose configuration does not pass through withTypewire",
    advice: ["Wrap the configuration in withTypewire, from typewire/next."],
    sources: () => sourcesAt(names("app pages src/app src/pages"), path.resolve(command.cwd, folder?.value ?? ".")),
  };
  survey.ensure(command, need, () => {
    const root = folder ? pathIn(command, folder) : command.cwd;
    const line = `import ${WRAPPER.name} from "${WRAPPER.from}";`;
    const file = plan.findAbove(root, NEXT_FILES);
    if (file) return inFile(file, [line, "export default withTypewire(config);"], () => wrapNextConfig(survey, file));
    const text = `${line}\n\nexport default withTypewire({});\n`;
    plan.set(path.join(root, "next.config.mjs"), "passes its configuration through withTypewire", text);
  });
}

/** React Router, Remix and vite-node, which run Vite with the project's own configuration of it. */
export function setUpOnVite(survey: Survey, command: Command): void {
  const args = new Arguments(command.args, { values: names("-c --config") });
  if (command.name !== "vite-node" && !/^(vite:)?(dev|build)$/.test(args.operands[0]?.value)) return;
  const config = args.value("-c", "--config");
  if (config || command.name === "vite-node" || survey.plan.find(command.cwd, BUNDLERS.vite.files))
    return survey.run(
      new Script(config ? `vite --config ${config.literal ? quoted(config.value) : textOf(config)}` : "vite"),
      command,
    );
  survey.doubt(`builds with ${command.name}, and without Vite`, "Build it with Vite, and the plugin of typewire/vite.");
}

/** Astro and Nuxt keep Vite's configuration inside their own, and compile some files in ways that no test covers. */
export function setUpHiddenVite(survey: Survey, command: Command): void {
  const tool = command.name === "nuxi" ? "nuxt" : command.name;
  if (!/^(dev|build|generate)$/.test(command.args[0]?.value ?? "dev")) return;
  survey.builds = true;
  const need = {
    tool: "Vite",
    problem: `compiles with ${tool}, whose configuration lacks typewire's plugin`,
    advice: ['Add the plugin of typewire/vite to "vite.plugins" in its configuration.'],
    sources: () => [],
  };
  const file = survey.plan.find(
    command.cwd,
    names("mjs js ts mts cjs cts").map((ending) => `${tool}.config.${ending}`),
  );
  if (!file) return survey.refuse(need);
  survey.ensure(command, need, () =>
    inFile(file, ['import typewire from "typewire/vite";', "vite: { plugins: [typewire()] }"], () => {
      if (!specifiersIn(survey.modules.open(file).root).some((name) => survey.project.namesEntry(name, "vite")))
        throw new CannotEdit("typewire is not tested with this framework");
    }),
  );
}

/** Storybook's builder for Vite reads the project's configuration of it. Its other builders have their own. */
export function setUpStorybook(survey: Survey, command: Command): void {
  const args = new Arguments(command.args, { values: names("-c --config-dir") });
  if (!/^(dev|build)$/.test(args.operands[0]?.value)) return;
  const folder = path.resolve(command.cwd, args.value("-c", "--config-dir")?.value ?? ".storybook");
  const main = survey.plan.find(folder, names("main.ts main.js main.mts main.mjs main.cjs"));
  const text = (main && survey.plan.read(main)) ?? "";
  if (survey.project.typewireNames.some((name) => text.includes(`${name}/`))) return;
  const root = path.dirname(folder);
  if (/@storybook\/([\w-]*vite|sveltekit)\b/.test(text) && survey.plan.find(root, BUNDLERS.vite.files))
    return survey.run(new Script("vite"), { ...command, cwd: root });
  survey.doubt(
    "has Storybook compile the project with a configuration of its own",
    "Add typewire's plugin for its bundler in `viteFinal` or `webpackFinal` of .storybook/main.",
  );
}
