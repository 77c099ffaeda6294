// Cloudflare Workers. Wrangler's bundler takes no plugins, so it is given the output of `typewire build`.
import path from "node:path";
import { asObject, asStrings, objectIn, valueAt, withValue } from "../../editing/json";
import { lineEndOf, NotWired } from "../../editing/text";
import type { Plan } from "../../plan";
import { entriesAt, isSource } from "../../project/sources";
import { Tsconfig } from "../../project/tsconfigs";
import { pathIn, valuesOf } from "../../scripts/command";
import type { Command } from "../../scripts/command";
import { Arguments, names } from "../../scripts/options";
import { Script } from "../../scripts/shell";
import type { Survey } from "../../survey";

export const WRANGLER_FILES = ["wrangler.json", "wrangler.jsonc", "wrangler.toml"];

const TSCONFIG = "tsconfig.build.json";
const COMMAND = `npx typewire build -p ${TSCONFIG}`;
const BUILD_CONFIG = `{
  "extends": "./tsconfig.json",
  "compilerOptions": { "noEmit": false, "rootDir": "src", "outDir": "dist" }
}
`;
const TOML_MAIN = /^(\s*main\s*=\s*["'])([^"']*)/gm;

/** The entries of a Worker and of its environments, and its own build command. */
function settingsIn(file: string, text: string): { mains: string[]; build?: string } {
  if (file.endsWith(".toml")) {
    const build = /^\s*\[build\][^[]*?^\s*command\s*=\s*(["'])(.*)\1/m.exec(text)?.[2];
    return { mains: [...text.matchAll(TOML_MAIN)].map(([, , main]) => main), build };
  }
  const json = objectIn(text);
  const mains = [json, ...Object.values(asObject(json.env))].flatMap((item) => asStrings(asObject(item).main));
  return { mains, build: asStrings(asObject(json.build).command)[0] };
}

function withBuild(file: string, text: string, output: string): string {
  if (!file.endsWith(".toml")) {
    if (valueAt(text, ["build", "command"]) !== undefined) throw new NotWired("it has a build command of its own");
    return withValue(withValue(text, ["main"], output), ["build", "command"], COMMAND);
  }
  if (/^\s*(\[build\]|build\s*[.=])/m.test(text)) throw new NotWired("it has a build of its own");
  const edited = text.replace(TOML_MAIN, (_all, key: string) => key + output).trimEnd();
  return [edited, "", "[build]", `command = "${COMMAND}"`, ""].join(lineEndOf(text));
}

/** Makes sure of a tsconfig that compiles src/ into dist/, in a form that Wrangler can bundle. */
function requireBuildConfig(plan: Plan, folder: string): void {
  const file = path.join(folder, TSCONFIG);
  if (!plan.isFile(file)) plan.set(file, "compiles src/ into dist/", BUILD_CONFIG);
  const config = new Tsconfig(plan, file);
  const isAt = (option: string, name: string): boolean =>
    config.paths("compilerOptions", option)?.[0] === path.join(folder, name);
  if (!isAt("rootDir", "src") || !isAt("outDir", "dist") || config.option("noEmit"))
    throw new NotWired(`${TSCONFIG} does not compile src/ into dist/`);
  if (config.option("paths")) throw new NotWired("Wrangler would follow the tsconfig's paths back to the sources");
  if (config.option("allowImportingTsExtensions") && !config.option("rewriteRelativeImportExtensions"))
    throw new NotWired("the tsconfig has allowImportingTsExtensions, under which the compiler writes nothing");
  if (config.sources.some((source) => isSource(source) && path.relative(folder, source).split(path.sep)[0] !== "src"))
    throw new NotWired("the tsconfig includes sources outside src/");
}

export function setUpWrangler(survey: Survey, command: Command): void {
  const { plan, project } = survey;
  const args = new Arguments(command.args, { values: names("-c --config -e --env") });
  const operands = valuesOf(args.operands);
  // Cloudflare's plugin for Vite builds the Worker, and Wrangler only uploads it.
  if (!/^(dev|deploy|publish|versions upload)\b/.test(operands.join(" ")) || project.uses("@cloudflare/vite-plugin"))
    return;
  const config = args.value("-c", "--config");
  const file = config?.literal ? pathIn(command, config) : plan.findAbove(command.cwd, WRANGLER_FILES);
  const folder = file ? path.dirname(file) : command.cwd;
  const { mains, build } = settingsIn(file ?? "", (file && plan.read(file)) ?? "");
  const given = operands.filter(isSource);
  if (build) survey.run(new Script(build), { ...command, cwd: folder });
  if (![...given, ...mains].some(isSource)) return void (build && survey.tools.add("Cloudflare Workers"));
  survey.builds = true;
  const need = {
    tool: "Cloudflare Workers",
    problem: "has Wrangler compile TypeScript, and its bundler takes no plugins",
    advice: ['Have its "build" run `typewire build`, and its "main" name the output.'],
    sources: () => [...entriesAt(given, command.cwd), ...entriesAt(mains, folder)],
  };
  if (given.length || !file) return survey.refuse(need);
  survey.lacks(command, need, () =>
    plan.edit(file, {
      summary: "builds with typewire, and starts the output",
      lines: ['"main": "dist/index.js",', `"build": { "command": "${COMMAND}" }`],
      change(text) {
        const stem = mains.length === 1 && /^src\/(.*)\.tsx?$/.exec(path.posix.normalize(mains[0]))?.[1];
        if (!stem) throw new NotWired('its "main" is not one TypeScript file under src/');
        requireBuildConfig(plan, folder);
        return withBuild(file, text, `dist/${stem}.js`);
      },
    }),
  );
}
