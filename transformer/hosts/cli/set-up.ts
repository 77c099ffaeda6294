// Why the plugin would not run in a project's own build. A project may also build with `typewire build` or a bundler,
// so the plugin's entry and ts-patch are asked for only where package.json shows that they are meant to be used.
import path from "node:path";
import { folderOf } from "../../model/source/paths";
import { codes } from "../../model/problems";
import { kindOf, readText } from "../../session/files/disk";
import type { ProjectConfig, Report } from "../../session/engine";
import { installedVersion } from "../../session/toolchain";
import { mentionsTypewire, pluginEntry, TRANSFORMER } from "../../session/files/tsconfig";
import { listsNestPlugin, NEST_PLUGIN, otherNestBuilder } from "./nest-cli";
import { shown } from "./workspace";

const ENTRY = `{ "transform": "${TRANSFORMER}", "transformProgram": true }`;
const POINTER = "`npx typewire init` sets up the tools of a project.";

/** A command of a script in package.json that emits the project. */
interface Step {
  readonly script: string;
  readonly tool: string;
}

interface Manifest {
  readonly folder: string;
  readonly scripts: readonly string[][];
  readonly steps: readonly Step[];
  readonly dependencies: readonly string[];
  /** A script patches the compiler itself, so that `tsc` runs plugins. */
  readonly patches: boolean;
}

function fault(severity: Report["severity"], ...lines: string[]): Report {
  return { code: codes.setUp, severity, message: [...lines, POINTER].join("\n  ") };
}

function stepOf(script: string, command: string, folder: string, config: ProjectConfig): Step[] {
  const words = command.replace(/["']/g, "").trim().split(/\s+/);
  const at = words.findIndex((word) => ["tsc", "tspc", "ttsc"].includes(word));
  if (at < 0 || words.some((word) => /^--(noEmit|emitDeclarationOnly|clean|version|init)$/i.test(word))) return [];
  const flag = words.findIndex((word, place) => place > at && /^(-p|--project|-b|--build)$/.test(word));
  const named = path.resolve(folder, flag < 0 || /^(-|$)/.test(words[flag + 1] ?? "") ? "." : words[flag + 1]);
  const meant = [named, path.join(named, "tsconfig.json")].includes(path.resolve(config.path));
  return meant ? [{ script, tool: words[at] }] : [];
}

function readManifest(config: ProjectConfig): Manifest {
  let folder = folderOf(config.path);
  while (folder && !kindOf(`${folder}/package.json`)) folder = folderOf(folder);
  let json: Record<string, object | undefined> = {};
  try {
    json = JSON.parse(readText(`${folder}/package.json`) ?? "{}") ?? {};
  } catch {
    // The package manager reports it, and no script can run until it is mended.
  }
  const scripts = Object.entries(json.scripts ?? {}).map(([name, text]) => [name, String(text)]);
  const emits = !config.options.noEmit && !config.options.emitDeclarationOnly;
  return {
    folder,
    scripts,
    steps: (emits ? scripts : []).flatMap(([name, text]) =>
      text.split(/[&|;]+/).flatMap((command) => stepOf(name, command, folder, config)),
    ),
    dependencies: Object.keys({ ...json.dependencies, ...json.devDependencies }),
    patches: scripts.some(([, text]) => /\bts-patch\s+(install|i|patch)\b/.test(text)),
  };
}

/** Entries that are meant for typewire, but that no tool reads. */
function misplacedEntries(config: ProjectConfig): Report[] {
  const name = shown(config.path);
  const ours = (entry: unknown): boolean => /"typewire(\/transformer[^"]*)?"/.test(JSON.stringify(entry) ?? "");
  if (pluginEntry(config)) return [];
  if (ours(config.raw.plugins))
    return [
      fault("error", `"plugins" is at the top of ${name}, where nothing reads it.`, `Move it into "compilerOptions".`),
    ];
  return config.plugins
    .filter(ours)
    .map((entry) =>
      fault("error", `The plugin entry ${JSON.stringify(entry)} of ${name} loads no transformer.`, `Write ${ENTRY}.`),
    );
}

