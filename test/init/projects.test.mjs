// Which files `typewire init` chooses to edit in a whole project, and which it never does.
import fs from "node:fs";
import { expect } from "chai";
import { app, typewire } from "../cli/command.mjs";
import { Project, scratchFolder } from "../support/project.mjs";
import { ENTRY, initialised } from "./initialised.mjs";

const EMPTY = "export default {};";
const TS_JEST = `module.exports = { preset: "ts-jest" };`;
const TS_NODE = { require: "ts-node/register" };

/** For each: a script, the files of the project, and those among them that must change. */
const CHOICES = {
  "mocha --config": [
    "mocha --config test/rc.json",
    { ".mocharc.json": TS_NODE, "test/rc.json": TS_NODE },
    ["test/rc.json"],
  ],
  "nyc's own file": ["nyc mocha a.ts", { ".nycrc": { require: ["ts-node/register"] } }, [".nycrc"]],
  "vitest --config": ["vitest run --config=e2e.mts", { "vitest.config.ts": EMPTY, "e2e.mts": EMPTY }, ["e2e.mts"]],
  "Vitest with only Vite's file": ["vitest", { "vite.config.ts": EMPTY }, ["vite.config.ts"]],
  "Vitest's file, which merges Vite's": [
    "vitest",
    {
      "vite.config.ts": EMPTY,
      "vitest.config.ts": `import { mergeConfig } from "vitest/config";\nimport base from "./vite.config";\nexport default mergeConfig(base, { test: {} });`,
    },
    ["vite.config.ts"],
  ],
  "Vitest's projects in folders": [
    "vitest",
    {
      "vitest.config.ts": `export default { test: { projects: ["parts/*", "!parts/old"] } };`,
      "parts/a/vite.config.ts": EMPTY,
      "parts/b/b.test.ts": "",
      "parts/old/vite.config.ts": EMPTY,
    },
    ["parts/a/vite.config.ts", "parts/b/vitest.config.mjs"],
  ],
  "Jest's projects in files": [
    "jest",
    { "jest.config.js": `module.exports = { projects: ["<rootDir>/parts/*"] };`, "parts/a/jest.config.js": TS_JEST },
    ["parts/a/jest.config.js"],
  ],
  "jest -c, with a file that builds on another": [
    "node --experimental-vm-modules node_modules/jest/bin/jest.js -c e2e.cjs",
    {
      "base.cjs": `module.exports = { transform: { ts$: "ts-jest" } };`,
      "e2e.cjs": `module.exports = { ...require("./base.cjs"), bail: true };`,
    },
    ["base.cjs"],
  ],
  "Jest with only tests of the output": ["jest", { "test/a.test.js": "" }, []],
  "Vite in another folder": ["cd web && vite build", { "web/vite.config.ts": EMPTY }, ["web/vite.config.ts"]],
  "Vite with a root": ["vite build --mode x web", { "web/index.html": "" }, ["web/vite.config.mjs"]],
  "Vite's source, beside its compiled copy": [
    "vite",
    { "vite.config.ts": EMPTY, "vite.config.js": EMPTY, "vite.config.d.ts": "" },
    ["vite.config.ts"],
  ],
  "webpack's files that merge one": [
    "webpack -c dev.js && webpack -c prod.js && webpack -c common.js",
    {
      "common.js": "module.exports = {};",
      "dev.js": `const { merge } = require("webpack-merge");\nmodule.exports = merge(require("./common"), { plugins: [a] });`,
      "prod.js": `const base = require("./common");\nmodule.exports = { ...base, plugins: [...(base.plugins ?? []), b] };`,
    },
    ["common.js"],
  ],
  "a bundle of the compiler's output": [
    "rollup -c",
    {
      "tsconfig.json": { compilerOptions: { outDir: "lib" } },
      "rollup.config.mjs": `export default { input: "lib/index.js" };`,
    },
    [],
  ],
  "a script in a folder that calls esbuild": [
    "node scripts/build.mjs",
    { "scripts/build.mjs": `import { context as make } from "esbuild";\nawait make({});\nown.build({});` },
    ["scripts/build.mjs"],
  ],
  "Yarn's own files": ["typewire build", { ".pnp.cjs": `require("esbuild").build({});` }, []],
};

