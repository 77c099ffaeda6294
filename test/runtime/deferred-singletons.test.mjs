// A module with many inert singletons defers their registration. No program can tell, whatever it does next.
import { expect } from "chai";
import { createProject } from "../support/project.mjs";
import { runtimeOf } from "./releases.mjs";

const chain = Array.from({ length: 40 }, (_, at) =>
  at ? `class S${at} { constructor(readonly inner: S${at - 1}) {} }` : "class S0 {}",
);
const classes = [
  ...chain,
  `class First implements Named { name = "first"; }`,
  `class Second implements Named { name = "second"; }`,
  `class Pool { [Symbol.dispose]() { console.log("closed"); } }`,
  "class Repo { constructor(readonly base: S3, readonly pool: Pool, readonly top: S9) {} }",
  "class Egg { constructor(readonly hen: Hen) {} }",
  "class Hen { constructor(readonly egg: Egg) {} }",
  "class Lacking { constructor(readonly base: S0, readonly absent: Date) {} }",
  "class Asks { get base(): S0 { return inject<S0>(); } }",
  "class Reads { base: S0; constructor(asks: Asks) { this.base = asks.base; } }",
];

/** `early` is the top level's own code. Each of `later` runs in a process of its own, after the module. */
const moduleWith = (early) => `import { inject, injectable, injectMultiple, listInjectables } from "typewire";
  interface Named { name: string }
  ${classes.map((text) => `@injectable({ singleton: true }) ${text}`).join("\n")}
  export const top = inject<S39>();
  export const again = () => inject<S39>();
  export const count = () => listInjectables().length;
  export const names = () => injectMultiple<Named>().map(({ name }) => name).join();
  ${early}`;

const faults = { ambiguous: "Named", cycle: "Egg", "not-found": "Lacking" };

describe("deferred singletons", () => {
  let project;
  before(() => {
    const files = {
      "src/many.ts": moduleWith(""),
      "src/disposable.ts": moduleWith(
        "const repo = inject<Repo>(); console.log(repo.pool === inject<Pool>(), repo.base === inject<S3>());",
      ),
      "src/getter.ts": moduleWith(
        "console.log(inject<Reads>() === inject<Reads>(), inject<Reads>().base === inject<S0>());",
      ),
      ...Object.fromEntries(
        Object.entries(faults).map(([code, type]) => [`src/${code}.ts`, moduleWith(`inject<${type}>();`)]),
      ),
    };
    for (const release of ["first-release", "second-release"]) {
      Object.assign(files, runtimeOf(release, release), { [`${release}/v1.js`]: `export * from "typewire/v1";` });
    }
    project = createProject(files, { type: "module", plugin: { graph: "off" } });
    expect(project.compile()).to.deep.equal([]);
  });

  function run(script) {
    const { stdout, stderr } = project.write({ "script.js": script }).node(["script.js"]);
    expect(stderr).to.equal("");
    return stdout.trimEnd();
  }
  const many = `import { again, count, names, top } from "./dist/many.js";`;

  it("are what the compiler emits for such a module", () => {
    expect(project.read("dist/many.js")).to.include(`$deferSingleton(S1, 1, "app/many#S1", "app/many#S0");`);
    expect(project.read("dist/many.js")).to.include(`$getDeferred("app/many#S39")`);
  });

  it("keep their instances and their order once they are registered", () => {
    expect(run(`${many} console.log(again() === top, names(), count());`)).to.equal("true first,second 49");
  });

  it("are seen by a child container, an isolate and a load into an empty container", () => {
    const imports = `${many} import { createContainer } from "typewire"; import { isolate } from "typewire/testing";
      import { load } from "typewire/v1";`;
    expect(run(`${imports} console.log(createContainer().run(again) === top);`)).to.equal("true");
    expect(run(`${imports} console.log(isolate(again) === top, isolate(count), again() === top);`)).to.equal(
      "false 49 true",
    );
    const filled = `createContainer({ inherit: false }).run(() => (load(["app/many"]), count()))`;
    expect(run(`${imports} console.log(${filled}, again() === top);`)).to.equal("49 true");
  });

  it("are served after a freeze, and observed when something observes", () => {
    const frozen = `${many} import { freezeContainer } from "typewire"; freezeContainer(); console.log(again() === top);`;
    expect(run(frozen)).to.equal("true");
    const observed = `import { observe } from "typewire"; let built = 0; observe(() => built++);
      await import("./dist/many.js"); console.log(built);`;
    expect(run(observed)).to.equal("40");
  });

  it("are disposed once, and built once where a constructor's getter makes a request", () => {
    const script = `import "./dist/disposable.js"; import { disposeContainer } from "typewire"; await disposeContainer();`;
    expect(run(script)).to.equal("true true\nclosed");
    expect(run(`import "./dist/getter.js";`)).to.equal("true true");
  });

  it("fail as registered ones do", () => {
    const fault = (code) =>
      run(`await import("./dist/${code}.js").catch((error) => console.log(error.code, error.path.join()));`);
    expect(Object.keys(faults).map(fault)).to.deep.equal([
      "ambiguous Named",
      "cycle Egg,Hen,Egg",
      "not-found Lacking,Date",
    ]);
  });

  for (const release of ["first-release", "second-release"]) {
    it(`are served by the runtime of the ${release}, whichever loads first`, () => {
      const old = `import { list, request } from "./${release}/v1.js";`;
      const check = `console.log(request("app/many#S39").get() === top, list("app/many#Named").get().length);`;
      for (const imports of [old + many, many + old]) expect(run(imports + check)).to.equal("true 2");
    });
  }
});
