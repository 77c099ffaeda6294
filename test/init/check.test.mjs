import { expect } from "chai";
import { setUpFaults } from "../../dist/transformer/hosts/cli/set-up.js";
import { loadToolchain } from "../../dist/transformer/session/toolchain.js";
import { createProject } from "../support/project.mjs";
import { app, typewire } from "../cli/command.mjs";

const ENTRY = { transform: "typewire/transformer", transformProgram: true };

/** The faults of a project that has ts-patch 3.3 within reach, if its compiler were of version `typescript`. */
function faults({ build, scripts, plugins, top, options, files, devDependencies, typescript = "5.9.3" }) {
  const project = createProject({
    ...app,
    "package.json": { name: "app", scripts: { build, ...scripts }, devDependencies },
    "tsconfig.json": { compilerOptions: { plugins, ...options }, include: ["src"], ...top },
    ...files,
  });
  const config = loadToolchain(project.directory).readConfig(project.path("tsconfig.json").replaceAll("\\", "/"));
  return setUpFaults(config, typescript).map(({ severity, message }) => `${severity}: ${message}`);
}

const NEST = { "nest-cli.json": { compilerOptions: { plugins: [{ name: "typewire/nest" }] } } };

const VITE = { "vite.config.mjs": `import typewire from "typewire/vite";\nexport default { plugins: [typewire()] };` };
const TEST = { "test/a.test.ts": `import "../src/main.js";` };

const SOUND = {
  "ts-node with the compiler of ts-patch": {
    build: "ts-node src/main.ts",
    plugins: [ENTRY],
    top: { "ts-node": { compiler: "ts-patch/compiler" } },
  },
  "mocha with the file that the script names": {
    build: "mocha --config own.json test/*.ts",
    files: { ...TEST, "own.json": { require: "typewire/register" }, ".mocharc.json": { require: "ts-node/register" } },
  },
  "typewire under another name": {
    build: "node --import di/register src/main.ts",
    devDependencies: { di: "npm:typewire@1" },
  },
  "Nest with its plugin": { build: "nest build", files: NEST },
  "tspc with the entry": { build: "rm -rf dist && tspc -p .", plugins: [ENTRY] },
  "a patched tsc": { build: "tsc", scripts: { prepare: "ts-patch install -s" }, plugins: [ENTRY] },
  "typewire build with no entry": { build: "typewire build", typescript: "7.1.2" },
  "an entry that only holds options": { build: "typewire build", plugins: [ENTRY], typescript: "7.1.2" },
  "a bundler, and tsc for the types": { build: "tsc --noEmit && vite build", files: VITE },
  "a bundler, and noEmit in the tsconfig": { build: "tsc -b && vite build", options: { noEmit: true }, files: VITE },
  "tsc for another project": { build: "tsc -p tools" },
  "the editor's plugin alone": { build: "typewire build", plugins: [{ name: "typewire/editor" }] },
  "a project that does not use typewire": { build: "tsc", files: { "src/main.ts": "", "src/sqlite.ts": "" } },
};

