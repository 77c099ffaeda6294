// What `typewire init` makes of each kind of file. test/stacks builds and runs whole starters after it.
import fs from "node:fs";
import { expect } from "chai";
import { init } from "../../dist/transformer/hosts/cli/init/index.js";
import { Project, readFolder, scratchFolder } from "../support/project.mjs";
import { app, typewire } from "./command.mjs";

const ENTRY = `{ "transform": "typewire/transformer", "transformProgram": true, "graph": "strict" }`;
const VITE = `import typewire from "typewire/vite";`;

/** Runs it twice in a project of `files`, and holds the second run to changing nothing. */
function initialised(files, { tools = [], scripts = { build: "typewire build" }, ...options } = {}) {
  const devDependencies = Object.fromEntries(tools.map((name) => [name, "*"]));
  const project = new Project(scratchFolder()).write({
    "package.json": { name: "app", scripts, devDependencies },
    "tsconfig.json": "{}",
    ...files,
  });
  const run = () => {
    let printed = "";
    const status = init({ folder: project.directory, ...options }, { write: (text) => (printed += text) });
    return { status, printed, files: readFolder(project.directory) };
  };
  const first = run();
  expect(run().files).to.deep.equal(first.files);
  return { ...first, scripts: JSON.parse(first.files["package.json"]).scripts };
}

