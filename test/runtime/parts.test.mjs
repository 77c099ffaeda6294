// A program loads only the parts of the runtime that it uses.
import { createRequire } from "node:module";
import path from "node:path";
import { expect } from "chai";
import { createProject, packageFolder } from "../support/project.mjs";

const load = (name) => createRequire(import.meta.url)(path.join(packageFolder, "dist", name));

const program = (names, body) => `import { inject, injectable, ${names} } from "typewire";
  @injectable({ singleton: true }) class Db { name = "db"; }
  ${body}`;

/** Each prints "db". The parts are those that it loads besides the core. */
const programs = {
  plain: [program("", `console.log(inject<Db>().name);`), []],
  factory: [
    program(
      "injectableFactory",
      `injectableFactory((db: Db) => new Error(db.name)); console.log(inject<Error>().message);`,
    ),
    ["basics"],
  ],
  provider: [program("type Provider", `console.log(inject<Provider<Db>>()().name);`), ["basics", "providers"]],
  generic: [
    program(
      "",
      `@injectable class Repo<T> { constructor(readonly db: Db) {} } console.log(inject<Repo<Date>>().db.name);`,
    ),
    ["basics", "composition"],
  ],
  several: [
    program(
      "type Provider",
      `@injectable class Repo<T> { constructor(readonly db: Provider<Db>) {} } console.log(inject<Repo<Date>>().db().name);`,
    ),
    ["basics", "composition", "providers"],
  ],
  scope: [program("withScope", `console.log(withScope(() => inject<Db>().name));`), ["basics", "index", "lifetimes"]],
};

/** Prints the files of typewire that the engine has compiled, in either format. */
const spy = `const session = new (require("node:inspector").Session)();
  process.on("exit", () => {
    const names = [];
    session.connect();
    session.on("Debugger.scriptParsed", ({ params }) => names.push(/dist\\/(?:esm|cjs)\\/(?:v1\\/)?([\\w-]+)/.exec(params.url)?.[1]));
    session.post("Debugger.enable");
    console.log(names.filter(Boolean).sort().join());
  });`;

describe("the parts of the runtime", () => {
  for (const [type, always] of [
    ["module", ["core"]],
    ["commonjs", ["core", "v1"]],
  ]) {
    describe(`in an application of type ${type}`, () => {
      let project;
      before(() => {
        const sources = Object.entries(programs).map(([name, [text]]) => [`src/${name}.ts`, text]);
        project = createProject({ ...Object.fromEntries(sources), "spy.cjs": spy }, { type });
        expect(project.compile()).to.deep.equal([]);
      });

      for (const [name, [, parts]] of Object.entries(programs)) {
        it(`${name}: ${[...always, ...parts].join(", ")}`, () => {
          const stdout = `db\n${[...always, ...parts].sort()}\n`;
          expect(project.node(["-r", "./spy.cjs", `dist/${name}.js`])).to.deep.equal({ status: 0, stdout, stderr: "" });
        });
      }
    });
  }

  it("have the calls that the compiler imports from each, and typewire/v1 has them all", () => {
    const { PARTS } = load("transformer/emit/runtime-imports.js");
    for (const [part, calls] of Object.entries(PARTS)) {
      const all = [...new Set([...PARTS.core, ...(part === "core" ? [] : PARTS.basics), ...calls])];
      expect(load(`runtime/v1/${part}.js`), part).to.have.all.keys(all);
      expect(load(`cjs/v1/${part}.js`), part).to.include.all.keys(all);
    }
    expect(load("cjs/v1.js")).to.have.all.keys([...Object.values(PARTS).flat(), "declareFactory", "revision"]);
  });
});