/** Why a patcher cannot serve a compiler, and what to do. */
function mismatch(patcher: string, version: string | undefined, typescript: string): string[] | undefined {
  const major = Number.parseInt(typescript);
  if (major >= 7)
    return [
      `TypeScript ${typescript} takes no transformers, so ${patcher} cannot serve it.`,
      "Build with `typewire build`.",
    ];
  const wanted = major === 6 ? "ts-patch@4" : "ts-patch@3";
  const install = `Run \`npm install --save-dev ${wanted}\``;
  if (patcher === "ttypescript")
    return major > 4
      ? [`ttypescript cannot serve TypeScript ${typescript}.`, `${install}, and build with tspc.`]
      : undefined;
  if (version === undefined) return ["ts-patch is not installed.", `${install}.`];
  const fits = major === 6 ? Number.parseInt(version) >= 4 : Number.parseInt(version) === 3;
  return fits ? undefined : [`ts-patch ${version} does not serve TypeScript ${typescript}.`, `${install}.`];
}

/** `nest build` reads no plugins from the tsconfig, so its output would throw at start. */
function nestFaults({ folder, scripts, steps, patches }: Manifest, hasEntry: boolean): Report[] {
  const text = readText(`${folder}/nest-cli.json`);
  const runs = scripts.some(([, script]) => /\bnest (build|start)\b/.test(script));
  const buildsOtherwise = steps.length > 0 || scripts.some(([, script]) => script.includes("typewire build"));
  if (text === undefined || (buildsOtherwise && !runs)) return [];
  let options = {};
  try {
    options = JSON.parse(text).compilerOptions ?? {};
  } catch {
    // Nest reports it.
  }
  const builder = otherNestBuilder(options, scripts);
  if (builder === "swc")
    return [
      fault(
        "error",
        "Nest builds with swc, which cannot run typewire.",
        `Use its tsc builder, with the plugin "${NEST_PLUGIN}".`,
      ),
    ];
  if (builder || listsNestPlugin(options) || (hasEntry && patches)) return [];
  const unread = "`nest build` reads no plugins from the tsconfig, so its output throws when it is run.";
  return [fault("error", unread, `Add "${NEST_PLUGIN}" to "plugins" in the "compilerOptions" of nest-cli.json.`)];
}

export function setUpFaults(config: ProjectConfig, typescript: string): Report[] {
  const faults = misplacedEntries(config);
  const entry = pluginEntry(config);
  if (!entry && !faults.length && !mentionsTypewire(config)) return [];
  const manifest = readManifest(config);
  const { steps, dependencies, patches } = manifest;
  const patched = steps.find(({ tool }) => tool !== "tsc" || patches);

  if (patched && !entry && !faults.length) {
    const missing = `The script "${patched.script}" builds with ${patched.tool}, but ${shown(config.path)} has no entry for typewire.`;
    faults.push(fault("error", missing, `Add ${ENTRY} to "plugins" in "compilerOptions".`));
  }
  const patcher = patched?.tool === "ttsc" ? "ttypescript" : "ts-patch";
  if (patched || (entry && dependencies.includes(patcher))) {
    const lines = mismatch(patcher, installedVersion(patcher, folderOf(config.path)), typescript);
    if (lines) faults.push(fault(patched ? "error" : "warning", ...lines));
  }
  for (const { script } of steps.filter(({ tool }) => tool === "tsc" && !patches)) {
    const other = Number.parseInt(typescript) < 7 ? ", or tspc from ts-patch" : "";
    const plain = `The script "${script}" emits with plain tsc, which runs no plugins, so its output throws when it is run.`;
    faults.push(fault("warning", plain, `Use \`typewire build\`${other}. If it only checks types, add --noEmit.`));
  }
  return [...faults, ...nestFaults(manifest, entry !== undefined)];
}
