// `wire()` gives the same with a cache as without, and the cache spares what an edit cannot have affected.
import fs from "node:fs";
import { expect } from "chai";
import ts from "typescript";
import { classicCompiler } from "../../dist/transformer/compiler/classic/index.js";
import { AnalysisCache, wire } from "../../dist/transformer/pipeline.js";
import { Project, scratchFolder } from "../support/project.mjs";
import { applyEdit, difference, filesOf, randomEdits, START } from "./edits.mjs";

const parsed = new Map();

function programOf(project) {
  const { options, fileNames } = ts.getParsedCommandLineOfConfigFile(project.path("tsconfig.json"), {}, ts.sys);
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.getSourceFile = (name, ...rest) => {
    const key = name + (name.startsWith(project.directory) ? fs.readFileSync(name, "utf8") : "");
    if (!parsed.has(key)) parsed.set(key, getSourceFile(name, ...rest));
    return parsed.get(key);
  };
  return ts.createProgram({ rootNames: fileNames, options, host });
}

function everything({ facts: { files, libraries }, problems, editsFor, manifests }) {
  const edits = files.map(({ file }) => editsFor(file));
  return { files, libraries, problems, edits, manifests: manifests({ declaration: true, outDir: "dist" }) };
}

/** Gives `step(changes)`, which compares the two ways, and gives the problems and the files that were analysed again. */
function open() {
  const project = new Project(scratchFolder());
  const cache = new AnalysisCache();
  const seen = new Set();
  return (changes, title) => {
    const program = programOf(project.write(changes));
    const cached = everything(wire(classicCompiler(ts, program), {}, {}, cache));
    expect(cached, title).to.deep.equal(everything(wire(classicCompiler(ts, program), {})));
    const fresh = cached.files.filter(({ imports }) => !seen.has(imports) && seen.add(imports));
    return { codes: cached.problems.map(({ code }) => code), analysed: fresh.map(({ module }) => module.slice(4)) };
  };
}

describe("the analysis cache", () => {
  it("changes no result over random edits", () => {
    const step = open();
    const edits = randomEdits(Number(process.env.REBUILD_SEED ?? 7), {
      rounds: Number(process.env.REBUILD_ROUNDS ?? 2),
    });
    let state = START;
    step(filesOf(state));
    for (const [at, edit] of edits.entries()) {
      const before = filesOf(state);
      state = applyEdit(state, edit);
      step(difference(before, filesOf(state)), `edit ${at}: ${JSON.stringify(edit)}`);
    }
  });

  describe("in a project whose graph is sound", () => {
    const parts = ({ note = "", count = "1", guess = `"a"`, first = "", second = "inject<Db>();" } = {}) => ({
      "src/parts.ts": `${note}
        import { inject } from "typewire";
        export interface Db { rows: number }
        export function first(): Db { ${first.padEnd(20)} return { rows: 1 }; }
        export function second(): void { ${second} }
        export function count(): number { return ${count}; }
        export const guess = () => ${guess};`,
    });
    let step;

    beforeEach(() => {
      step = open();
      const { codes } = step({
        "package.json": { name: "app" },
        "tsconfig.json": filesOf(START)["tsconfig.json"],
        ...parts(),
        "src/db.ts": `import { injectableFactory } from "typewire"; import { first } from "./parts"; injectableFactory(first);`,
        "src/guessed.ts": `import { injectableValue } from "typewire"; import { guess } from "./parts";
          injectableValue(guess(), { qualifier: "guess" });`,
        "src/main.ts": `import { inject, loadInjectionContainer } from "typewire"; import type { Db } from "./parts";
          loadInjectionContainer(); inject<Db>();`,
      });
      expect(codes).to.deep.equal([]);
    });

    it("analyses only an edited file, and those that point into it, if its importers can see no change", () => {
      expect(step({}).analysed).to.deep.equal([]);
      expect(step(parts({ count: "1 + 1" })).analysed).to.deep.equal(["db", "parts"]);
      expect(step(parts({ note: "// A note.\n" })).analysed).to.deep.equal(["db", "parts"]);
      expect(step(parts({ guess: `"b"` })).analysed).to.deep.equal(["db", "parts"]);
      expect(step(parts({ guess: "new Date()" })).analysed).to.deep.equal(["db", "guessed", "main", "parts"]);
    });

    it("finds the mistake that an edit inside a function makes", () => {
      expect(step(parts({ second: "inject<Date>();" })).codes).to.deep.equal([91001]);
      expect(step(parts({ second: "inject<Date>();", note: "\n" })).codes).to.deep.equal([91001]);
      expect(step(parts()).codes).to.deep.equal([]);
      // The same request, and no position that another file knows has moved.
      expect(step(parts({ first: "inject<Db>();", second: "" })).codes).to.deep.equal([91003]);
    });

    it("sees that the function which a default calls has begun to make a request", () => {
      const maker = (body) => ({
        "src/maker.ts": `import { inject } from "typewire"; import type { Db } from "./parts";
        export function make(): Db { return ${body}; }`,
      });
      step({
        ...maker("{ rows: 2 }"),
        "src/user.ts": `import { injectable } from "typewire"; import { make } from "./maker";
          @injectable export class User { constructor(readonly db = make()) {} }`,
      });
      expect(step(maker("inject<Db>()")).analysed).to.deep.equal(["maker", "user"]);
    });

    it("tells apart two functions of one name, of which another file makes one a factory", () => {
      const twins = (early, late) => ({
        "src/twins.ts": `import { inject } from "typewire";
          export namespace Early { export function make(): Date { ${early.padEnd(20)} return new Date(); } }
          export namespace Late { export function make(): Date { ${late.padEnd(20)} return new Date(); } }`,
        "src/date.ts": `import { injectableFactory } from "typewire"; import { Early } from "./twins";
          injectableFactory(Early.make);`,
      });
      expect(step(twins("", "inject<Date>();")).codes).to.deep.equal([]);
      expect(step(twins("inject<Date>();", "")).codes).to.deep.equal([91003]);
    });

    it("follows a declaration file's import to the file that takes the place of a deleted one", () => {
      step({
        "src/declared.d.ts": `export type { T } from "./target";`,
        "src/target.ts": "export interface T { t: 1 }",
        "src/target/index.ts": "export interface T { t: 2 }",
        "src/key.ts": `import { typeKey } from "typewire"; typeKey<import("./declared").T>();`,
      });
      expect(step({ "src/target.ts": null }).analysed).to.deep.equal(["key"]);
    });

    it("sees a change to a library's manifest or declarations", () => {
      const manifest = (id) => ({
        format: 1,
        modules: [{ id, source: "i.ts", output: "index", types: [{ name: "T" }] }],
      });
      const { codes } = step({
        "node_modules/lib/package.json": { name: "lib", dependencies: { typewire: "*" } },
        "node_modules/lib/index.d.ts": "export interface T { t: 1 }",
        "src/key.ts": `import { inject } from "typewire"; export const get = () => inject<import("lib").T | undefined>();`,
      });
      expect(codes).to.deep.equal([91401]);
      expect(step({ "node_modules/lib/typewire.json": manifest("lib/old") }).codes).to.deep.equal([]);
      expect(step({ "node_modules/lib/typewire.json": manifest("lib/new") }).analysed).to.include("key");
      expect(step({ "node_modules/lib/index.d.ts": "export type T = string;" }).codes).to.deep.equal([91104]);
    });
  });
});
