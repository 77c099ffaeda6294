// Running and testing with no build step.
import { expect } from "chai";
import { createRequire } from "node:module";
import path from "node:path";
import { root } from "../../support/project.mjs";
import { describeOnNode, itOnNode } from "../toolchains.mjs";
import { background, bin, eventually, failed, setUps, succeeded } from "../tools.mjs";
import { tool, toolbox, toolProject, unmet, withTsNode } from "../tools.mjs";

const REGISTER = ["--import", "typewire/register"];
const COMMONJS = { type: "commonjs", compilerOptions: { module: "commonjs", esModuleInterop: true } };
const CHANGES = { "src/barrel.ts": `export type { Tool } from "./two.js";`, "src/tools/saw.ts": tool("Saw") };

/** A test for any runner with globals. It leaves what it saw in a file. */
const TEST = `import { writeFileSync } from "node:fs";
  import { describeTools } from "./describe.js";
  declare const it: (name: string, body: () => void) => void;
  it("describes", () => writeFileSync("seen.txt", describeTools()));`;

for (const node of [20, 22, 24]) {
  describeOnNode(node, `typewire/register on Node ${node}`, () => {
    it("runs ES modules and CommonJS together, with stack traces that name the source line", () => {
      const project = toolProject(
        {
          ...toolbox,
          "src/tools/old.cts": tool("Old").replace(`.js";`, `.js" with { "resolution-mode": "import" };`),
          "src/size.cts": `import { inject, injectable } from "typewire";
            import { Unit } from "./unit.cjs";
            @injectable class Ruler { size = 3 * Unit.Ten; }
            export const size = inject<Ruler>().size;`,
          "src/unit.cts": "export const enum Unit { Ten = 10 }",
          "src/main.ts": `import { inject } from "typewire";
            import { describeTools } from "./describe.js";
            import { size } from "./size.cjs";
            console.log(describeTools(), size, inject<string>("x", { optional: true }));
            console.log(new Error().stack!.split("\\n")[1]);`,
        },
        { node },
      );
      const { status, stdout, stderr } = project.start([...REGISTER, "src/main.ts"]);
      expect([status, stderr]).to.deep.equal([0, ""]);
      expect(stdout).to.match(/^app\/one#Tool Hammer,Old 30 undefined\n.*src\/main\.ts:5:25\)?\n$/);
    });

    it("runs a project that is set up for a bundler, and a script outside it", () => {
      const project = toolProject(
        {
          ...toolbox,
          "scripts/show.ts": `import { describeTools } from "../src/describe";\nconsole.log(describeTools() as string);`,
        },
        { node, type: "commonjs", compilerOptions: { module: "preserve", noEmit: true } },
      );
      expect(succeeded(project.start(["--require", "typewire/register", "scripts/show.ts"]))).to.equal(
        "app/one#Tool Hammer\n",
      );
    });

    for (const type of ["module", "commonjs"]) {
      it(`runs mocha in a package of type ${type}`, () => {
        const project = toolProject({ ...toolbox, "src/a.test.ts": TEST }, { node, type });
        const mocha = path.join(root, "node_modules/mocha/bin/mocha.js");
        expect(succeeded(project.start([mocha]))).to.include("1 passing");
        expect(project.read("seen.txt")).to.equal("app/one#Tool Hammer");
        // mocha looks for a package from where it is installed, and that is not in this project.
        const register = createRequire(path.join(project.directory, "package.json")).resolve("typewire/register");
        const required = [mocha, "--no-config", "--require", register, "src/a.test.ts"];
        expect(succeeded(project.start(required))).to.include("1 passing");
      });
    }

    it("stops at a graph error, and at a file outside the tsconfig until it is given one that has it", () => {
      const project = toolProject({ ...toolbox, "src/ask.ts": unmet.text }, { node });
      expect(failed(project.start([...REGISTER, "src/main.ts"])))
        .to.match(unmet.error)
        .and.include("src/ask.ts(3,");

      project.write({
        "src/ask.ts": null,
        "test/id.ts": `import { typeKey } from "typewire";\nimport type { Tool } from "../src/one.js";\nconsole.log(typeKey<Tool>().id);`,
        "tsconfig.test.json": {
          extends: "./tsconfig.json",
          compilerOptions: { rootDir: "." },
          include: ["src", "test"],
        },
      });
      const run = (env) => project.start([...REGISTER, "test/id.ts"], env);
      expect(failed(run())).to.include("test/id.ts uses typewire but is in no TypeScript project");
      expect(succeeded(run({ TYPEWIRE_TSCONFIG: "tsconfig.test.json" }))).to.equal("app/one#Tool\n");
    });
  });
}

for (const node of [20, 24]) {
  describeOnNode(node, `Vitest on Node ${node}`, () => {
    const cached = node === 24 ? "fsModuleCache: true" : "experimental: { fsModuleCache: true }";
    const config = setUps["vitest.config.mjs"].replace("plugins:", `test: { globals: true, ${cached} }, plugins:`);
    const files = { ...toolbox, "src/a.test.ts": TEST, "seen.txt": "", "vitest.config.mjs": config };

    it("is never stale from its cache on disk", () => {
      const project = toolProject(files, { node });
      const run = () => project.start([bin(project, "vitest"), "run"]);
      succeeded(run());
      const { stderr } = project.start([bin(project, "vitest"), "run"], { TYPEWIRE_DEBUG: "1" });
      expect(stderr).to.include("validating the cache").and.not.include("analysing");
      project.write(CHANGES);
      succeeded(run());
      expect(project.read("seen.txt")).to.equal("app/two#Tool Hammer,Saw");
      project.write({ "src/ask.ts": unmet.text });
      expect(failed(run())).to.match(unmet.error);
    });

    it("runs a test again when only its wiring changes", async () => {
      const project = toolProject(files, { node });
      const vitest = background(project, [bin(project, "vitest"), "--watch"]);
      try {
        await eventually(() => vitest.printed, /Waiting for file changes/);
        project.write(CHANGES);
        await eventually(() => project.read("seen.txt"), "app/two#Tool Hammer,Saw");
      } finally {
        await vitest.stop();
      }
    });
  });
}

describe("typewire/register", () => {
  for (const compiler of ["5.9", "6.0", "7.1"]) {
    it(`runs a script outside the project, and no file with a syntax error, on TypeScript ${compiler}`, () => {
      const broken = "// é\nMath.max(1 2);";
      const files = { "src/in.ts": broken, "out.ts": broken, "fine.cts": "console.log(1 as number);" };
      const project = toolProject(files, { compiler, compilerOptions: { types: [], lib: ["es5"] } });
      expect(succeeded(project.start([...REGISTER, "fine.cts"]))).to.equal("1\n");
      for (const file of ["src/in.ts", "out.ts"]) {
        expect(failed(project.start([...REGISTER, file]))).to.include(`${file}(2,12): error TS1005`);
      }
    });
  }
});

describe("typewire/jest", () => {
  const jest = (project, ...flags) => project.start([...flags, bin(project, "jest"), "--cacheDirectory=.cache"]);
  const files = { ...toolbox, "src/a.test.ts": TEST };
  const isolated = { ...COMMONJS, compilerOptions: { ...COMMONJS.compilerOptions, isolatedModules: true } };
  const configure = (project, from, to) =>
    project.write({ "jest.config.mjs": setUps["jest.config.mjs"].replace(from, to) });

  for (const [title, options] of Object.entries({ "a whole program": COMMONJS, isolatedModules: isolated })) {
    it(`is never stale from Jest's cache, with ${title}`, () => {
      const project = toolProject(files, options);
      succeeded(jest(project));
      succeeded(jest(project.write(CHANGES)));
      expect(project.read("seen.txt")).to.equal("app/two#Tool Hammer,Saw");
      expect(failed(jest(project.write({ "src/ask.ts": unmet.text })))).to.match(unmet.error);
    });
  }

  it("runs ES modules", () => {
    const project = toolProject(files, { compilerOptions: { isolatedModules: true } });
    configure(project, /tsconfig: .*/, `useESM: true }] }, extensionsToTreatAsEsm: [".ts"],`);
    succeeded(jest(project, "--experimental-vm-modules"));
    expect(project.read("seen.txt")).to.equal("app/one#Tool Hammer");
  });

  it("hoists jest.mock above discovery, on a compiler that ts-patch has patched", () => {
    const test = `import { writeFileSync } from "node:fs";
      import { injectMultiple, loadInjectionContainer } from "typewire";
      import type { Tool } from "./barrel.js";
      declare const it: any, jest: any;
      jest.mock("./tools/saw", () => ({}));
      loadInjectionContainer("./tools");
      it("mocks", () => writeFileSync("seen.txt", injectMultiple<Tool>().map((tool) => tool.name).join()));`;
    const project = toolProject({ ...files, ...CHANGES, "src/a.test.ts": test }, isolated);
    succeeded(jest(configure(project, "tsconfig:", `compiler: "ts-patch/compiler", tsconfig:`)));
    expect(project.read("seen.txt")).to.equal("Hammer");
  });

  it("is asked for where plain ts-jest runs the plugin", () => {
    const project = configure(
      toolProject(files, COMMONJS),
      `"typewire/jest", {`,
      `"ts-jest", { compiler: "ts-patch/compiler",`,
    );
    expect(failed(jest(project))).to.include(`In Jest's "transform", name typewire/jest.`);
  });
});

describe("ts-node", () => {
  it("discovers files that nothing imports, also with --transpile-only, and stops at a graph error", () => {
    const project = withTsNode(toolProject(toolbox, COMMONJS));
    const run = (...flags) => project.start([bin(project, "ts-node"), ...flags, "src/main.ts"]);
    expect(succeeded(run())).to.equal("app/one#Tool Hammer\n");
    project.write(CHANGES);
    expect(succeeded(run("--transpile-only"))).to.equal("app/two#Tool Hammer,Saw\n");
    project.write({ "src/ask.ts": unmet.text });
    expect(failed(run("--transpile-only"))).to.match(unmet.error);
  });

  it("runs ES modules, with the plugin's entry in its short form", () => {
    const project = withTsNode(toolProject(toolbox, { plugin: { transformProgram: undefined } }));
    expect(succeeded(project.start(["--loader", "ts-node/esm", "src/main.ts"]))).to.equal("app/one#Tool Hammer\n");
  });
});

describe("a tool with no place for typewire", () => {
  it("is refused if it runs the plugin on one file", () => {
    const script = `const ts = require("ts-patch/compiler");
      const { compilerOptions: { plugins } } = require("./tsconfig.json");
      const text = require("node:fs").readFileSync("src/describe.ts", "utf8");
      ts.transpileModule(text, { fileName: "src/describe.ts", compilerOptions: { plugins } });`;
    const project = toolProject({ ...toolbox, "alone.cjs": script });
    expect(failed(project.start(["alone.cjs"]))).to.include(
      "src/describe.ts uses typewire, but it is being compiled alone",
    );
  });

  itOnNode(24, "gets an error that names the set-ups, under Node's own type stripping", () => {
    const project = toolProject(toolbox, { node: 24 });
    expect(failed(project.start(["src/describe.ts"])))
      .to.include("ran as it was written")
      .and.include("typewire/register");
  });
});
