// Projects for the tools of the matrix, set up with the files of set-ups/, which docs/toolchains.md quotes.
import { expect } from "chai";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { createProject, packageFolder, readFolder, root } from "../support/project.mjs";
import { compilers, install, matrixPackage, nodeOf } from "./toolchains.mjs";

export const setUps = readFolder(path.join(import.meta.dirname, "set-ups"));

const TOOLS = ["vite", "webpack", "esbuild-loader", "ts-loader", "jest", "ts-jest", "ts-node", "tslib"];
const ROLLUP_PLUGINS = ["@rollup/plugin-node-resolve", "@rollup/plugin-typescript"];

/** A project with every tool and its set-up. Node 24 gets the majors of Rollup and Vitest that need it. */
export function toolProject(files, { compiler = "5.9", node = 20, ...options } = {}) {
  const project = createProject({ ...setUps, ...files }, { type: "module", ...options });
  install(project, {
    ...Object.fromEntries([...TOOLS, ...ROLLUP_PLUGINS].map((name) => [name, matrixPackage(name)])),
    typescript: compilers[compiler],
    vitest: matrixPackage(node === 24 ? "vitest" : "vitest-4"),
    rollup: node === 24 ? matrixPackage("rollup-5") : path.join(root, "node_modules/rollup"),
    "ts-patch": compiler === "6.0" ? matrixPackage("ts-patch-4") : path.join(root, "node_modules/ts-patch"),
  });
  // These two would find the compiler beside themselves, and not the project's.
  const own = project.path("node_modules/typescript/lib/typescript.js");
  project.write({
    "jest.config.mjs": project
      .read("jest.config.mjs")
      .replace("{ tsconfig", `{ compiler: ${JSON.stringify(own)}, tsconfig`),
  });
  const env = { NO_COLOR: "1", TSP_COMPILER_TS_PATH: own };
  /** Runs the project's Node. */
  project.start = (args, more) => project.node(args, { node: nodeOf(node), env: { ...env, ...more } });
  project.spawn = (args) => spawn(nodeOf(node), args, { cwd: project.directory, env: { ...process.env, ...env } });
  return project;
}

/** Starts a command that keeps running. */
export function background(project, args) {
  const child = project.spawn(args);
  const exit = once(child, "exit");
  const running = { printed: "", stop: () => (child.kill(), exit) };
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (running.printed += chunk));
  return running;
}

/** Sets a project up for ts-node. */
export function withTsNode(project) {
  const base = project.read("tsconfig.json");
  return project.write({ "tsconfig.base.json": base, "tsconfig.json": setUps["tsconfig.ts-node.json"] });
}

/** The arguments to Node that run the `typewire` command. */
export const typewire = (...args) => [
  path.join(packageFolder, JSON.parse(fs.readFileSync(path.join(packageFolder, "package.json"), "utf8")).bin.typewire),
  ...args,
];

/** The script of the command of an installed package. */
export function bin(project, name) {
  const { bin } = JSON.parse(fs.readFileSync(project.path(`node_modules/${name}/package.json`), "utf8"));
  return project.path(`node_modules/${name}/${typeof bin === "string" ? bin : bin[name]}`);
}

/** What a command printed, given that it succeeded. */
export function succeeded({ status, stdout, stderr }) {
  expect(status, stdout + stderr).to.equal(0);
  return stdout;
}

/** All that a command printed, given that it failed. */
export function failed({ status, stdout, stderr }) {
  expect(status, stdout + stderr).to.not.equal(0);
  return stdout + stderr;
}

const WEBPACK = `
  import webpack from "webpack";
  import config from "./webpack.config.mjs";
  import { writeFileSync } from "node:fs";
  const compiler = webpack(config);
  compiler.run((error, stats) => compiler.close(() => {
    if (error) throw error;
    console.log(stats.toString("errors-warnings"));
    writeFileSync("dist/package.json", "{}");
    process.exitCode = stats.hasErrors() ? 1 : 0;
  }));`;

/** Each bundles src/main.ts into dist/main.js, with a source map. */
export const bundlers = {
  vite: (project) => project.start([bin(project, "vite"), "build", "--ssr", "src/main.ts", "--sourcemap"]),
  rollup: (project) => project.start([bin(project, "rollup"), "-c"]),
  esbuild: (project) => project.start(["esbuild.mjs"]),
  webpack: (project) => project.write({ "webpack.mjs": WEBPACK }).start(["webpack.mjs"]),
};

export const tool = (name) => `
  import { injectable } from "typewire";
  import type { Tool } from "../barrel.js";
  @injectable
  export class ${name} implements Tool { name = "${name}"; }`;

/**
 * A program that prints the id of a type that it knows through a barrel, and the injectables that it discovers:
 * `app/one#Tool Hammer`. Neither can be told from the text of main.ts.
 */
export const toolbox = {
  "src/one.ts": "export interface Tool { name: string }",
  "src/two.ts": "export interface Tool { name: string }",
  "src/barrel.ts": `export type { Tool } from "./one.js";`,
  "src/tools/hammer.ts": tool("Hammer"),
  "src/describe.ts": `import { injectMultiple, loadInjectionContainer, typeKey } from "typewire";
    import type { Tool } from "./barrel.js";
    loadInjectionContainer("./tools");
    export const describeTools = () => \`\${typeKey<Tool>().id} \${injectMultiple<Tool>().map((tool) => tool.name)}\`;`,
  "src/main.ts": `import { describeTools } from "./describe.js";\nconsole.log(describeTools());`,
};

/** A file of which the third line asks for something that nothing provides, and the error that it must get. */
export const unmet = {
  text: `import { inject } from "typewire";\ninterface Absent { a: 1 }\nexport const ask = () => inject<Absent>();`,
  error: /TS91001: Nothing provides Absent/,
};

/** Waits until `read` gives `expected`. */
export async function eventually(read, expected) {
  const holds = (value) => (expected instanceof RegExp ? expected.test(value) : value === expected);
  for (const deadline = Date.now() + 60_000; Date.now() < deadline;) {
    if (holds(await read())) return;
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  expect.fail(`Waited for ${expected}, and the last was ${await read()}`);
}
