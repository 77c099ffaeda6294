// One compiled program with a loader for each type that the tests need. It is compiled once and called in this process.
import fs from "node:fs";
import { createRequire } from "node:module";
import { expect } from "chai";
import { createProject, Project, scratchFolder } from "../support/project.mjs";

const TYPES = {
  shop: "{ name: string; debug: boolean; shop: { maxItems: number; city?: string }; tags?: string[] }",
  scalars:
    "{ text?: string; count?: number; flag?: boolean; level?: Level; colour?: Colour; mixed?: 'off' | 1 | boolean }",
  lists: "{ words?: string[]; ports?: readonly number[]; servers?: { host: string; port?: number }[] }",
  records: "{ limits?: Record<string, number>; databases?: Record<string, { url: string; poolSize?: number }> }",
  optional: "{ path?: string; databaseURL?: string; mail?: { host: string; port: number }; log: { file?: string } }",
  clash: "{ shopCity?: string; shop?: { city?: string } }",
  paths: "{ text?: string; dataDir?: string }",
  keyed:
    "{ apiKeys?: Record<string, number>; tokens?: Record<string, { quota: number }>; shipping?: Record<string, number> }",
  secrets: "{ db?: { password?: number; url?: number }; apiKey?: 'alpha-one' | 'beta-two'; tokens?: number[] }",
};

const loaders = Object.entries(TYPES).map(
  ([name, type]) => `export const ${name} = (options: object) => loadConfig<${type}>(options);`,
);

const SOURCE = `import { loadConfig } from "typewire/config";
export { ConfigError } from "typewire/config";
enum Level { Low = 1, High = 5 }
enum Colour { Red = "red", Green = "green" }
${loaders.join("\n")}`;

let program;

function compiled() {
  if (program) return program;
  const project = createProject({ "src/main.ts": SOURCE }, { compilerOptions: { types: [] } });
  expect(project.compile()).to.deep.equal([]);
  return (program = createRequire(import.meta.url)(project.path("dist/main.js")));
}

/** Loads one of `TYPES` in a folder that holds only `files`, listed in order, and with only the variables of `env`. */
export function load(type, files = {}, { env = {}, ...options } = {}) {
  const loader = compiled()[type];
  const { directory } = new Project(scratchFolder()).write(files);
  const before = { directory: process.cwd(), env: process.env };
  process.chdir(directory);
  process.env = env;
  try {
    return loader({ files: Object.keys(files), envPrefix: "APP", ...options });
  } finally {
    process.env = before.env;
    process.chdir(before.directory);
    fs.rmSync(directory, { recursive: true });
  }
}

/** The faults, one a line, of a `load` that must fail. */
export function faults(...args) {
  let result;
  try {
    result = load(...args);
  } catch (error) {
    if (!(error instanceof compiled().ConfigError)) throw error;
    const [heading, ...lines] = error.message.split("\n  ");
    expect(heading).to.equal(`The configuration has ${lines.length === 1 ? "a fault" : `${lines.length} faults`}.`);
    return lines;
  }
  return expect.fail(`It loaded ${JSON.stringify(result)}.`);
}
