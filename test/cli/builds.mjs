// What `typewire build` does on every compiler. Each function declares the tests of one topic.
import fs from "node:fs";
import { SourceMap } from "node:module";
import { expect } from "chai";
import { another, app, outputs, projectOn, SMALL, tsc, typewire, watching, writtenBy } from "./command.mjs";

const CLEAN = { status: 0, stdout: "", stderr: "" };
const printed = (project, entry = "dist/main.js") => project.node([entry]).stdout;

const plain = {
  "src/plain.ts": `\uFEFF// é😀\r\nimport data from "./data.json";\r\nimport { Size } from "./size.js";\r\n/** Kept. */\r\nexport const pick = (n: number) => (n ? Size.Large : n > 1 ? "b" : data.a);\r\n`,
  "src/size.ts": `export const enum Size { Small, Large }\nexport class Box { constructor(readonly size?: Size) {} }\n`,
  "src/data.json": `{ "a": "a" }`,
};

const thrower = `\uFEFF// é😀
import { injectable, inject } from "typewire";
@injectable({
  singleton: true,
})
class Fuse { blow(): never {
  /* é😀 */ throw new Error("blown");
} }
const text = "é😀", fuse = inject<Fuse>(); fuse.blow();\n`;

export function emits(compiler) {
  it("emits a program that runs, with stock output for all that uses nothing of typewire", () => {
    const maps = { sourceMap: true, inlineSources: true, declaration: true, declarationMap: true };
    const compilerOptions = { ...maps, resolveJsonModule: true, esModuleInterop: true };
    const project = projectOn(compiler, { ...app, ...plain, "src/fuse.test.ts": thrower }, { compilerOptions });
    expect(typewire(project, "build")).to.deep.equal(CLEAN);
    expect(printed(project)).to.equal("sqlite\n");

    expect(tsc(project, "--outDir", "stock")).to.deep.equal(CLEAN);
    const [ours, stock] = [outputs(project), outputs(project, "stock")];
    const edited = ["main", "sqlite", "fuse.test"].flatMap((name) => [`${name}.js`, `${name}.js.map`]);
    const differing = Object.keys({ ...ours, ...stock }).filter((name) => ours[name] !== stock[name]);
    expect(differing).to.have.members([...edited, "typewire.json"]);

    const { stderr } = project.node(["--enable-source-maps", "dist/fuse.test.js"]);
    expect(stderr)
      .to.match(/src.fuse\.test\.ts:7:19\)/)
      .and.match(/src.fuse\.test\.ts:9:49\)/);
    const map = JSON.parse(ours["fuse.test.js.map"]);
    expect(map).to.deep.include({ sources: ["../src/fuse.test.ts"], sourcesContent: [thrower.slice(1)] });
    const line = ours["fuse.test.js"].split("\n").findIndex((text) => text.includes("$Fuse.get"));
    const column = ours["fuse.test.js"].split("\n")[line].indexOf("$Fuse.get");
    expect(new SourceMap(map).findEntry(line, column)).to.include({ originalLine: 8, originalColumn: 27 });
  });
}

export function emitsOtherLayouts(compiler) {
  it("honours inline maps, a byte order mark and CRLF, with no outDir", () => {
    const compilerOptions = { inlineSourceMap: true, emitBOM: true, newLine: "crlf", outDir: undefined };
    const project = projectOn(compiler, { "src/a.ts": thrower, "src/b.ts": "export {};" }, { compilerOptions });
    tsc(project);
    const stock = project.read("src/b.js");
    expect(typewire(project, "build")).to.deep.equal(CLEAN);
    expect(project.read("src/b.js"))
      .to.equal(stock)
      .and.match(/^\uFEFF/);
    expect(project.read("src/a.js"))
      .to.match(/^\uFEFF/)
      .and.not.match(/[^\r]\n/);
    expect(project.node(["--enable-source-maps", "src/a.js"]).stderr).to.match(/src.a\.ts:7:19\)/);
  });
}

