// A library's ids are the same in its own build and in an app that sees only what it publishes.
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { readFolder, root } from "../support/project.mjs";
import { APP_OUTPUT, appSources, build, bundleDeclarations, createApp, createKit, installCopy } from "./kit.mjs";
import { kitExports, kitPackage, kitSources } from "./kit.mjs";

describe("a library's ids hold in an app", () => {
  it("for any outDir, with no comments and no declaration maps, and no absolute path is emitted", () => {
    const kit = createKit({
      fields: { files: ["compiled"], exports: kitExports((entry) => `./compiled/v2/src/${entry}.js`) },
      compilerOptions: { rootDir: ".", outDir: "compiled/v2", removeComments: true },
    });
    const app = installCopy(createApp(), build(kit));
    expect(app.run()).to.equal(APP_OUTPUT);
    const output = [kit.path("compiled"), app.path("dist")].flatMap((folder) => Object.values(readFolder(folder)));
    expect(output.join("")).not.to.include(path.basename(path.dirname(kit.directory)));
  });

  it("for a dual build, of which one program loads both halves", () => {
    const target = (entry) => ({ import: `./dist/esm/${entry}.js`, require: `./dist/cjs/${entry}.js` });
    const kit = createKit({
      fields: { exports: kitExports(target) },
      compilerOptions: { outDir: "dist/cjs" },
      files: {
        "tsconfig.esm.json": {
          extends: "./tsconfig.json",
          compilerOptions: { module: "esnext", moduleResolution: "bundler", outDir: "dist/esm" },
        },
        "dist/esm/package.json": { type: "module" },
      },
    });
    build(build(kit), { tsconfig: "tsconfig.esm.json" });
    expect(kit.read("dist/esm/typewire.json")).to.equal(kit.read("dist/cjs/typewire.json"));
    const legacy = `
      import { inject, injectMultiple } from "typewire";
      import "@acme/kit";
      import type { Greeter } from "@acme/kit";
      export const greeters = () => [inject<Greeter>(), ...injectMultiple<Greeter>()].length;`;
    const main = `import { greeters } from "./legacy.cjs";${appSources["src/main.ts"]}\nconsole.log(greeters());`;
    const app = createApp({ "src/main.ts": main, "src/legacy.cts": legacy }, { type: "module" });
    expect(installCopy(app, kit).run()).to.equal(`${APP_OUTPUT}2\n`);
  });

  it("for declarations bundled over the plain ones, with a shared chunk", async () => {
    const kit = build(createKit({ compilerOptions: { removeComments: true } }));
    const entries = ["index", "pg/index", "mysql/index"];
    await bundleDeclarations(kit, Object.fromEntries(entries.map((entry) => [entry, `dist/${entry}.d.ts`])));
    expect(kit.read("dist/index.d.ts")).to.include("interface Options$1");
    expect(fs.readdirSync(kit.path("dist")).filter((name) => /^clock.*\.d\.ts$/.test(name))).to.have.length(1);
    expect(installCopy(createApp(), kit).run()).to.equal(APP_OUTPUT);
  });

  it("for declarations bundled from the sources, into a folder with no manifest", async () => {
    const target = (entry) => ({ types: `./types/${entry.split("/")[0]}.d.ts`, default: `./dist/${entry}.js` });
    const kit = createKit({
      fields: { files: ["dist", "types"], exports: kitExports(target) },
      compilerOptions: { declaration: false },
      files: { "types/index.d.ts": "" },
    });
    const input = { index: "src/index.ts", pg: "src/pg/index.ts", mysql: "src/mysql/index.ts" };
    await bundleDeclarations(build(kit), input, { dir: "types" });
    expect(installCopy(createApp(), kit).run()).to.equal(APP_OUTPUT);
  });

  it("through `paths` to its sources, which the app then compiles itself", () => {
    const inKit = Object.entries({ ...kitSources, "package.json": kitPackage() });
    const paths = { "@acme/kit": ["./kit/src/index.ts"], "@acme/kit/*": ["./kit/src/*/index.ts"] };
    const app = createApp(
      { ...appSources, ...Object.fromEntries(inKit.map(([name, text]) => [`kit/${name}`, text])) },
      { compilerOptions: { rootDir: ".", paths } },
    );
    const config = JSON.parse(app.read("tsconfig.json"));
    build(app.write({ "tsconfig.json": { ...config, include: ["src", "kit/src"] } }));
    // The app's own code runs against the kit as the kit builds itself.
    installCopy(app, build(createKit()));
    expect(app.node(["dist/src/main.js"])).to.include({ stdout: APP_OUTPUT, stderr: "" });
    expect(app.read("dist/kit/src/describe.js")).to.equal(app.read("node_modules/@acme/kit/dist/describe.js"));
  });

  // The fixture stands for libraries that are published already: add to it, but never build it again.
  it("that was compiled in format 1 by typewire 0.1", () => {
    const app = createApp();
    fs.cpSync(path.join(root, "test/fixtures/format-1"), app.path("node_modules/@acme/kit"), { recursive: true });
    expect(app.run()).to.equal(APP_OUTPUT);
    const tour = app.node(["-e", `require("@acme/kit/tour").tour("first").then(JSON.stringify).then(console.log)`]);
    const results = [
      ["harbour", "castle"],
      "welcome",
      12,
      false,
      "harbour",
      2,
      2,
      40,
      "welcome",
      true,
      9,
      "overridden",
    ];
    expect(tour).to.include({ stdout: `${JSON.stringify(results)}\n`, stderr: "" });
    const shifts = app.node(["-p", `require("./node_modules/@acme/kit/lib/shift.js").shifts().join()`]);
    expect(shifts).to.include({ stdout: "true,true\n", stderr: "" });
  });
});

