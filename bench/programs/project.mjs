// Programs on disk, under bench/dist, and their compilation.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";

export const bench = path.join(import.meta.dirname, "..");
export const repository = path.join(bench, "..");
export const tspc = path.join(repository, "node_modules/ts-patch/bin/tspc.js");
export const plugins = [{ transform: "typewire/transformer", transformProgram: true, graph: "error" }];

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), typeof content === "string" ? content : JSON.stringify(content, null, 2));
  }
}

export function link(folder, name, target) {
  fs.mkdirSync(path.join(folder, "node_modules"), { recursive: true });
  fs.symlinkSync(target, path.join(folder, "node_modules", name), "junction");
}

/** Writes a fresh project in which typewire is installed, and gives its folder. */
export function createProject(name, files, compilerOptions = {}, tsconfig = {}) {
  const folder = path.join(bench, "dist", name);
  fs.rmSync(folder, { recursive: true, force: true });
  const common = { target: "es2022", lib: ["es2023", "esnext.disposable"], module: "nodenext", types: ["node"] };
  const layout = { strict: true, skipLibCheck: true, rootDir: "src", outDir: "dist" };
  writeFiles(folder, {
    "package.json": { name: "app", version: "1.0.0", type: "module" },
    "tsconfig.json": { compilerOptions: { ...common, ...layout, ...compilerOptions }, include: ["src"], ...tsconfig },
    ...files,
  });
  link(folder, "typewire", repository);
  return folder;
}

/** Runs Node to its end and gives what it printed. Throws if it fails. */
export function node(args, { cwd, env, binary = process.execPath } = {}) {
  const settings = { cwd, env: { ...process.env, ...env }, encoding: "utf8", maxBuffer: 1 << 28 };
  const { status, stdout, stderr, error } = spawnSync(binary, args, settings);
  if (status !== 0) throw error ?? new Error(`node ${args.join(" ")} exited with ${status}\n${stdout}${stderr}`);
  return stdout;
}

/** A peer's types are not checked: what its program does is, when it runs. */
function emit(folder, transformers) {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} };
  const overrides = { noCheck: true, types: [], lib: ["lib.es5.d.ts"] };
  const config = ts.getParsedCommandLineOfConfigFile(path.join(folder, "tsconfig.json"), overrides, host);
  ts.createProgram(config.fileNames, config.options).emit(undefined, undefined, undefined, false, transformers);
}

/** Compiles a library's program, typewire's with the real `tspc`, and gives the path of its main module. */
export function compile(library, name, files) {
  const { compilerOptions, tsconfig, transformers } = library;
  const folder = createProject(`${name}/${library.id}`, files, compilerOptions, tsconfig);
  if (compilerOptions?.plugins) node([tspc, "-p", folder]);
  else emit(folder, transformers);
  return path.join(folder, "dist/main.js");
}
