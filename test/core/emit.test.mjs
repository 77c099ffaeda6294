import { expect } from "chai";
import { createProject, readFolder } from "../support/project.mjs";

const db = `
import { injectable } from "typewire";
export interface Db { name: string }
@injectable export class Sqlite implements Db { name = "sqlite" }`;

describe("emitted code", () => {
  it("is plain enough to read", () => {
    const main = `import { inject, injectable } from "typewire";
interface Db {}

/** Reports. */
@injectable({ group: "pages" })
export class Reports {
  constructor(db: Db) {}
}

// Ask.
export const reports = () => inject<Reports>({ group: "pages" });
export function hoisted() {
  return inject<Db>();
}
`;
    const project = createProject({ "src/main.ts": main }, { type: "module" });
    expect(project.compile()).to.deep.equal([]);
    expect(project.read("dist/main.js")).to.equal(`import * as typewire from "typewire/v1/core";
var $Db;
const $Reports = /* @__PURE__ */ typewire.request("app/main#Reports", { group: "pages" });
/** Reports. */
export class Reports {
    constructor(db) { }
}
typewire.declare(Reports, 0, "app/main#Reports", ["app/main#Db"], { group: "pages" }, (Target, a) => () => new Target(a()));
// Ask.
export const reports = () => $Reports.get();
export function hoisted() {
    return ($Db ??= typewire.request("app/main#Db")).get();
}
`);
  });

  for (const type of ["module", "commonjs"]) {
    it(`keeps a shebang, a licence and directives first (${type})`, () => {
      const main = `#!/usr/bin/env node\n/*! Licence */\n\n"use client";\nimport { inject } from "typewire";\nimport { Sqlite } from "./db.js";\nconsole.log(inject(Sqlite).name);`;
      const bare = `/*! Licence */\n\nimport { inject } from "typewire";\nexport const date = () => inject<Date>();`;
      const project = createProject({ "src/main.ts": main, "src/db.ts": db, "src/bare.ts": bare }, { type });
      expect(project.run()).to.equal("sqlite\n");
      const start = (name) => project.read(name).replace('"use strict";\n', "");
      expect(start("dist/main.js")).to.match(/^#!\/usr\/bin\/env node\n\/\*! Licence \*\/\n"use client";\n/);
      expect(start("dist/bare.js")).to.match(/^\/\*! Licence \*\/\n(?![^]*Licence)/);
    });
  }

  it("is stock tsc's, byte for byte, in files that use nothing of typewire, and in all declarations", () => {
    const files = {
      "src/db.ts": db,
      "src/main.ts": `import { inject, loadInjectionContainer } from "typewire";\nimport type { Db } from "./db.js";\nloadInjectionContainer();\nexport const db = inject<Db>();`,
      "src/types.ts": `import type { Provider } from "typewire";\nexport type Later = Provider<Date>;\nexport const pick = (n: number) => (n ? "b" : n > 1 ? "a" : 1);`,
      "src/errors.ts": `import { InjectionError } from "typewire";\n// inject<Db>() @injectable\nexport const ours = (error: unknown) => error instanceof InjectionError;`,
    };
    const compilerOptions = { declaration: true, declarationMap: true, sourceMap: true };
    const [ours, stock] = [false, true].map((stock) => {
      const project = createProject(files, { compilerOptions });
      expect(project.compile({ stock })).to.deep.equal([]);
      return readFolder(project.path("dist"));
    });
    const changed = Object.keys(stock).filter((name) => ours[name] !== stock[name]);
    expect(changed).to.deep.equal(["db.js", "db.js.map", "main.js", "main.js.map"]);
  });

  it("maps stack traces to the source's lines", () => {
    const main = `import { autowired, inject, injectable, type Autowired } from "typewire";
@injectable
class Broken {
  constructor() {
    throw new Error("line 5");
  }
}
const run = autowired((
  broken: Autowired<Broken>,
) => broken);
@injectable({ singleton: true })
class Outer {
  value = run();
}
try {
  const found =
    inject<Outer>(
      { group: undefined });
} catch (error) {
  console.log((error as Error).stack!.match(/main\\.ts:\\d+/g)!.join(" "));
}`;
    const project = createProject({ "src/main.ts": main }, { compilerOptions: { sourceMap: true } });
    const printed = project.run("dist/main.js", { flags: ["--enable-source-maps", "--stack-trace-limit=99"] });
    expect(printed).to.match(/^main.ts:5 main.ts:9 main.ts:13 (main.ts:1[1-3] )?main.ts:17\n$/);
  });

  it("runs as a mix of .mts, .cts and .tsx files, in one registry", () => {
    const part = (name) =>
      `import { injectableValue } from "typewire";\ninjectableValue<import("./part.cjs").Part>({ name: ${name} });`;
    const files = {
      "src/part.cts": "export interface Part { name: string }",
      "src/a.cts": part('"cts"'),
      "src/a.mts": part('"mts"'),
      "src/view.tsx": `const h = (tag: string, _props: null, text: string) => tag + ":" + text;
        declare global { namespace JSX { type Element = string; interface IntrinsicElements { b: {} } } }
        import { inject } from "typewire";
        injectableValue("tsx", { qualifier: "text" });
        ${part('<b>{inject<string>("text")}</b>')}`,
      "src/main.mts": `import { injectMultiple, loadInjectionContainer } from "typewire";
        import type { Part } from "./part.cjs";
        loadInjectionContainer();
        console.log(injectMultiple<Part>().map((part) => part.name).join());`,
    };
    const project = createProject(files, { compilerOptions: { jsx: "react", jsxFactory: "h" } });
    expect(project.run("dist/main.mjs")).to.equal("cts,mts,b:tsx\n");
  });

  it("imports discovered files whose names mean something in a URL or an id", () => {
    const files = {
      "src/odd name (1)/100% #a.ts": db,
      "src/main.ts": `import { listInjectables, loadInjectionContainer } from "typewire";
        loadInjectionContainer();
        console.log(listInjectables().map((item) => item.name).join());`,
    };
    for (const type of ["module", "commonjs"]) expect(createProject(files, { type }).run()).to.equal("Sqlite\n");
  });

  it("loads before a CommonJS import that follows the load", () => {
    const files = {
      "src/db.ts": db,
      "src/user.ts": `import { inject } from "typewire";\nimport type { Db } from "./db";\nconsole.log(inject<Db>().name);`,
      "src/main.ts": `import { loadInjectionContainer } from "typewire";\nloadInjectionContainer();\nimport "./user";`,
    };
    expect(createProject(files).run()).to.equal("sqlite\n");
  });

  it("registers a decorated class expression", () => {
    const main = `import { inject, injectable } from "typewire";
      const Named = @injectable({ singleton: true }) class { size = 1 };
      console.log(inject(Named) === inject(Named), inject(Named).size, Named.name);`;
    expect(createProject({ "src/main.ts": main }).run()).to.equal("true 1 Named\n");
  });

  it("leaves other legacy decorators and their metadata working", () => {
    const main = `import { autowired, inject, injectable, type Autowired } from "typewire";
      import { Sqlite } from "./db";
      (Reflect as any).metadata = (key: string, types: any) => () => { if (key === "design:paramtypes") console.log(types[0].name); };
      const seen = (..._args: unknown[]) => {};
      @injectable @seen
      export class Reports {
        static self = () => Reports;
        constructor(@seen readonly db: Sqlite) {}
        @autowired name(db?: Autowired<Sqlite>) { return db!.name; }
      }
      console.log(inject(Reports).db.name, inject(Reports).name());`;
    const compilerOptions = { experimentalDecorators: true, emitDecoratorMetadata: true };
    expect(createProject({ "src/main.ts": main, "src/db.ts": db }, { compilerOptions }).run()).to.equal(
      "Sqlite\nsqlite sqlite\n",
    );
  });

  it("reads optional parameters from the syntax when strictNullChecks is off", () => {
    const main = `import { autowired, inject, injectable, type Autowired } from "typewire";
      interface Absent {}
      type Maybe = Absent | undefined;
      @injectable class A { constructor(readonly a: Absent | undefined, readonly b: Maybe, readonly c?: Absent) {} }
      console.log(Object.values(inject(A)), autowired((a: Autowired<Absent | undefined>) => a)(undefined), inject<Maybe>());`;
    const project = createProject({ "src/main.ts": main }, { compilerOptions: { strict: false } });
    expect(project.run()).to.equal("[ undefined, undefined, undefined ] undefined undefined\n");
  });

  it("replaces the declarations of a module that is evaluated again", () => {
    const main = `import { injectMultiple } from "typewire";
      import type { Db } from "./db";
      for (const _ of [1, 2]) { delete require.cache[require.resolve("./db")]; require("./db"); }
      console.log(injectMultiple<Db>().length);`;
    expect(createProject({ "src/main.ts": main, "src/db.ts": db }).run()).to.equal("1\n");
  });

  it("throws not-transformed, with the set-up, when stock tsc built it", () => {
    const project = createProject({ "src/db.ts": db });
    expect(project.compile({ stock: true })).to.deep.equal([]);
    const { status, stderr } = project.node(["dist/db.js"]);
    expect(status).to.equal(1);
    for (const words of ["not-transformed", "tspc", "typewire/vite", "typewire build"])
      expect(stderr).to.include(words);
  });
});
