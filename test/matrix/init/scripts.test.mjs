// `typewire init` by its effect. A project's scripts work before it, with the real tools. After it, the project starts to
// use typewire: each script then runs that code, or is as it was and has been reported.
import { expect } from "chai";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { packageFolder, Project, root, scratchFolder } from "../../support/project.mjs";
import { compilers, install, matrixPackage } from "../toolchains.mjs";
import { failed, succeeded, typewire } from "../tools.mjs";

const PLAIN = `export const answer = (): string => "plain answer";`;
const WIRED = `import { inject, injectable } from "typewire";
interface Answer { text: string }
@injectable export class Own implements Answer { text = "wired answer"; }
export const answer = (): string => inject<Answer>().text;`;

const SOURCES = {
  "src/globals.d.ts": `declare const console: { log(text: unknown): void };
    declare function it(title: string, body: () => void): void;`,
  "src/answer.ts": PLAIN,
  "src/index.ts": `import { answer } from "./answer";\nconsole.log(answer());`,
  "src/answer.test.ts": `import { answer } from "./answer";\nit("answers", () => console.log(answer()));`,
  "tsconfig.json": {
    compilerOptions: {
      target: "es2022",
      lib: ["es2022"],
      types: [],
      module: "commonjs",
      strict: true,
      skipLibCheck: true,
      sourceMap: true,
      rootDir: "src",
      outDir: "dist",
    },
    include: ["src"],
  },
};

const OWN = {
  typewire: packageFolder,
  typescript: compilers["5.9"],
  mocha: path.join(root, "node_modules/mocha"),
  vitest: matrixPackage("vitest-4"),
};

/** A project with the commands of its tools in node_modules/.bin. */
function projectWith(tools, scripts, files) {
  const names = ["typewire", "typescript", ...tools];
  const devDependencies = Object.fromEntries(names.map((name) => [name, "*"]));
  const project = new Project(scratchFolder());
  project.write({ ...SOURCES, "package.json": { name: "app", scripts, devDependencies }, ".env": "", ...files });
  for (const name of names) {
    const folder = OWN[name] ?? matrixPackage(name);
    const { bin = {} } = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
    const commands = Object.entries(typeof bin === "string" ? { [name]: bin } : bin);
    install(project, { [name]: folder });
    for (const [command, file] of commands) {
      project.write({ [`node_modules/.bin/${command}`]: `#!/bin/sh\nexec node "${path.join(folder, file)}" "$@"\n` });
      fs.chmodSync(project.path(`node_modules/.bin/${command}`), 0o755);
    }
  }
  return project;
}

const scriptsOf = (project) => JSON.parse(project.read("package.json")).scripts;

/** Runs a script as npm does, and gives all that it printed. */
function run(project, name) {
  const PATH = [project.path("node_modules/.bin"), process.env.PATH].join(path.delimiter);
  const env = { ...process.env, PATH, NO_COLOR: "1", NO_UPDATE_NOTIFIER: "1", npm_config_update_notifier: "false" };
  project.write({ dist: null });
  const settings = { cwd: project.directory, env, encoding: "utf8", shell: true, timeout: 120_000 };
  const { status, stdout, stderr } = spawnSync(scriptsOf(project)[name], settings);
  expect(status, `${name}: ${stdout}${stderr}`).to.equal(0);
  return stdout + stderr;
}

/** `prints` gives for some scripts what else they must print, before and after. */
function movesOver(project, { left = [], prints = {} } = {}) {
  const before = scriptsOf(project);
  const shows = (name, text) =>
    expect(run(project, name), name)
      .to.include(text)
      .and.match(prints[name] ?? /^/);
  for (const name of Object.keys(before)) shows(name, "plain answer");

  const { status, stdout } = project.node(typewire("init"));
  expect(status, stdout).to.equal(left.length ? 1 : 0);
  for (const name of left) {
    expect(scriptsOf(project)[name]).to.equal(before[name]);
    expect(stdout).to.include(`"${name}"`);
    shows(name, "plain answer");
  }

  project.write({ "src/answer.ts": WIRED });
  for (const name of Object.keys(before).filter((item) => !left.includes(item))) shows(name, "wired answer");
  const checked = (left.length ? failed : succeeded)(project.node(typewire("check")));
  expect([...checked.matchAll(/The script "(\w+)"/g)].map(([, name]) => name)).to.deep.equal(left);
}