const EDITS = {
  "a tsconfig with comments, tabs, CRLF and a byte order mark": [
    "tsconfig.json",
    '\ufeff{\r\n\t"compilerOptions": {\r\n\t\t"strict": true // always\r\n\t\t// "jsx": "preserve"\r\n\t}\r\n}\r\n',
    `\ufeff{\r\n\t"compilerOptions": {\r\n\t\t"strict": true, // always\r\n\t\t"plugins": [${ENTRY}]\r\n\t\t// "jsx": "preserve"\r\n\t}\r\n}\r\n`,
  ],
  "a tsconfig with plugins and trailing commas": [
    "tsconfig.json",
    '{ "compilerOptions": { "plugins": [\n  { "name": "next" }, /* a, b */\n], } }',
    `{ "compilerOptions": { "plugins": [\n  { "name": "next" }, /* a, b */\n  ${ENTRY},\n], } }`,
  ],
  "Vite with no semicolons": [
    "vite.config.ts",
    "import vue from 'vue' // ours\n\n// Docs\nexport default defineConfig({\n  plugins: [\n    vue(),\n  ],\n})\n",
    "import vue from 'vue' // ours\nimport typewire from 'typewire/vite'\n\n// Docs\nexport default defineConfig({\n  plugins: [\n    typewire(),\n    vue(),\n  ],\n})\n",
  ],
  "a function that returns one of two configurations": [
    "vite.config.mts",
    "export default defineConfig(({ mode }) => { const plugins = [a()]; if (mode) return { plugins }; return {}; });",
    `${VITE}\n\nexport default defineConfig(({ mode }) => { const plugins = [typewire(), a()]; if (mode) return { plugins }; return { plugins: [typewire()] }; });`,
  ],
  "a plugin that is only in a comment": [
    "vite.config.js",
    `// ${VITE}\nexport default { plugins: [dev && a()].filter(Boolean) };`,
    `// ${VITE}\n${VITE}\n\nexport default { plugins: [typewire(), dev && a()].filter(Boolean) };`,
  ],
  "webpack in CommonJS": [
    "webpack.config.js",
    `const path = require("path");\nconst config = {\n  mode: "none"\n};\nmodule.exports = [config];\n`,
    `const path = require("path");\nconst typewire = require("typewire/webpack");\nconst config = {\n  mode: "none",\n  plugins: [typewire()]\n};\nmodule.exports = [config];\n`,
  ],
  tsup: [
    "tsup.config.ts",
    "export default defineConfig({ dts: true });",
    `import typewire from "typewire/esbuild";\n\nexport default defineConfig({ dts: true, esbuildPlugins: [typewire()] });`,
  ],
  "a script that calls esbuild": [
    "build.mjs",
    `import * as esbuild from "esbuild";\nawait esbuild.build({ bundle: true });`,
    `import * as esbuild from "esbuild";\nimport typewire from "typewire/esbuild";\nawait esbuild.build({ bundle: true, plugins: [typewire()] });`,
  ],
  "Next.js": [
    "next.config.mjs",
    `/** @type {import("next").NextConfig} */\nconst config = {};\nexport default withMDX(config);\n`,
    `import withTypewire from "typewire/next";\n\n/** @type {import("next").NextConfig} */\nconst config = {};\nexport default withTypewire(withMDX(config));\n`,
    "next",
  ],
  "Jest with options for ts-jest": [
    "jest.config.json",
    `{ "transform": { "ts$": ["ts-jest", { "useESM": true }] } }`,
    `{ "transform": { "ts$": ["typewire/jest", { "useESM": true }] } }`,
    "jest",
  ],
  "Jest with a preset": [
    "jest.config.js",
    `module.exports = { preset: "ts-jest" };`,
    `module.exports = { preset: "ts-jest", transform: { "\\\\.tsx?$": "typewire/jest" } };`,
    "jest",
  ],
  "Jest as `ts-jest config:init` writes it": [
    "jest.config.js",
    `const { createDefaultPreset } = require("ts-jest");\nconst own = createDefaultPreset().transform;\nmodule.exports = { transform: { ...own } };`,
    `const { createDefaultPreset } = require("ts-jest");\nconst own = createDefaultPreset().transform;\nmodule.exports = { transform: { "\\\\.tsx?$": "typewire/jest", ...own } };`,
    "jest",
  ],
  "Jest with a preset and a transform": [
    "jest.config.js",
    `module.exports = { preset: "ts-jest", transform: { ts$: ["ts-jest", {}] } };`,
    `module.exports = { preset: "ts-jest", transform: { ts$: ["typewire/jest", {}] } };`,
    "jest",
  ],
  "Jest with a preset for ES modules, and the comments of its own template": [
    "jest.config.mjs",
    `export default {\n  // transform: undefined,\n  preset: "ts-jest/presets/default-esm",\n};`,
    `export default {\n  // transform: undefined,\n  preset: "ts-jest/presets/default-esm",\n  transform: { "\\\\.m?tsx?$": ["typewire/jest", { "useESM": true }] },\n};`,
    "jest",
  ],
  "webpack with ts-loader in each of its forms": [
    "webpack.config.mjs",
    `export default { module: { rules: [{ use: "ts-loader" }, { loader: "ts-loader" }, { use: [{ loader: "ts-loader", options: { a } }] }] } };`,
    `import typewire from "typewire/webpack";\n\nexport default { module: { rules: [{ use: { loader: "ts-loader", options: { transpileOnly: true } } }, { loader: "ts-loader", options: { transpileOnly: true } }, { use: [{ loader: "ts-loader", options: { a, transpileOnly: true } }] }] }, plugins: [typewire()] };`,
  ],
  nodemon: [
    "nodemon.json",
    `{ "ext": "ts", "exec": "ts-node src/main.ts" }`,
    `{ "ext": "ts", "exec": "node --import typewire/register src/main.ts" }`,
  ],
  mocha: [
    ".mocharc.json",
    `{ "require": ["ts-node/register", "./hooks.js"], "spec": "*.ts" }`,
    `{ "require": ["./hooks.js"], "spec": "*.ts", "node-option": ["import=typewire/register"] }`,
    "mocha",
  ],
  Nest: [
    "nest-cli.json",
    `{ "compilerOptions": { "plugins": ["@nestjs/swagger"] } }`,
    `{ "compilerOptions": { "plugins": ["@nestjs/swagger", "typewire/nest"] } }`,
  ],
  Wrangler: [
    "wrangler.toml",
    `main = "./src/worker.ts" # entry\n[vars]\nA = "1"\n`,
    `main = "dist/worker.js" # entry\n[vars]\nA = "1"\n\n[build]\ncommand = "npx typewire build -p tsconfig.build.json"\n`,
  ],
  Bun: [
    "bunfig.toml",
    `[install]\nexact = true\n\n[test]\npreload = "./hooks.ts" # first\n`,
    `preload = ["typewire/register"]\n[install]\nexact = true\n\n[test]\npreload = ["typewire/register", "./hooks.ts"] # first\n`,
    "@types/bun",
  ],
};

const REFUSALS = {
  "export default { ...base };": "`plugins` may come from a spread",
  "export default { plugins: pluginsFor(mode) };": "`plugins` is computed",
  "export default mergeConfig(a, b);": "its configuration is computed",
  "export default {": "it does not parse",
  "const typewire = 1; export default {};": "it has a `typewire` of its own",
};

