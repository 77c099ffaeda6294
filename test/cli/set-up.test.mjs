import { expect } from "chai";
import { setUpFaults } from "../../dist/transformer/hosts/cli/set-up.js";
import { loadToolchain } from "../../dist/transformer/session/toolchain.js";
import { createProject } from "../support/project.mjs";
import { app } from "./command.mjs";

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

const SOUND = {
  "Nest with its plugin": { build: "nest build", files: NEST },
  "tspc with the entry": { build: "rm -rf dist && tspc -p .", plugins: [ENTRY] },
  "a patched tsc": { build: "tsc", scripts: { prepare: "ts-patch install -s" }, plugins: [ENTRY] },
  "typewire build with no entry": { build: "typewire build", typescript: "7.1.2" },
  "an entry that only holds options": { build: "typewire build", plugins: [ENTRY], typescript: "7.1.2" },
  "a bundler, and tsc for the types": { build: "tsc --noEmit && vite build" },
  "a bundler, and noEmit in the tsconfig": { build: "tsc -b && vite build", options: { noEmit: true } },
  "tsc for another project": { build: "tsc -p tools" },
  "the editor's plugin alone": { build: "typewire build", plugins: [{ name: "typewire/editor" }] },
  "a project that does not use typewire": { build: "tsc", files: { "src/main.ts": "", "src/sqlite.ts": "" } },
};

const BROKEN = {
  "Nest with only the tsconfig's entry": [
    { build: "nest build", plugins: [ENTRY], files: { "nest-cli.json": {} } },
    /^error: `nest build` reads no plugins[^]*"typewire\/nest"[^]*npx typewire init/,
  ],
  "Nest with swc": [{ build: "nest build -b swc", files: NEST }, /^error: Nest builds with swc/],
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
  "plain tsc": [{ build: "tsc", plugins: [ENTRY] }, /^warning: The script "build" emits with plain tsc[^]*tspc/],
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
});
