// A throwaway project outside the checkout, with typewire and the dev dependencies installed by symlink.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { compileInProcess } from "./in-process.mjs";

export const root = path.resolve(import.meta.dirname, "../..");

/** The typewire under test: this checkout, or the installed copy that TYPEWIRE_PACKAGE names. */
export const packageFolder = process.env.TYPEWIRE_PACKAGE ?? root;

let sandbox;

/** A new folder from which `typewire` and every dev dependency resolve. It is removed when the process exits. */
export function scratchFolder() {
  if (!sandbox) {
    sandbox = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "typewire-test-")));
    process.on("exit", () => fs.rmSync(sandbox, { recursive: true, force: true }));
    const modules = path.join(sandbox, "node_modules");
    fs.mkdirSync(modules);
    fs.symlinkSync(packageFolder, path.join(modules, "typewire"), "junction");
    for (const name of fs.readdirSync(path.join(root, "node_modules"))) {
      if (!name.startsWith("."))
        fs.symlinkSync(path.join(root, "node_modules", name), path.join(modules, name), "junction");
    }
  }
  return fs.mkdtempSync(path.join(sandbox, "project-"));
}

/** The files under a folder, as `createProject` takes them. */
export function readFolder(directory) {
  const entries = fs.readdirSync(directory, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const names = entries.map((entry) => path.relative(directory, path.join(entry.parentPath, entry.name))).sort();
  return Object.fromEntries(
    names.map((name) => [name.replaceAll("\\", "/"), fs.readFileSync(path.join(directory, name), "utf8")]),
  );
}

export class Project {
  constructor(directory) {
    this.directory = directory;
  }

  path(name) {
    return path.join(this.directory, name);
  }

  /** Writes text, a buffer, or an object as JSON. `null` deletes. */
  write(files) {
    for (const [name, content] of Object.entries(files)) {
      const file = this.path(name);
      if (content === null) {
        fs.rmSync(file, { recursive: true, force: true });
        continue;
      }
      fs.mkdirSync(path.dirname(file), { recursive: true });
      const plain = typeof content === "string" || Buffer.isBuffer(content);
      fs.writeFileSync(file, plain ? content : JSON.stringify(content, null, 2));
    }
    return this;
  }

  read(name) {
    return fs.readFileSync(this.path(name), "utf8");
  }

  /** Type-checks and emits with the plugin, in this process. Gives `{ file, line, code, severity, text, related }`s. */
  compile(options) {
    return compileInProcess(this.directory, options);
  }

  /** Runs Node in the project. Gives `{ status, stdout, stderr }`. */
  node(args, options = {}) {
    const env = { ...process.env, ...options.env };
    const settings = { cwd: this.directory, encoding: "utf8", timeout: 150_000, maxBuffer: 1 << 28, ...options, env };
    const { status, stdout, stderr, error } = spawnSync(options.node ?? process.execPath, args, settings);
    if (error) throw error;
    return { status, stdout, stderr };
  }

  /** Runs the real `tspc` command. */
  tspc(...args) {
    return this.node([path.join(root, "node_modules/ts-patch/bin/tspc.js"), ...args]);
  }

  /** Compiles, runs, and gives what the program printed. Throws if either step fails. */
  run(entry = "dist/main.js", options = {}) {
    const problems = this.compile();
    if (problems.length) {
      throw new Error(problems.map(({ file, line, code, text }) => `${file}:${line} TS${code}: ${text}`).join("\n"));
    }
    const { status, stdout, stderr } = this.node([...(options.flags ?? []), entry], options);
    if (status !== 0) throw new Error(`${entry} exited with ${status}\n${stdout}${stderr}`);
    return stdout;
  }
}

/**
 * Makes a project named `app` that compiles src/ into dist/. `plugin` adds to the plugin's entry and `type` is that of
 * package.json. A package.json or tsconfig.json among `files` replaces the default one.
 */
export function createProject(files, { compilerOptions, plugin, type = "commonjs" } = {}) {
  return new Project(scratchFolder()).write({
    "package.json": { name: "app", version: "1.0.0", type },
    "tsconfig.json": {
      compilerOptions: {
        target: "es2022",
        lib: ["es2023", "esnext.disposable"],
        module: "nodenext",
        types: ["node"],
        strict: true,
        skipLibCheck: true,
        rootDir: "src",
        outDir: "dist",
        plugins: [{ transform: "typewire/transformer", transformProgram: true, ...plugin }],
        ...compilerOptions,
      },
      include: ["src"],
    },
    ...files,
  });
}