describe("a project's scripts, before and after typewire init", () => {
  it("tsc, tsx and ts-node, also through other commands", () => {
    const scripts = {
      build: `tsc -p "tsconfig.json" && node dist/index.js`,
      flags: "tsc --outDir out --pretty false && node out/index.js",
      refs: "tsc -b && node dist/index.js",
      folder: "cross-env A=1 npx tsx src",
      preload: "dotenv -e .env tsx src/index && ts-node -T -r ./src/setup -r ./after.js src/index.ts",
      options: `NODE_OPTIONS="-r ts-node/register/transpile-only" node src/index.ts`,
      both: `concurrently --raw "tsc -p \\"tsconfig.json\\" && node dist/index.js" 'node --import tsx src/index.ts'`,
      // A program that fails ends nodemon, and only then.
      watch: `nodemon --exitcrash -x 'tsx' src/crash.ts; test $? -ne 0`,
      own: `ts-node --files -O '{"useDefineForClassFields":false}' src/index.ts`,
    };
    const files = {
      "src/setup.ts": `const step: string = "setup";\nconsole.log(step);\nexport {};`,
      "after.js": `console.log("after");`,
      "src/crash.ts": `import "./index";\nthrow new Error("on purpose");`,
    };
    const project = projectWith(
      ["tsx", "ts-node", "cross-env", "dotenv-cli", "concurrently", "nodemon"],
      scripts,
      files,
    );
    movesOver(project, { left: ["own"], prints: { preload: /^\w+ answer\nsetup\nafter\n\w+ answer\n$/ } });
  });

  it("mocha with the file that each script names, and under nyc", () => {
    const scripts = {
      unit: "mocha --config test/unit.yml",
      covered:
        "nyc --require ts-node/register --extension .ts --check-coverage --lines 90 mocha --no-config src/*.test.ts",
      own: "mocha --no-config -r ./test/register.js src/*.test.ts",
    };
    const files = {
      ".mocharc.json": { spec: "absent" },
      "test/unit.yml": "node-option:\n  - import=tsx\nspec: src/*.test.ts\n",
      "test/register.js": `require("ts-node").register({ transpileOnly: true });`,
      "tsconfig.json": { ...SOURCES["tsconfig.json"], "ts-node": { files: true } },
    };
    const project = projectWith(["mocha", "tsx", "ts-node", "nyc"], scripts, files);
    movesOver(project, { left: ["own"], prints: { covered: /answer\.ts +\| +100/ } });
  });

  it("Jest with projects, of which one has Babel", () => {
    const projects = [
      { preset: "ts-jest", rootDir: "<rootDir>/..", roots: ["src"] },
      { rootDir: "<rootDir>/..", roots: ["web"] },
    ];
    const files = {
      "config/jest.json": { projects },
      "babel.config.js": `module.exports = { plugins: [() => ({ visitor: {
        StringLiteral({ node }) { if (node.value === "raw") node.value = "through Babel"; },
      } })] };`,
      "web/page.test.js": `it("is compiled", () => console.log("raw"));`,
      "tsconfig.json": {
        ...SOURCES["tsconfig.json"],
        compilerOptions: { ...SOURCES["tsconfig.json"].compilerOptions, isolatedModules: true },
      },
    };
    const project = projectWith(["jest", "ts-jest"], { test: "jest -c config/jest.json -i" }, files);
    movesOver(project, { prints: { test: /through Babel/ } });
  });

  it("Vitest with projects, and Vite with plugins that are made from strings", () => {
    const scripts = {
      test: "vitest run --config config/tests.mjs --silent=false --reporter=verbose",
      build: "vite build --ssr src/index.ts -l silent && node dist/index.mjs",
    };
    const files = {
      "config/tests.mjs": `export default { test: { projects: [{ test: { name: "unit", globals: true, include: ["src/*.test.ts"] } }] } };`,
      "vite.config.mjs": `export default { plugins: ["en"].map((name) => ({ name: name.toUpperCase() })) };`,
    };
    movesOver(projectWith(["vitest", "vite"], scripts, files));
  });
});
