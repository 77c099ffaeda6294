// The short calls of an application, the modules that do not import the runtime, and a library on an older runtime.
import { expect } from "chai";
import { builders, cleanBuild } from "../rebuilds/builders.mjs";
import { createProject } from "../support/project.mjs";
import { runtimeOf } from "./releases.mjs";

const singleton = (name, members = "", imports = "") =>
  `import { injectable } from "typewire";\n${imports}\n@injectable({ singleton: true }) export class ${name} { ${members} }`;
const load = (folder) => `import { loadInjectionContainer } from "typewire";\nloadInjectionContainer("${folder}");`;

describe("a module that only declares", () => {
  const files = {
    "src/services/db.ts": singleton("Db", `name = "db";`),
    "src/services/repo.ts": singleton("Repo", "constructor(readonly db: Db) {}", `import type { Db } from "./db.js";`),
    "src/services/shadow.ts": singleton("Shadow", "key = Symbol;", "const Symbol = 1;"),
    "src/main.ts": load("./services"),
    "src/ask.ts": `import { inject, listInjectables } from "typewire";
      import type { Repo } from "./services/repo.js";
      export const names = () => listInjectables().map((item) => item.name).join();
      export const repo = () => inject<Repo>();`,
    "src/once.ts": `import { inject } from "typewire";
      import type { Repo } from "./services/repo.js";
      inject<Repo>();`,
    "src/sometimes.ts": `import { loadInjectionContainer } from "typewire";
      export function load() { loadInjectionContainer("./services"); }`,
    "old/v1.js": `export * from "typewire/v1";\nexport { createContainer } from "typewire";`,
    ...runtimeOf("first-release", "old"),
  };
  let project;
  before(() => {
    project = createProject(files, { type: "module", plugin: { graph: "off" } });
    expect(project.compile()).to.deep.equal([]);
  });

  function run(script) {
    const { stdout, stderr } = project.write({ "script.js": script }).node(["script.js"]);
    expect(stderr).to.equal("");
    return stdout.trimEnd();
  }
  const both = `import "./dist/services/db.js"; import "./dist/services/repo.js";`;

  it("does not import the runtime, unless it hides a global that it would need", () => {
    expect(project.read("dist/services/repo.js")).not.to.include("import");
    expect(project.read("dist/services/shadow.js")).to.include("typewire/v1");
    expect(run(`import "./dist/main.js"; import { names } from "./dist/ask.js"; console.log(names());`)).to.equal(
      "Db,Repo,Shadow",
    );
  });

  it("is registered with no load, before or after the runtime has loaded", () => {
    const script = `import "./dist/services/db.js"; import { names, repo } from "./dist/ask.js";
      console.log(names()); await import("./dist/services/repo.js"); console.log(names(), repo().db.name);`;
    expect(run(script)).to.equal("Db\nDb,Repo db");
  });

  it("is there for whichever entry point loads first, also in CommonJS", () => {
    const script = `${both} import { createRequire } from "node:module";
      const { isolate } = createRequire(import.meta.url)("typewire/testing");
      const inner = await isolate(async () => (await import("./dist/ask.js")).repo());
      console.log(inner.db.name, inner === (await import("./dist/ask.js")).repo());`;
    expect(run(script)).to.equal("db false");
  });

  it("is registered in the container that imports it", () => {
    const script = `import { createContainer } from "typewire"; import { names } from "./dist/ask.js";
      await createContainer().run(async () => { await import("./dist/services/db.js"); console.log("inside", names()); });
      console.log("outside", names());`;
    expect(run(script)).to.equal("inside Db\noutside");
  });

  it("waits for a load that may not run", () => {
    const script = `import { load } from "./dist/sometimes.js"; import { names } from "./dist/ask.js";
      console.log("before", names()); load(); console.log("after", names());`;
    expect(run(script)).to.equal("before \nafter Db,Repo,Shadow");
  });

  it("stays in the root if today's runtime first loads in a container of the first release", () => {
    const script = `${both} import { createContainer, request } from "./old/v1.js";
      await createContainer().run(() => import("./dist/ask.js"));
      console.log(request("app/services/repo#Repo").get().db.name);`;
    expect(run(script)).to.equal("db");
  });

  it("has its name in the chain of an error", () => {
    const script = `import "./dist/services/repo.js";
      await import("./dist/once.js").catch((error) => console.log(error.code, error.path.join(), error.message));`;
    expect(project.read("dist/once.js")).to.include(`typewire.get("app/services/repo#Repo")`);
    expect(run(script)).to.match(/^not-found Repo,Db Nothing provides Db\b[^]*\n {2}Chain: Repo -> Db$/);
  });

  for (const mode of ["--watch", "--incremental"]) {
    it(`is emitted again when no load finds it any more, under ${mode}`, () => {
      const sources = { "src/a/db.ts": singleton("Db"), "src/b/log.ts": singleton("Log"), "src/main.ts": load("./a") };
      const compilerOptions = { types: [], lib: ["es2022", "dom"] };
      const rebuilt = createProject(sources, { type: "module", compilerOptions });
      const rebuild = builders[mode](rebuilt);
      rebuild({});
      expect(rebuilt.read("dist/a/db.js")).not.to.include("typewire/v1");
      rebuild({ "src/main.ts": load("./b") });
      expect(rebuilt.read("dist/a/db.js")).to.include("typewire/v1");
      for (const [name, text] of Object.entries(cleanBuild(rebuilt).output))
        expect(rebuilt.read(name), name).to.equal(text);
    });
  }
});

describe("a library that was built today", () => {
  const files = {
    "src/plain.ts": `import { inject, injectable, loadInjectionContainer } from "typewire";
      const zero = () => 0;
      @injectable class Clock { time = zero(); }
      @injectable class Greeter { time = zero(); constructor(readonly clock: Clock) {} }
      loadInjectionContainer("./parts");
      console.log([1, 2, 3].map(() => inject<Greeter>().clock.time).join(), inject<Clock>().time);`,
    "src/parts/db.ts": singleton("Db"),
    "src/later.ts": `import { inject, injectable } from "typewire";
      @injectable export class Repo<T> { rows: T[] = []; }
      console.log(inject<Repo<Date>>().rows.length);`,
  };
  let project;
  before(() => {
    project = createProject(files, { type: "module", compilerOptions: { declaration: true } });
    expect(project.run("dist/later.js")).to.equal("0\n");
    project.write(runtimeOf("first-release", "dist"));
  });

  it("runs on the first release's runtime if it uses nothing new", () => {
    expect(project.node(["dist/plain.js"])).to.deep.equal({ status: 0, stdout: "0,0,0 0\n", stderr: "" });
  });

  it("says that it needs a later one if it does", () => {
    const { status, stderr } = project.node(["dist/later.js"]);
    expect(status).to.equal(1);
    expect(stderr).to.include("Error: app/later was built with a later typewire than the one that it has found.");
  });
});
