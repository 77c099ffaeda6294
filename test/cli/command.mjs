// Runs the real command, in small projects that compile quickly.
import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { compilers, install } from "../matrix/toolchains.mjs";
import { createProject, readFolder, root } from "../support/project.mjs";

const manifest = JSON.parse(fs.readFileSync(path.join(root, "package.json"), "utf8"));

export const bin = path.join(root, manifest.bin.typewire);
export const { version } = manifest;

export const typewire = (project, ...args) => project.node([bin, ...args]);
export const tsc = (project, ...args) => project.node(["node_modules/typescript/bin/tsc", ...args]);

export const SMALL = { lib: ["es2022"], types: [] };

/** A project with its own compiler. */
export function projectOn(compiler, files, settings = {}) {
  const compilerOptions = { ...SMALL, experimentalDecorators: true, ...settings.compilerOptions };
  return install(createProject(files, { ...settings, compilerOptions }), { typescript: compilers[compiler] });
}

/** Prints `sqlite`. */
export const app = {
  "src/db.ts": `export interface Db { name: string }\n`,
  "src/ports.ts": `export type { Db } from "./db.js";\n`,
  "src/sqlite.ts": `import { injectable } from "typewire";
import type { Db } from "./ports.js";
@injectable({ singleton: true })
export class Sqlite implements Db { name = "sqlite"; }\n`,
  "src/main.ts": `import { inject, loadInjectionContainer } from "typewire";
import type { Db } from "./ports.js";
declare const console: { log(text: string): void };
loadInjectionContainer();
console.log(inject<Db>().name);\n`,
};

export const another = (name, options = "") => `import { injectable } from "typewire";
import type { Db } from "./ports.js";
@injectable(${options})
export class ${name} implements Db { name = "${name.toLowerCase()}"; }\n`;

/** What a build has written, without the compiler's own records. */
export function outputs(project, folder = "dist") {
  const files = fs.existsSync(project.path(folder)) ? readFolder(project.path(folder)) : {};
  return Object.fromEntries(Object.entries(files).filter(([name]) => !name.endsWith(".tsbuildinfo")));
}

/** Runs `step`, and gives the names of the outputs that it wrote. */
export async function writtenBy(project, step) {
  const times = () =>
    Object.keys(outputs(project)).map((name) => [name, fs.statSync(project.path(`dist/${name}`)).mtimeMs]);
  const before = new Map(times());
  await step();
  return times().flatMap(([name, time]) => (before.get(name) === time ? [] : name));
}

/** Starts `typewire build --watch`. `next(change)` writes files and gives what the next round prints. */
export function watching(project) {
  const child = spawn(process.execPath, [bin, "build", "--watch"], { cwd: project.directory });
  let text = "";
  let wake;
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => ((text += data), wake?.()));
  const ended = new Promise((resolve) => child.on("close", resolve));
  ended.then(() => wake?.());
  return {
    async next(change = {}) {
      project.write(change);
      for (;;) {
        const round = /^([^]*?)^.* - (Found \d+ errors?)\. Watching for file changes\.\n/m.exec(text);
        if (round) return ((text = text.slice(round[0].length)), round[1] + round[2]);
        if (child.exitCode !== null) throw new Error(`The watcher has ended:\n${text}`);
        await new Promise((resolve) => (wake = resolve));
      }
    },
    stop: () => (child.kill(), ended),
  };
}
