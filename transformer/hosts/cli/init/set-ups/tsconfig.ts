// The plugin's entry. ts-patch runs typewire through it, and every other host reads its options.
import path from "node:path";
import { withSlashes } from "../../../../model/source/paths";
import { SetUpError } from "../../../../session";
import type { ProjectConfig } from "../../../../session/engine";
import { findTsconfig, TRANSFORMER } from "../../../../session/files/tsconfig";
import { loadToolchain } from "../../../../session/toolchain";
import { jsonText, valueAt, withItem, withValue } from "../editing/json";
import { CannotEdit } from "../editing/text";
import type { Plan } from "../plan";
import { asObject } from "../project";
import type { Project } from "../project";

const PLUGINS = ["compilerOptions", "plugins"];

const isEntry = (entry: unknown): boolean => asObject(entry).transform === TRANSFORMER;

/** A tsconfig file, or if that only lists projects, those among them that hold the program's code. */
function projectFiles(project: Project, file = "tsconfig.json"): string[] {
  let json: ReturnType<typeof asObject> = {};
  try {
    json = asObject(valueAt(project.read(file) ?? "", []));
  } catch (error) {
    if (!(error instanceof CannotEdit)) throw error;
  }
  const { references, files, include } = json;
  if (!Array.isArray(references) || !Array.isArray(files) || files.length || include) return [file];
  const listed = references
    .map((item) => withSlashes(path.join(path.dirname(file), String(asObject(item).path))))
    .map((name) => (name.endsWith(".json") ? name : `${name}/tsconfig.json`));
  const code = listed.filter((name) => !/\.(node|vitest|test|spec)\.json$/.test(name));
  return code.length ? code : listed;
}

function configOf({ folder }: Project, file: string): ProjectConfig {
  try {
    const toolchain = loadToolchain(folder);
    const config = toolchain.readConfig(findTsconfig(file, folder));
    toolchain.close();
    return config;
  } catch (error) {
    if (!(error instanceof SetUpError)) throw error;
    throw new CannotEdit("what it extends cannot be read until TypeScript is installed");
  }
}

function optionsOf(project: Project, file: string): ReturnType<typeof asObject> | undefined {
  try {
    const own = asObject(valueAt(project.read(file) ?? "", []));
    if (own.extends === undefined || asObject(own.compilerOptions).noEmit) return asObject(own.compilerOptions);
    return configOf(project, file).options;
  } catch (error) {
    if (error instanceof CannotEdit) return undefined;
    throw error;
  }
}

/** Whether tsc writes JavaScript for a tsconfig file or its folder, where that can be told. */
export function emits(project: Project, given = "."): boolean | undefined {
  const options = projectFiles(project, given.endsWith(".json") ? given : path.join(given, "tsconfig.json")).map(
    (file) => optionsOf(project, file),
  );
  if (options.some((item) => item && !item.noEmit && !item.emitDeclarationOnly)) return true;
  return options.includes(undefined) ? undefined : false;
}

/** A list of plugins replaces the one that a tsconfig extends, so a new list must repeat it. */
function inheritedPlugins(project: Project, file: string, text: string): readonly unknown[] {
  if (valueAt(text, PLUGINS) !== undefined || valueAt(text, ["extends"]) === undefined) return [];
  return configOf(project, file).plugins;
}

function newTsconfig(project: Project, entry: object): string {
  const options = { target: "es2022", module: "nodenext", strict: true, skipLibCheck: true, sourceMap: true };
  const types = project.uses("@types/node") ? { types: ["node"] } : {};
  const lines = Object.entries({ ...options, ...types, rootDir: "src", outDir: "dist", plugins: [entry] }).map(
    ([name, value]) => `    "${name}": ${jsonText(value)}`,
  );
  return `{\n  "compilerOptions": {\n${lines.join(",\n")}\n  },\n  "include": ["src"]\n}\n`;
}

export function setUpTsconfig(plan: Plan): void {
  const { project } = plan;
  const entry = { transform: TRANSFORMER, transformProgram: true, ...(!project.isLibrary && { graph: "strict" }) };
  if (plan.changes.has("tsconfig.json")) {
    const change = (text: string): string => withItem(text, PLUGINS, entry);
    return plan.edit("tsconfig.json", {
      summary: "has typewire's entry in compilerOptions.plugins",
      lines: [],
      change,
    });
  }
  if (!project.exists("tsconfig.json"))
    return plan.create("tsconfig.json", "compiles src/ into dist/", newTsconfig(project, entry));
  for (const file of projectFiles(project)) {
    // A package of the workspace is set up by itself.
    if (project.members.some((member) => file.startsWith(`${member}/`))) continue;
    plan.edit(file, {
      summary: "has typewire's entry in compilerOptions.plugins",
      lines: [`"compilerOptions": { "plugins": [${jsonText(entry)}] }`],
      change(text) {
        const inherited = inheritedPlugins(project, file, text);
        if ([valueAt(text, PLUGINS), inherited].flat().some(isEntry)) return text;
        return inherited.length ? withValue(text, PLUGINS, [...inherited, entry]) : withItem(text, PLUGINS, entry);
      },
    });
  }
}

export function setUpCompiler({ project, installs }: Plan): void {
  const [major, minor] = project.version("typescript")?.split(".").map(Number) ?? [];
  if (major === undefined || major < 4 || (major === 4 && minor < 9)) installs.add("typescript@5.9");
  else if (major === 7 && minor === 0) installs.add("typescript@7.1");
}