describe("the projects of one package", () => {
  const check = (from) => `
    import { inject, injectableValue } from "typewire";
    import type { Greeter, TimeSource } from "${from}";
    import "../compiled.js";
    declare const console: { log(text: string): void };
    injectableValue<TimeSource>({ now: () => "night" });
    console.log(inject<Greeter>().greet("test"));`;
  const testConfig = (compilerOptions, rest) => ({
    extends: "./tsconfig.json",
    compilerOptions: { rootDir: ".", composite: false, ...compilerOptions },
    ...rest,
  });
  let kit;

  before(() => {
    kit = build(createKit({ compilerOptions: { composite: true } }));
    kit.write({ "compiled.d.ts": "export {};" });
  });

  /** Runs the compiled test against the package's own build. */
  function run(folder) {
    kit.write({ [`${folder}/compiled.js`]: `require("@acme/kit");` });
    return kit.node([`${folder}/test/kit.test.js`]);
  }

  it("agree when a test tsconfig has another rootDir and outDir", () => {
    kit.write({
      "test/kit.test.ts": check("../src/index.js"),
      "tsconfig.test.json": testConfig({ outDir: "out/tests" }, { include: ["src", "test"] }),
    });
    build(kit, { tsconfig: "tsconfig.test.json" });
    expect(kit.read("out/tests/src/describe.js")).to.equal(kit.read("dist/describe.js"));
    expect(run("out/tests")).to.include({ stdout: "Good night, test\n", stderr: "" });
  });

  it("agree when the tests refer to the build and share its outDir, and keep each other's part of the manifest", () => {
    const ids = () => JSON.parse(kit.read("dist/typewire.json")).modules.map(({ id }) => id);
    const before = ids();
    kit.write({
      "test/kit.test.ts": check("../src/index.js"),
      "tsconfig.test.json": testConfig({}, { include: ["test"], references: [{ path: "./tsconfig.json" }] }),
    });
    build(kit, { tsconfig: "tsconfig.test.json" });
    expect(run("dist")).to.include({ stdout: "Good night, test\n", stderr: "" });
    expect(ids()).to.include.members([...before, "@acme/kit/test/kit.test"]);
  });

  it("do not guess when the referenced project's manifest is gone", () => {
    kit.write({
      "dist/typewire.json": null,
      "test/kit.test.ts": check("../src/index.js"),
      "tsconfig.test.json": testConfig({ noEmit: true }, { include: ["test"], references: [{ path: "." }] }),
    });
    const problems = kit.compile({ tsconfig: "tsconfig.test.json" });
    expect(problems.map(({ line, code }) => `${line} TS${code}`)).to.deep.equal(["6 TS91401", "7 TS91401"]);
  });
});