describe("typewire init", () => {
  for (const [title, [file, before, after, ...tools]] of Object.entries(EDITS)) {
    it(`edits ${title}`, () => {
      const { status, printed, files } = initialised({ [file]: before }, { tools });
      expect(files[file]).to.equal(after);
      expect(printed).to.include(`Changed ${file}:`);
      expect(status).to.equal(0);
    });
  }

  it("prints the lines to add where it cannot edit safely", () => {
    for (const [text, reason] of Object.entries(REFUSALS)) {
      const { status, printed, files } = initialised({ "vite.config.js": text });
      expect(files["vite.config.js"]).to.equal(text);
      expect(printed).to.include(`Left vite.config.js as it is, because ${reason}`).and.include(`\n  ${VITE}\n`);
      expect(status).to.equal(1);
    }
    const { printed, files } = initialised({ "tsconfig.json": '{\n"a" 1 }' });
    expect(printed).to.include("because line 2 is not valid JSON").and.include(ENTRY);
    expect(files["tsconfig.json"]).to.equal('{\n"a" 1 }');
  });

  it("keeps the plugins that a tsconfig inherits, and edits the app of a solution", () => {
    const { files } = initialised({
      "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }, { path: "./tsconfig.node.json" }] },
      "tsconfig.node.json": "{}",
      "tsconfig.app.json": `{ "extends": "./base.json" }`,
      "base.json": { compilerOptions: { plugins: [{ name: "other" }] } },
    });
    const plugins = `"plugins": [{ "name": "other" }, ${ENTRY}]`;
    expect(files["tsconfig.app.json"]).to.equal(`{ "extends": "./base.json", "compilerOptions": { ${plugins} } }`);
    expect(files["tsconfig.node.json"]).to.equal("{}");
  });

  it("replaces the commands that cannot run typewire, and no others", () => {
    const register = "node --import typewire/register";
    const scripts = {
      "rm -rf dist && tsc -p tsconfig.build.json": "rm -rf dist && typewire build -p tsconfig.build.json",
      "tsc -b -w": "typewire build --watch",
      "tsc --outDir lib": "tspc --outDir lib",
      "tsc --noEmit": "tsc --noEmit",
      "tsx watch src/main.ts": `${register} --watch src/main.ts`,
      "PORT=1 ts-node src/seed.ts | tee log": `PORT=1 ${register} src/seed.ts | tee log`,
      "nyc mocha -r ts-node/register test/a.ts": "nyc mocha --require typewire/register test/a.ts",
      "node -r ts-node/register bin/mocha a.ts": `${register} bin/mocha a.ts`,
      "ts-node --type-check src/seed.ts": `${register} src/seed.ts`,
      "node --import tsx --test": `${register} --test`,
      "node src/main.ts": `${register} src/main.ts`,
      "tsx watch --env-file=.env src/main.ts": `${register} --watch --env-file=.env src/main.ts`,
      "ts-node-dev --respawn -T -r tsconfig-paths/register src/main.ts": `${register} --watch src/main.ts`,
      "dotenv -e .env -- tsx --test": `dotenv -e .env -- ${register} --test`,
      "nodemon src/main.ts": `nodemon --exec "${register}" src/main.ts`,
      "nodemon --exec ts-node src/main.ts": `nodemon --exec "${register}" src/main.ts`,
      "nodemon dist/main.js": "nodemon dist/main.js",
      "node dist/main.js": "node dist/main.js",
      "eslint --ext tsx src": "eslint --ext tsx src",
    };
    const result = initialised({}, { scripts: { ...Object.keys(scripts) } });
    expect(result.scripts).to.deep.equal({ ...Object.values(scripts), build: "typewire build" });
    expect(result.printed).to.include("npm install -D ts-patch@3");
    expect(initialised({}, { scripts: { build: "tsc" }, tools: ["ts-patch"] }).scripts.build).to.equal("tspc");
  });

  it("edits each configuration that a script names, but not one that extends another", () => {
    const rules = `module: { rules: [{ loader: "ts-loader" }] }`;
    const before = {
      "build/node.js": `const Checker = require("fork-ts-checker-webpack-plugin");\nmodule.exports = { ${rules}, plugins: [new Checker()] };`,
      "build/web.js": `module.exports = { ${rules} };`,
      "build/small.js": `module.exports = { ...require("./web"), mode: "production" };`,
    };
    const { files, printed } = initialised(before, {
      tools: ["webpack", "fork-ts-checker-webpack-plugin"],
      scripts: { build: "webpack --config ./build/node.js --config=build/web.js", small: "webpack -c build/small.js" },
    });
    expect(files["build/node.js"]).to.include("[typewire(), new Checker()]").and.not.include("transpileOnly");
    expect(files["build/web.js"]).to.include("[typewire()]").and.include("transpileOnly: true");
    expect(files["build/small.js"]).to.equal(before["build/small.js"]);
    expect(printed).to.not.include("Add the plugin");
  });

  it("replaces a tsc that emits beside a bundler, and leaves one that only checks", () => {
    const checks = { "tsconfig.json": { compilerOptions: { noEmit: true } } };
    const files = { ...checks, "server/tsconfig.json": "{}", "vite.config.js": "export default {};" };
    const { scripts } = initialised(files, { scripts: { build: "tsc && vite build && tsc -p server" } });
    expect(scripts).to.deep.equal({ build: "tsc && vite build && typewire build -p server" });
    expect(initialised(checks, { scripts: { types: "tsc", test: "node --test" } }).scripts).to.deep.equal({
      types: "tsc",
      test: "node --import typewire/register --test",
    });
  });

  it("says so where a tool that it does not know would leave the code unwired", () => {
    expect(initialised({}, { scripts: { build: "swc src -d dist" } }).printed).to.include("runs no tool that typewire");
    const jest = initialised(
      { "jest.config.js": `module.exports = { transform: { ts$: "@swc/jest" } };` },
      { tools: ["jest"] },
    );
    expect(jest.printed).to.include("Left jest.config.js as it is, because it compiles with another tool");
    expect(initialised({ "astro.config.mjs": "export default {};" }).printed).to.include("vite: { plugins");
  });

  it("sets up the packages of a workspace that have typewire", () => {
    const member = (manifest) => ({ scripts: { build: "tsc" }, ...manifest });
    const { files, printed, scripts } = initialised(
      {
        "pnpm-workspace.yaml": "packages:\n  - 'apps/*'\n  - libs/**\n",
        "tsconfig.json": null,
        "apps/shop/package.json": member({ dependencies: { typewire: "*" } }),
        "apps/shop/tsconfig.json": "{}",
        "apps/site/package.json": member(),
        "apps/site/tsconfig.json": "{}",
        "libs/a/kit/package.json": member({ exports: "./dist/index.js", peerDependencies: { typewire: "*" } }),
        "libs/a/kit/tsconfig.json": "{}",
      },
      { scripts: {} },
    );
    expect(printed).to.include("Set-up of apps/shop for typewire build.");
    expect(files["apps/shop/tsconfig.json"]).to.include(ENTRY);
    expect(files["libs/a/kit/tsconfig.json"]).to.include("typewire/transformer").and.not.include("strict");
    expect(printed.match(/"graph": "off"/g)).to.have.length(1);
    expect([files["apps/site/tsconfig.json"], files["tsconfig.json"], scripts]).to.deep.equal(["{}", undefined, {}]);
  });

  it("names what to install, for the project's package manager", () => {
    const { printed } = initialised({
      "node_modules/typescript/package.json": { version: "7.0.2" },
      "pnpm-lock.yaml": "",
    });
    expect(printed).to.include("Next, run:\n  pnpm add -D typescript@7.1\n");
  });

  it("writes nothing under --dry-run, and then makes a bare package build and run", () => {
    const project = new Project(scratchFolder()).write({ ...app, "package.json": { name: "app", type: "module" } });
    expect(typewire(project, "init", "--dry-run").stdout).to.include("Would create tsconfig.json:");
    expect(fs.existsSync(project.path("tsconfig.json"))).to.equal(false);
    expect(typewire(project, "init").status).to.equal(0);
    expect(typewire(project, "init").stdout).to.equal("Set-up for typewire build.\nThere is nothing to change.\n");
    const [, ...args] = JSON.parse(project.read("package.json")).scripts.build.split(" ");
    expect(typewire(project, ...args)).to.include({ status: 0, stdout: "" });
    expect(project.node(["dist/main.js"]).stdout).to.equal("sqlite\n");
  });
});
