// The quick part of the hosts' tests, through esbuild and `typewire/register`. The rest is in test/matrix.
import { expect } from "chai";
import { build } from "esbuild";
import { createRequire } from "node:module";
import { createProject } from "../support/project.mjs";

const require = createRequire(import.meta.url);
const SMALL = { type: "module", compilerOptions: { types: [], lib: ["es2022"] } };
const LOG = "declare const console: { log(...values: unknown[]): void };";

async function bundle(project, options, entry = "src/main.ts") {
  const { default: typewire } = await import("typewire/esbuild");
  const settings = { absWorkingDir: project.directory, bundle: true, format: "esm", logLevel: "silent" };
  const result = build({ ...settings, entryPoints: [entry], outfile: "out.js", plugins: [typewire(options)] });
  const { errors } = await result.catch((failure) => failure);
  return errors;
}

describe("a bundler's plugin", () => {
  it("is the same function by import and by require", async () => {
    for (const name of ["vite", "rollup", "esbuild", "webpack"]) {
      const required = require(`typewire/${name}`);
      expect(required).to.be.a("function");
      expect((await import(`typewire/${name}`)).default).to.equal(required);
    }
  });

  it("serves each file from its own project: the app's, a sibling's, or the one that imports it", async () => {
    const project = createProject(
      {
        "lib/package.json": { name: "lib", type: "module" },
        "lib/tsconfig.json": { compilerOptions: { ...SMALL.compilerOptions, module: "nodenext" } },
        "lib/clock.ts": `import { injectable } from "typewire";
          export interface Clock { now: number }
          @injectable export class Fixed implements Clock { now = 7; }`,
        "loose/read.ts": `import { inject } from "typewire";
          import type { Clock } from "../lib/clock.js";
          export const read = () => inject<Clock>().now;`,
        "src/main.ts": `import "../lib/clock.js";\nimport { read } from "../loose/read.js";\n${LOG}\nconsole.log(read());`,
      },
      { ...SMALL, compilerOptions: { ...SMALL.compilerOptions, rootDir: "." } },
    );
    expect(await bundle(project)).to.deep.equal([]);
    expect(project.node(["out.js"])).to.deep.equal({ status: 0, stdout: "7\n", stderr: "" });
  });

  it("gives each error its own place", async () => {
    const main = `import { inject } from "typewire";\n/* é */ inject<string>();\ninject<{ a: 1 }>();`;
    const errors = await bundle(createProject({ "src/main.ts": main }, SMALL));
    expect(errors.map(({ text, location }) => [/TS\d+/.exec(text)[0], location.file, location.line])).to.deep.equal([
      ["TS91104", "src/main.ts", 2],
      ["TS91103", "src/main.ts", 3],
    ]);
  });

  it("explains a wrong option, a missing tsconfig and a file of no project", async () => {
    const project = createProject(
      {
        "src/main.ts": `import { typeKey } from "typewire";\ntypeKey<Date>();`,
        "tagged.ts": `import type { Autowired } from "typewire";\n/** @autowired */ export function f(d?: Autowired<Date>) {}`,
        "typed.ts": `import type { Provider } from "typewire";\nexport const now: Provider<number> = () => 1;`,
      },
      SMALL,
    );
    const texts = async (...args) => (await bundle(project, ...args)).map(({ text }) => text.split("\n")[0]);
    expect(await texts({ grahp: "off" })).to.deep.equal([`error TS91901: typewire has no option "grahp".`]);
    expect(await texts({ tsconfig: "no.json" })).to.deep.equal([
      `There is no tsconfig file at ${project.path("no.json")}.`,
    ]);
    expect(await texts({}, "tagged.ts")).to.deep.equal([
      "error TS91903: tagged.ts uses typewire but is in no TypeScript project, so its types are not known.",
    ]);
    expect(await texts({}, "typed.ts")).to.deep.equal([]);
  });
});

describe("typewire/register", () => {
  const run = (project) => project.node(["--import", "typewire/register", "src/main.ts"]);

  it("runs a program from its sources, whatever their names, and prints warnings", () => {
    const files = {
      "src/clock.ts": `import { injectable, type Autowired } from "typewire";
        export interface Clock { now: number }
        @injectable export class Fixed implements Clock { now = 7; }
        export function unwired(clock: Autowired<Clock>) {}`,
      "src/100% c#.ts": `import { injectableValue } from "typewire";\ninjectableValue("odd", { qualifier: "name" });`,
      "src/main.ts": `import { inject, loadInjectionContainer } from "typewire";
        import type { Clock } from "./clock.js";
        ${LOG}
        loadInjectionContainer();
        console.log(inject<Clock>().now, inject<string>("name"));`,
    };
    const { status, stdout, stderr } = run(createProject(files, SMALL));
    expect([status, stdout]).to.deep.equal([0, "7 odd\n"]);
    expect(stderr.match(/src\/clock\.ts\(4,\d+\): warning TS91306/g)).to.have.length(1);
  });

  it("does not run a file with a syntax error", () => {
    const { status, stdout, stderr } = run(createProject({ "src/main.ts": `${LOG}\nconsole.log(1 2);` }, SMALL));
    expect([status, stdout]).to.deep.equal([1, ""]);
    expect(stderr).to.include("src/main.ts(2,15): error TS1005");
  });

  it("refuses an ES module that the tsconfig compiles to CommonJS", () => {
    const options = { ...SMALL, compilerOptions: { ...SMALL.compilerOptions, module: "commonjs" } };
    const { status, stderr } = run(createProject({ "src/main.ts": "export {};" }, options));
    expect(status).to.equal(1);
    expect(stderr).to.include("src/main.ts is an ES module, but").and.include(`Set "module" to "nodenext".`);
  });
});
