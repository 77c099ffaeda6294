// What is skipped on TypeScript 7.1 to save time must change no result.
import { expect } from "chai";
import { openSession } from "../../../dist/transformer/session/index.js";
import { projectOn, watching } from "../../cli/command.mjs";

const lib = ["es2022", "dom"];

function editsOn(compiler, files) {
  const session = openSession({ cwd: projectOn(compiler, files, { compilerOptions: { lib } }).directory });
  try {
    const { wiring, problems } = session;
    return {
      edits: wiring.facts.files.map(({ file }) => wiring.editsFor(file)),
      codes: problems.map(({ code }) => code),
    };
  } finally {
    session.close();
  }
}

describe("TypeScript 7.1, asked as little as possible", () => {
  it("tells an import from what hides it, as 5.9 does", () => {
    const files = {
      "src/db.ts": `export class Db { a = 1 }
        export interface Request { own: 1 }
        export default class Main { b = 1 }
        export class Swapped { c = 1 }
        export { Db as Renamed };`,
      "src/deep/db.ts": `export class Db { d = 1 }`,
      "src/deep/user.ts": `import { inject } from "typewire"; import { Db } from "./db.js"; export const db = () => inject<Db>();`,
      "src/more.ts": `import "./db.js"; declare module "./db.js" { interface Swapped extends Date {} }`,
      "src/main.ts": `import { inject, injectable, inject as get } from "typewire";
        import { Db, Renamed, Swapped, default as Main } from "./db.js";
        import type { Request } from "./db.js";
        @injectable export class User implements Request { own = 1 as const; constructor(a: Db, b: Renamed, c: Main, d: Swapped) {} }
        injectable(Swapped);
        export const plain = () => [get<Db>(), inject<Request>(), inject(Request)];
        export function local() { class Db { e = 1 } return inject<Db>() }
        export function later() { return () => inject<Db>(); interface Db { f: 1 } }
        export function generic<Db>() { return inject<Db>() }
        export const parameter = ({ inject }: { inject: <T>() => T }) => inject<Db>();
        export const named = function inject<T>(): unknown { return inject<Db>() };
        export function caught(all: (<T>() => T)[]) { for (const inject of all) inject<Db>() }
        export const Inner = class Db { self = () => inject<Db>() };
        export namespace Space { export class Db { g = 1 } }
        export namespace Space { export const db = () => inject<Db>() }`,
      "src/old.ts": `import { inject } from "typewire"; import type { Db } from "./db.js";
        export function hoisted(own: <T>() => T) { if (own) { var inject = own } return inject!<Db>() }
        export const db = () => inject<Db>();`,
    };
    const classic = editsOn("5.9", files);
    expect(JSON.stringify(classic.edits)).to.include("app/main#local.Db").and.include("app/deep/db#Db");
    expect(editsOn("7.1", files)).to.deep.equal(classic);
  });

  it("finds in a watch the errors of files that were not edited, and global ones", async () => {
    const idle = Array.from({ length: 8 }, (_item, at) => [`src/idle${at}.ts`, "export {};"]);
    const size = (value) => ({ "src/size.ts": `export function size() { return ${value}; }` });
    const files = {
      ...Object.fromEntries(idle),
      ...size(1),
      "src/barrel.ts": `export * from "./size.js";`,
      "src/main.ts": `import { size } from "./barrel.js";\nexport const half = size() / 2;\nexport const all = size();`,
    };
    const project = projectOn("7.1", files, { compilerOptions: { declaration: true } });
    const watcher = watching(project);
    try {
      expect(await watcher.next()).to.equal("Found 0 errors");
      expect(await watcher.next(size('"1"'))).to.match(/^src\/main\.ts\(2,21\): error TS2362[^]*Found 1 error$/);
      expect(project.read("dist/main.d.ts")).to.include("all: string");
      expect(await watcher.next({ "src/idle0.ts": "export const a = 1;" })).to.include("error TS2362");
      expect(await watcher.next(size(2))).to.equal("Found 0 errors");
      expect(await watcher.next({ "src/idle0.ts": "export function f() { using a = null; }" })).to.include("TS2318");
      expect(await watcher.next({ "src/idle1.ts": "export const b = 1;" })).to.include("TS2318");
      expect(await watcher.next({ "src/idle0.ts": "export {};" })).to.equal("Found 0 errors");
    } finally {
      await watcher.stop();
    }
  });
});