export function reports(compiler) {
  it("reports type errors and wiring errors together, and still emits", () => {
    const files = { ...app, "src/sqlite.ts": null, "src/z.ts": `/* é😀 */ export const n: number = "é😀";` };
    const project = projectOn(compiler, files);
    const { status, stdout, stderr } = typewire(project, "build");
    expect({ status, stderr }).to.deep.equal({ status: 2, stderr: "" });
    expect(stdout.split("\n").filter((line) => /^\S/.test(line))).to.deep.equal([
      "src/main.ts(5,13): error TS91001: Nothing provides Db.",
      "src/z.ts(1,24): error TS2322: Type 'string' is not assignable to type 'number'.",
    ]);
    expect(outputs(project)).to.include.keys("main.js");
  });

  it("says why it writes nothing where the tsconfig has noEmit, unless that was asked for", () => {
    const project = projectOn(compiler, app, { compilerOptions: { noEmit: true } });
    const { status, stdout } = typewire(project, "build");
    expect(stdout).to.match(/^warning TS91903: Nothing was written, because "noEmit" is set in tsconfig\.json\.\n/);
    expect([status, outputs(project)]).to.deep.equal([0, {}]);
    expect(typewire(project, "build", "--noEmit")).to.deep.equal({ status: 0, stdout: "", stderr: "" });
  });

  it("writes nothing under noEmitOnError when only the wiring is wrong", () => {
    const compilerOptions = { noEmitOnError: true, declaration: true };
    const project = projectOn(compiler, { ...app, "src/redis.ts": another("Redis") }, { compilerOptions });
    const { status, stdout } = typewire(project, "build");
    expect(stdout.match(/error TS\d+/g)).to.deep.equal(["error TS91002"]);
    expect(status).to.equal(1);
    expect(outputs(project)).to.deep.equal({});
  });
}

const typeError = { "src/a.ts": `export const a: { b: { c: string } } = { b: { c: 1 } as { c: number } };` };
const hidden = { "src/a.ts": `export const A = class { private a = 1 };` };
const FAULTS = {
  "a type error under --noEmit": [typeError, {}, "--noEmit"],
  "a type error under noEmitOnError": [typeError, { noEmitOnError: true, declaration: true }],
  "a syntax error beside a type error": [{ ...typeError, "src/b.ts": "export const = 1;" }, {}],
  "an error in a declaration": [hidden, { declaration: true }],
  "an unknown option": [typeError, { strikt: true }],
  "options that conflict": [typeError, { sourceMap: true, inlineSourceMap: true }],
  "no source files": [{}, {}],
};

export function failsAsTsc(compiler) {
  for (const [title, [files, compilerOptions, ...flags]] of Object.entries(FAULTS)) {
    it(`prints, writes and exits as tsc does for ${title}`, () => {
      const project = projectOn(compiler, files, { compilerOptions });
      const stock = { ...tsc(project, ...flags), outputs: outputs(project) };
      expect(stock.status).to.be.above(0);
      const result = typewire(project.write({ dist: null }), "build", ...flags);
      const written = outputs(project);
      delete written["typewire.json"];
      expect({ ...result, outputs: written }).to.deep.equal(stock);
    });
  }
}

export function buildsIncrementally(compiler) {
  it("under incremental writes only what changes, and is never stale", async () => {
    const compilerOptions = { incremental: true, isolatedModules: true, tsBuildInfoFile: "state.tsbuildinfo" };
    const project = projectOn(compiler, app, { compilerOptions });
    const rebuilt = (change) =>
      writtenBy(project, () => expect(typewire(project.write(change), "build")).to.deep.equal(CLEAN));
    await rebuilt({});
    expect(await rebuilt({ "src/redis.ts": another("Redis", "{ primary: true }") })).to.deep.equal([
      "main.js",
      "redis.js",
    ]);
    expect(printed(project)).to.equal("redis\n");

    const moved = { "src/store.ts": app["src/db.ts"], "src/ports.ts": `export type { Db } from "./store.js";` };
    expect(await rebuilt(moved)).to.deep.equal(["main.js", "redis.js", "sqlite.js", "store.js"]);
    expect(project.read("dist/main.js")).to.include('"app/store#Db"');

    await rebuilt({ "dist/sqlite.js": null, "dist/main.js": "// from another tool" });
    expect(printed(project)).to.equal("redis\n");
  });
}