const BROKEN = {
  "Nest with only the tsconfig's entry": [
    { build: "nest build", plugins: [ENTRY], files: { "nest-cli.json": {} } },
    /^error: .* Nest's CLI, which reads no plugins[^]*"typewire\/nest"[^]*npx typewire init/,
  ],
  "Nest with swc": [{ build: "nest build -b swc", files: NEST }, /^error: .* has Nest build with swc/],
  "no entry": [
    { build: "tspc" },
    /^error: The script "build" builds with tspc, but .* has no entry[^]*Add \{ "transform"/,
  ],
  "an entry that a later tsconfig replaces": [
    {
      build: "tspc",
      plugins: [],
      top: { extends: "./base" },
      files: { "base.json": { compilerOptions: { plugins: [ENTRY] } } },
    },
    /has no entry/,
  ],
  "plugins outside compilerOptions": [{ build: "tspc", top: { plugins: [ENTRY] } }, /^error: "plugins" is at the top/],
  "name in place of transform": [{ plugins: [{ name: "typewire/transformer" }] }, /^error: .* loads no transformer/],
  "the package in place of the transformer": [{ plugins: [{ transform: "typewire" }] }, /Write \{ "transform"/],
  "plain tsc": [{ build: "tsc", plugins: [ENTRY] }, /^error: The script "build" emits with plain tsc[^]*tspc/],
  "plain tsc beside a bundler, whose output may not be run": [
    { build: "tsc && vite build", files: VITE, devDependencies: { vite: "*" } },
    /^warning: The script "build" emits with plain tsc/,
  ],
  "no entry in the tsconfig that the script names": [
    { build: "tspc -p tsconfig.build.json", plugins: [ENTRY], files: { "tsconfig.build.json": { include: ["src"] } } },
    /^error: .* tsconfig\.build\.json has no entry/,
  ],
  swc: [{ build: "swc src -d dist" }, /^error: .* with swc[^]*It reaches .*src\/main\.ts/],
  "tsx on a file that imports wired code through an alias": [
    { build: "tsx run.ts", options: { paths: { "@/*": ["./src/*"] } }, files: { "run.ts": `import "@/main.js";` } },
    /^error: The script "build" runs TypeScript through tsx/,
  ],
  "tsx on a file that only imports a type of wired code": [
    { build: "tsx run.ts", files: { "run.ts": `import { Sqlite } from "./src/sqlite.js";\nlet db: Sqlite;` } },
    /^warning: The script "build" runs TypeScript through tsx/,
  ],
  "mocha with another file than the one that is set up": [
    {
      build: "mocha --config own.json test/*.ts",
      files: {
        ...TEST,
        "own.json": { require: "ts-node/register" },
        ".mocharc.json": { require: "typewire/register" },
      },
    },
    /^error: .* through ts-node/,
  ],
  "a project of Jest that has ts-jest": [
    {
      build: "jest",
      files: {
        ...TEST,
        "jest.config.json": { transform: { ts$: "typewire/jest" }, projects: [{ preset: "ts-jest" }] },
      },
    },
    /^error: .* without typewire\/jest/,
  ],
  "Vitest with another file than the one that is set up": [
    { build: "vitest -c own.mjs", files: { ...TEST, ...VITE, "own.mjs": "export default {};" } },
    /^error: .* Vitest, whose configuration lacks/,
  ],
  "a bundle of a page that uses typewire": [
    { build: "vite build", files: { "index.html": `<script type="module" src="/src/main.ts"></script>` } },
    /^error: .* Vite, whose configuration lacks/,
  ],
  "a bundle of a page that does not": [
    { build: "vite build", files: { "index.html": `<script type="module" src="/page.ts"></script>`, "page.ts": "" } },
    /^warning: .* Vite, whose configuration lacks/,
  ],
  "a configuration that cannot be read": [
    { build: "vitest", files: { ...TEST, "vitest.config.mjs": `import kit from "kit";\nexport default kit();` } },
    /^warning: The script "build" may not run typewire/,
  ],
  "Playwright on tests that import wired code": [
    {
      build: "playwright test",
      files: { "e2e/a.spec.ts": `import "../src/main.js";\nimport { test } from "@playwright/test";` },
    },
    /^error: .* Playwright's runner/,
  ],
  "Playwright on tests that only drive a browser": [
    { build: "playwright test", files: { ...TEST, "e2e/a.spec.ts": `import { test } from "@playwright/test";` } },
    /^warning: .* Playwright's runner/,
  ],
  "ts-patch 3 on TypeScript 6": [
    { build: "tspc", plugins: [ENTRY], typescript: "6.0.3" },
    /^error: ts-patch 3\.3\.0 does not serve TypeScript 6\.0\.3\.[^]*ts-patch@4/,
  ],
  "ts-patch 4 on TypeScript 5": [
    { build: "tspc", plugins: [ENTRY], files: { "node_modules/ts-patch/package.json": { version: "4.0.1" } } },
    /^error: ts-patch 4\.0\.1 does not serve TypeScript 5\.9\.3\.[^]*ts-patch@3/,
  ],
  "tspc on TypeScript 7": [{ build: "tspc", plugins: [ENTRY], typescript: "7.1.2" }, /^error: [^]*`typewire build`/],
  "ts-patch that no script runs, on TypeScript 7": [
    { plugins: [ENTRY], devDependencies: { "ts-patch": "3" }, typescript: "7.1.2" },
    /^warning: TypeScript 7\.1\.2 takes no transformers/,
  ],
  "ttypescript on TypeScript 5": [{ build: "ttsc", plugins: [ENTRY] }, /^error: ttypescript cannot serve/],
};

describe("what typewire check says of a set-up", () => {
  for (const [title, project] of Object.entries(SOUND)) {
    it(`accepts ${title}`, () => expect(faults(project)).to.deep.equal([]));
  }
  for (const [title, [project, message]] of Object.entries(BROKEN)) {
    it(`explains ${title}`, () => {
      const found = faults(project);
      expect(found).to.have.length(1);
      expect(found[0]).to.match(message);
    });
  }

  it("fails for a script that init leaves, and for none that it has changed", () => {
    const scripts = { build: "tsc", dev: "tsx src/main.ts", fast: "swc src -d dist" };
    const project = createProject(
      { ...app, "package.json": { name: "app", scripts } },
      { compilerOptions: { types: [] } },
    );
    const blamed = () => {
      const { status, stdout } = typewire(project, "check");
      return [status, ...[...stdout.matchAll(/^error TS91903: The script "(\w+)"/gm)].map(([, name]) => name)];
    };
    expect(blamed()).to.deep.equal([1, "build", "dev", "fast"]);
    expect(typewire(project, "init").status).to.equal(1);
    expect(blamed()).to.deep.equal([1, "fast"]);
  });
});
