// Projects that use one of the real libraries, which are installed in this folder.
import { execSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { createProject, packageFolder } from "../../support/project.mjs";

const modules = path.join(import.meta.dirname, "node_modules");
const { migrate } = createRequire(import.meta.url)(path.join(packageFolder, "dist/transformer/migrate"));

/** Installs the libraries, unless those of the lock file are there. */
export function installLibraries() {
  const lock = fs.readFileSync(path.join(import.meta.dirname, "package-lock.json"), "utf8");
  const stamp = path.join(modules, ".installed");
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, "utf8") === lock) return;
  execSync("npm ci --no-audit --no-fund", { cwd: import.meta.dirname, stdio: "pipe" });
  fs.writeFileSync(stamp, lock);
}

// Node's own types take longer to check than all the rest.
const GLOBALS = `
declare const console: { log(...values: unknown[]): void };
declare const process: { env: Record<string, string | undefined> };
`;

/** `library` is a folder of node_modules, such as `inversify-6`. `typescript` is one of test/matrix/node_modules. */
export function projectWith(library, files, { compilerOptions, typescript, type = "module" } = {}) {
  const options = {
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    types: [],
    lib: ["es2022"],
    ...compilerOptions,
  };
  const project = createProject(
    { "src/globals.d.ts": GLOBALS, ...files },
    { type, compilerOptions: options, plugin: { graph: "strict" } },
  );
  const link = (name, target) => fs.symlinkSync(target, project.path(`node_modules/${name}`), "junction");
  fs.mkdirSync(project.path("node_modules"));
  link(library.replace(/-\d+$/, ""), path.join(modules, library));
  link("reflect-metadata", path.join(modules, "reflect-metadata"));
  if (typescript) link("typescript", path.join(import.meta.dirname, "../node_modules", typescript));
  return project;
}

/** Runs the command in this process. Gives `{ status, stdout, stderr }`, with paths from the project's folder. */
export function migrateProject(project, options = {}) {
  const [out, err] = [[], []];
  const stream = (parts) => ({ write: (text) => parts.push(text) });
  const folder = process.cwd();
  process.chdir(project.directory);
  try {
    const status = migrate(options, stream(out), stream(err));
    return { status, stdout: out.join(""), stderr: err.join("") };
  } finally {
    process.chdir(folder);
  }
}
