// What an app learns from a library's manifest, and what it is told when there is none to trust.
import fs from "node:fs";
import { expect } from "chai";
import ts from "typescript";
import plugin from "../../dist/transformer/index.js";
import { expectMarkedErrors } from "../support/marked-errors.mjs";
import { build, bundleDeclarations, createApp, createKit, installCopy, kitPackage } from "./kit.mjs";

const MANIFEST = "node_modules/@acme/kit/dist/typewire.json";

function library(name, files, fields) {
  const manifest = { name, main: "dist/index.js", peerDependencies: { typewire: "*" }, ...fields };
  return createApp({ "package.json": manifest, ...files }, { compilerOptions: { declaration: true } });
}

function expectErrors(app, files) {
  expectMarkedErrors(files, app.write(files).compile());
}

describe("a library's manifest", () => {
  let kit;

  before(() => {
    kit = build(createKit());
  });

  const appOfKit = () => installCopy(createApp({}, { compilerOptions: { noEmit: true } }), kit);

  it("gives the graph check the library's injectables and what they need", () => {
    expectErrors(appOfKit(), {
      "src/main.ts": `
        import { inject, loadInjectionContainer } from "typewire";
        import "@acme/kit";
        import type { Greeter, Shapes, Store } from "@acme/kit";
        loadInjectionContainer();
        inject<Store>();
        inject<Greeter>(); //! 91001 Polite needs Clock
        inject<Shapes.Circle>(); //! 91001 Nothing provides Shapes.Circle`,
    });
  });

  it("shows that a library imported only for its types provides nothing", () => {
    expectErrors(appOfKit(), {
      "src/main.ts": `
        import { inject, loadInjectionContainer } from "typewire";
        import type { Store } from "@acme/kit";
        loadInjectionContainer();
        inject<Store>(); //! 91006 Import its module for its effects`,
    });
  });

  it("leads to the libraries that the library imports, which the app's program never sees", () => {
    const preset = library("preset", { "src/index.ts": `import { Job } from "@acme/kit"; void Job; export {};` });
    build(installCopy(preset, kit));
    expect(preset.read("dist/index.d.ts")).not.to.include("kit");
    const app = installCopy(createApp({}), preset);
    const main = (marks) => ({
      "src/main.ts": `
        import { inject, injectableValue, loadInjectionContainer } from "typewire";
        import "preset";
        interface Nothing { at: "all" }
        loadInjectionContainer();
        inject<Nothing>(); ${marks}`,
    });
    // While the kit cannot be found, it may provide anything.
    expectErrors(app, main(""));
    fs.cpSync(preset.path("node_modules"), app.path("node_modules/preset/node_modules"), { recursive: true });
    expectErrors(app, main("//! 91001 Nothing provides Nothing"));
  });

  describe("that cannot be used", () => {
    const edited = (change) => () => {
      const manifest = JSON.parse(kit.read("dist/typewire.json"));
      change(manifest, (id) => manifest.modules.find((module) => module.id === `@acme/kit/${id}`));
      return manifest;
    };
    const faults = {
      "is missing": [() => null, `91401 check that "files" in its package.json ships typewire.json`],
      "is cut short": [
        () => kit.read("dist/typewire.json").slice(0, 99),
        `91402 ${MANIFEST} is damaged: it is not JSON`,
      ],
      "has a malformed part": [
        edited((_all, module) => (module("services/polite").injectables[0].needs[0].kind = "constructor")),
        "91402 .injectables[0].needs[0] is missing or malformed",
      ],
      "is newer": [() => ({ format: 2 }), "91403 is in format 2, and this version of typewire reads format 1"],
    };
    for (const [title, [content, mark]] of Object.entries(faults)) {
      it(`is an error at each file's first use of each type, if it ${title}`, () => {
        expectErrors(appOfKit().write({ [MANIFEST]: content() }), {
          "src/main.ts": `
            import { inject, injectable, typeKey } from "typewire";
            import { describeApp } from "@acme/kit";
            import type { Greeter, Shapes, Store, Tag, TimeSource } from "@acme/kit";
            inject<Map<string, Greeter>>(); //! ${mark}
            inject<Greeter>();
            typeKey<[1, ...Shapes.Circle[]]>(); //! ${mark}
            @injectable class Noon implements TimeSource { now() { return "noon"; } } //! ${mark}
            @injectable class Shop {
              constructor(store: Store) {} //! ${mark}
            }
            export const plainUse = (tag: Tag) => [tag, describeApp()];`,
        });
      });
    }

    it("is a warning at the import if no id is needed, and then the library may provide anything", () => {
      const app = appOfKit().write({
        [MANIFEST]: "[]",
        "src/main.ts": `import { inject, loadInjectionContainer } from "typewire";
          import "@acme/kit";
          loadInjectionContainer();
          inject<Date>();`,
      });
      const { stdout, status } = app.tspc();
      expect(status).to.equal(0);
      expect(stdout.split("\n")).to.deep.equal([
        "src/main.ts(2,18): warning TS91402: What @acme/kit provides is not known, so the graph check is partial.",
        `  ${MANIFEST} is damaged: it is not a JSON object.`,
        "  Install @acme/kit again, or build it again.",
        "",
      ]);
    });

    it("is an error for a type that is newer than the manifest, and for no other", () => {
      const app = appOfKit();
      fs.appendFileSync(app.path("node_modules/@acme/kit/dist/clock.d.ts"), "export interface Alarm { ring(): void }");
      fs.appendFileSync(app.path("node_modules/@acme/kit/dist/index.d.ts"), `export type { Alarm } from "./clock.js";`);
      expectErrors(app, {
        "src/main.ts": `
          import { inject } from "typewire";
          import type { Alarm, TimeSource } from "@acme/kit";
          inject<TimeSource>();
          inject<Alarm>(); //! 91404 declares it, but no type in ${MANIFEST} matches`,
      });
    });
  });

  it("traces what a bundler took in from another package, and refuses what it cannot tell apart", async () => {
    const contracts = createApp({
      "package.json": { name: "contracts", types: "dist/index.d.ts" },
      "dist/index.d.ts": "export interface Bus { send(): void } export interface Pipe { wide: true }",
    });
    const base = (name) => `interface Options { same: 1 } export class ${name} { constructor(options: Options) {} }`;
    const twins = library("twins", {
      "src/a.ts": base("A"),
      "src/b.ts": base("B"),
      "src/pipe.ts": `export interface Pipe { wide: true }`,
      "src/index.ts": `
        import type { Pipe as Theirs } from "contracts";
        export type { Bus } from "contracts";
        export type { Pipe } from "./pipe.js";
        export * from "./a.js";
        export * from "./b.js";
        export class C { constructor(pipe: Theirs) {} }`,
    });
    build(installCopy(twins, contracts));
    await bundleDeclarations(twins, { index: "dist/index.d.ts" }, { inline: ["contracts"] });
    const app = installCopy(createApp({}), twins);
    expectErrors(app, {
      "src/main.ts": `
        import { injectable, typeKey } from "typewire";
        import { A, C } from "twins";
        import type { Bus, Pipe } from "twins";
        export const keys = [typeKey<Bus>(), typeKey<Pipe>()];
        @injectable class MyA extends A {} //! 91404 it could be twins/a#Options or twins/b#Options
        @injectable class MyC extends C {} //! 91404 leave its package out of the bundle`,
    });
    expect(app.read("dist/main.js")).to.include(`"contracts/index#Bus"`).and.to.include(`"twins/pipe#Pipe"`);
  });

  it("is written beside both the code and the declarations, and only by a build that publishes declarations", () => {
    const files = { "src/index.ts": "export interface Port { open(): void }" };
    const written = (compilerOptions, more) => {
      const project = createApp({ ...files, ...more }, { compilerOptions });
      project.compile();
      return fs.readdirSync(project.directory, { recursive: true }).filter((name) => name.endsWith("typewire.json"));
    };
    expect(written({ declaration: true, declarationDir: "types" })).to.have.members(
      ["dist", "types"].map((folder) => `${folder}/typewire.json`),
    );
    expect(written({ declaration: true, outDir: undefined })).to.deep.equal(["src/typewire.json"]);
    expect(written({ declaration: true, emitDeclarationOnly: true })).to.deep.equal(["dist/typewire.json"]);
    expect(written({})).to.deep.equal([]);
    expect(written({ declaration: true, noEmit: true })).to.deep.equal([]);
    expect(
      written({ declaration: true, noEmitOnError: true }, { "src/bad.ts": "export const a: 1 = 2;" }),
    ).to.deep.equal([]);
  });

  it("fails the build if it cannot be written", () => {
    const project = library("blocked", { "src/index.ts": "export {};", "dist/typewire.json/file": "" });
    const { options, fileNames } = ts.getParsedCommandLineOfConfigFile(project.path("tsconfig.json"), {}, ts.sys);
    const host = ts.createCompilerHost(options);
    const { diagnostics } = plugin(ts.createProgram(fileNames, options, host), host, {}, { ts }).emit();
    expect(diagnostics.map(({ code }) => code)).to.deep.equal([91903]);
    expect(diagnostics[0].messageText).to.match(/^The manifest could not be written: .*typewire\.json/);
  });

  describe("where the program sees the library's sources but does not emit them", () => {
    const main = `
      import { inject, loadInjectionContainer } from "typewire";
      import "@acme/kit";
      import type { Greeter, Store } from "@acme/kit";
      loadInjectionContainer();
      inject<Store>();
      inject<Greeter>();`;

    it("is used if package.json names the sources as its types, and with none the library may provide anything", () => {
      const exports = { types: "./src/index.ts", default: "./dist/index.js" };
      const app = appOfKit().write({ "node_modules/@acme/kit/package.json": kitPackage({ exports }) });
      fs.cpSync(kit.path("src"), app.path("node_modules/@acme/kit/src"), { recursive: true });
      expectErrors(app, { "src/main.ts": `${main} //! 91001 Polite needs Clock` });
      expectErrors(app.write({ [MANIFEST]: null }), { "src/main.ts": main });
    });

    it("is used if an editor reads a referenced project from its sources", () => {
      const referenced = build(createKit({ compilerOptions: { composite: true } }));
      const paths = { "@acme/kit": [referenced.path("src/index.ts")] };
      const app = createApp({ "src/main.ts": main }, { compilerOptions: { paths } });
      const { options, fileNames } = ts.getParsedCommandLineOfConfigFile(app.path("tsconfig.json"), {}, ts.sys);
      const host = { ...ts.createCompilerHost(options), useSourceOfProjectReferenceRedirect: () => true };
      const projectReferences = [{ path: referenced.directory }];
      const program = ts.createProgram({ rootNames: fileNames, options, host, projectReferences });
      expect(program.getSourceFile(referenced.path("src/clock.ts"))).to.be.an("object");
      const problems = plugin(program, host, {}, { ts }).getGlobalDiagnostics();
      expect(problems.map(({ messageText }) => messageText.split("\n")[0])).to.deep.equal(["Nothing provides Clock."]);
    });
  });
});
