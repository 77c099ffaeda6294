// What the compiler says of a factory's result. test/scenarios/ownership.txt has the rule's cases.
import { expect } from "chai";
import { buildSync } from "esbuild";
import { builders } from "../rebuilds/builders.mjs";
import { createProject } from "../support/project.mjs";

const orm = (body) => `export class Conn { open = true; [Symbol.dispose]() { this.open = false; } }
  export class Orm { readonly #pool = new Conn(); connection(): Conn { ${body} } }`;

const main = `import { inject, injectable, injectableFactory, withScope } from "typewire";
  import { Orm, type Conn } from "./orm.js";
  injectable(Orm, { singleton: true });
  injectableFactory((orm: Orm) => orm.connection());
  console.log(withScope(() => inject<Conn>()).open);`;

const files = { "src/orm.ts": orm("return this.#pool;"), "src/main.ts": main };

describe("whether a factory's result is borrowed", () => {
  for (const mode of ["--watch", "--incremental"]) {
    it(`follows an edit to a method's body in another file, under ${mode}`, () => {
      const compilerOptions = { types: [], lib: ["es2022", "esnext.disposable", "dom"] };
      const project = createProject(files, { type: "module", compilerOptions });
      const rebuild = builders[mode](project);
      rebuild({});
      expect(project.node(["dist/main.js"]).stdout).to.equal("true\n");
      rebuild({ "src/orm.ts": orm("return new Conn();") });
      expect(project.node(["dist/main.js"]).stdout).to.equal("false\n");
    });
  }

  it("is written down in a library too, and holds in a minified bundle", () => {
    const project = createProject(files, { type: "module", compilerOptions: { declaration: true } });
    expect(project.compile()).to.deep.equal([]);
    expect(project.read("dist/main.js")).to.include("declareFactory").and.to.include("borrows: true");
    const [entry, outfile] = [project.path("dist/main.js"), project.path("bundle.js")];
    buildSync({ entryPoints: [entry], outfile, bundle: true, minify: true, format: "esm", target: "es2020" });
    expect(project.node([outfile]).stdout).to.equal("true\n");
  });
});