/** For each: a script, the files of a project in which nothing may change, and what init must say. */
const REFUSALS = {
  "tsup's JSON": ["tsup", { "tsup.config.json": {} }, "Left tsup.config.json as it is"],
  "Nuxt's folder": [
    "nuxt dev",
    {
      "nuxt.config.ts": EMPTY,
      "tsconfig.json": { files: [], references: [{ path: "./.nuxt/tsconfig.app.json" }] },
      ".nuxt/tsconfig.app.json": {},
    },
    "Left nuxt.config.ts as it is",
  ],
  "a folder that Git ignores": [
    "vite -c out/vite.mjs",
    { ".gitignore": "/out/\n", "out/vite.mjs": EMPTY },
    "Left out/vite.mjs as it is, because it is generated",
  ],
  "a file that says it is generated": ["vite", { "vite.config.js": `// @generated\n${EMPTY}` }, "it is generated"],
  "an installed file": [
    "webpack -c node_modules/kit/webpack.js",
    { "node_modules/kit/webpack.js": "module.exports = {};" },
    "it is generated",
  ],
  "Jest on Babel, with no ts-jest": [
    "jest",
    { "babel.config.js": `module.exports = { presets: ["@babel/preset-typescript"] };`, "a.test.ts": "" },
    "npm install -D ts-jest\n  npx typewire init",
  ],
  "a preset of Jest that it does not know": [
    "jest",
    { "jest.config.json": { preset: "jest-expo" } },
    "its preset jest-expo",
  ],
  "Nest with swc": ["nest build", { "nest-cli.json": { compilerOptions: { builder: "swc" } } }, "Nest build with swc"],
};

describe("typewire init, on a project", () => {
  for (const [title, [script, files, expected]] of Object.entries(CHOICES)) {
    it(`finds what to edit for ${title}`, () => {
      const { changed, status, printed } = initialised(files, { scripts: { build: "typewire build", it: script } });
      expect([changed, status], printed).to.deep.equal([expected, 0]);
    });
  }

  for (const [title, [script, files, reason]] of Object.entries(REFUSALS)) {
    it(`changes nothing for ${title}`, () => {
      const { changed, status, printed } = initialised(files, { scripts: { build: "typewire build", it: script } });
      expect([changed, status], printed).to.deep.equal([[], 1]);
      expect(printed).to.include(reason);
    });
  }

  it("gives the plugin to each of Vitest's projects that does not inherit it", () => {
    const files = {
      "vitest.config.ts": "export default { test: { projects: [{ a }, { extends: true }, { extends: false }] } };",
    };
    const after = (version) =>
      initialised(files, { tools: [`vitest@${version}`] }).files["vitest.config.ts"].replaceAll(
        "plugins: [typewire()]",
        "P",
      );
    expect(after(4)).to.include("{ test: { projects: [{ a, P }, { extends: true }, { extends: false, P }] }, P }");
    expect(after(5)).to.include("{ test: { projects: [{ a }, { extends: true }, { extends: false, P }] }, P }");
  });

  it("sets up the scripts at the root of a workspace that run its packages, and no others", () => {
    const { scripts, changed } = initialised(
      {
        "tsconfig.json": { files: [], references: [{ path: "apps/shop" }] },
        "tools/release.ts": "",
        "apps/shop/package.json": { dependencies: { typewire: "*" }, scripts: { build: "typewire build" } },
        "apps/shop/tsconfig.json": "{}",
        "apps/shop/main.ts": "",
      },
      { manifest: { workspaces: ["apps/*"] }, scripts: { build: "tsc -b", release: "tsx tools/release.ts" } },
    );
    expect(scripts).to.deep.equal({ build: "typewire build -b", release: "tsx tools/release.ts" });
    expect(changed).to.deep.equal(["apps/shop/tsconfig.json", "package.json"]);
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