export function watches(compiler) {
  it("under --watch emits a wired file again when another file's const enum changes, or its output is lost", async () => {
    const size = (value) => ({ "src/size.ts": `export const enum Size { Large = ${value} }` });
    const main = `import { injectable, inject } from "typewire";
      import { Size } from "./size.js";
      declare const console: { log(value: unknown): void };
      @injectable class Box { size = Size.Large; }
      console.log(inject<Box>().size);`;
    const project = projectOn(compiler, { ...size(1), "src/main.ts": main, "src/other.ts": "export {};" });
    const watcher = watching(project);
    try {
      expect(await watcher.next()).to.equal("Found 0 errors");
      expect(await watcher.next(size(2))).to.equal("Found 0 errors");
      expect(printed(project)).to.equal("2\n");
      project.write({ "dist/main.js": null });
      expect(await watcher.next({ "src/other.ts": "export const other = 1;" })).to.equal("Found 0 errors");
      expect(printed(project)).to.equal("2\n");
    } finally {
      await watcher.stop();
    }
  });

  it("under --watch follows new, edited and deleted files and the tsconfig", async () => {
    const project = projectOn(compiler, app, { compilerOptions: { declaration: true } });
    const config = project.read("tsconfig.json");
    const watcher = watching(project);
    try {
      expect(await watcher.next()).to.equal("Found 0 errors");
      const nested = (options) => ({ "src/more/redis.ts": another("Redis", options).replace("./ports", "../ports") });
      expect(await watcher.next(nested())).to.match(/^src\/main\.ts\(5,13\): error TS91002[^]*Found 1 error$/);
      const written = await writtenBy(project, async () =>
        expect(await watcher.next(nested("{ primary: true }"))).to.equal("Found 0 errors"),
      );
      expect(written).to.deep.equal(["more/redis.js", "typewire.json"]);
      expect(printed(project)).to.equal("redis\n");

      expect(await watcher.next({ "src/db.ts": "export interface Db { name: number }" })).to.include("Found 3 errors");
      expect(await watcher.next({ "src/db.ts": app["src/db.ts"] })).to.equal("Found 0 errors");
      expect(await watcher.next({ "src/more/redis.ts": null })).to.equal("Found 0 errors");
      expect(printed(project)).to.equal("sqlite\n");

      expect(await watcher.next({ "package.json": { name: "renamed", type: "module" } })).to.equal("Found 0 errors");
      expect(project.read("dist/main.js")).to.include('"renamed/db#Db"').and.include("import ");
      expect(await watcher.next({ "tsconfig.json": null })).to.match(/tsconfig\.json[^]*Found 1 error$/);
      expect(await watcher.next({ "tsconfig.json": config.replace('"dist"', '"out"') })).to.equal("Found 0 errors");
      expect(printed(project, "out/main.js")).to.equal("sqlite\n");
    } finally {
      await watcher.stop();
    }
  });
}

function workspaceOn(compiler) {
  const tsconfig = (more, references) => ({
    compilerOptions: {
      ...{ ...SMALL, target: "es2022", module: "nodenext", strict: true, skipLibCheck: true },
      ...{ experimentalDecorators: true, rootDir: "src", outDir: "dist", ...more },
    },
    include: ["src"],
    references,
  });
  const { "src/main.ts": main, ...library } = app;
  const project = projectOn(compiler, {
    "tsconfig.json": { files: [], references: [{ path: "web" }, { path: "store/tsconfig.json" }] },
    "store/package.json": { name: "store", main: "dist/index.js" },
    "store/tsconfig.json": tsconfig({ composite: true, noEmitOnError: true }),
    ...Object.fromEntries(Object.entries(library).map(([name, text]) => [`store/${name}`, text])),
    "store/src/index.ts": `import "./sqlite.js";\nexport type { Db } from "./db.js";`,
    "web/package.json": { name: "web" },
    "web/tsconfig.json": tsconfig({ composite: true }, [{ path: "../store" }]),
    "web/src/main.ts": main.replace('"./ports.js";', '"store"; import "store";'),
  });
  fs.symlinkSync(project.path("store"), project.path("node_modules/store"), "junction");
  return project;
}

export function buildsReferences(compiler) {
  it("builds referenced projects first, and checks the graph across them", () => {
    const project = workspaceOn(compiler);
    expect(typewire(project, "build")).to.deep.equal(CLEAN);
    expect(printed(project, "web/dist/main.js")).to.equal("sqlite\n");
    expect(Object.keys(outputs(project, "web/dist"))).to.have.members(["main.js", "main.d.ts", "typewire.json"]);

    const { status, stdout } = typewire(project.write({ "store/src/sqlite.ts": "export {};" }), "build", "-p", "web");
    expect(stdout).to.match(/^web\/src\/main\.ts\(5,13\): error TS91001: Nothing provides Db\./);
    expect(status).to.equal(2);
  });
}

export function watchesReferences(compiler) {
  it("under --watch holds a project back until the one that it refers to emits", async () => {
    const project = workspaceOn(compiler).write({ "store/src/bad.ts": "export const n: number = '';" });
    const watcher = watching(project);
    try {
      expect(await watcher.next()).to.include(
        "web/tsconfig.json was not built, because store/tsconfig.json has emitted nothing.\nFound 1 error",
      );
      expect(await watcher.next({ "store/src/bad.ts": "export {};" })).to.equal("Found 0 errors");
      expect(printed(project, "web/dist/main.js")).to.equal("sqlite\n");
      const hidden = app["src/sqlite.ts"].replace("singleton: true", 'namespace: "other"');
      expect(await watcher.next({ "store/src/sqlite.ts": hidden })).to.match(/^web\/src\/main\.ts.*TS91001/);
    } finally {
      await watcher.stop();
    }
  });
}
