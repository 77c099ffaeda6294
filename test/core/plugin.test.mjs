import { expect } from "chai";
import ts from "typescript";
import plugin from "../../dist/transformer/index.js";
import { createProject } from "../support/project.mjs";

const good = `import { inject, injectableValue } from "typewire";
injectableValue(new Date(0));
console.log(inject<Date>().getTime());`;

const bad = `import { inject, type Autowired } from "typewire";
inject<string>();
const wrong: number = "text";
inject<{ a: 1 }>();
export function unwired(date: Autowired<Date>) {}`;

const headlines = (stdout) => stdout.match(/^\S.*?TS\d+/gm);

describe("the plugin under tspc", () => {
  for (const transformProgram of [true, undefined]) {
    describe(transformProgram ? "with transformProgram" : "without transformProgram", () => {
      it("builds a program, and a warning does not fail it", () => {
        const unwired = `\nexport function f(date: import("typewire").Autowired<Date>) {}`;
        const project = createProject({ "src/main.ts": good + unwired }, { plugin: { transformProgram } });
        expect(project.tspc()).to.deep.equal({
          status: 0,
          stdout:
            "src/main.ts(4,19): warning TS91306: Parameter date is marked for autowiring, but nothing wires it.\n" +
            "  Add @autowired to its method or class, or /** @autowired */ to its function.\n",
          stderr: "",
        });
        expect(project.node(["dist/main.js"]).stdout).to.equal("0\n");
      });

      it("reports every error once, beside the compiler's own, and fails", () => {
        const { status, stdout } = createProject({ "src/main.ts": bad }, { plugin: { transformProgram } }).tspc();
        expect(status).to.be.above(0);
        expect(headlines(stdout)).to.have.members([
          "src/main.ts(2,1): error TS91104",
          "src/main.ts(3,7): error TS2322",
          "src/main.ts(4,1): error TS91103",
          "src/main.ts(5,25): warning TS91306",
        ]);
      });
    });
  }

  it("warns that an incremental build without transformProgram can go stale", () => {
    const options = { plugin: { transformProgram: undefined }, compilerOptions: { incremental: true } };
    const { status, stdout } = createProject({ "src/main.ts": good, "src/other.ts": good }, options).tspc();
    expect([status, headlines(stdout)]).to.deep.equal([0, ["warning TS91902"]]);
  });
});

describe("the plugin among other entries", () => {
  const source = { transform: "typewire/transformer" };
  const program = { ...source, transformProgram: true };
  const other = { transform: "./other.cjs", transformProgram: true };
  const files = {
    "src/main.ts": `${good}\nexport function f(date: import("typewire").Autowired<Date>) {}`,
    "other.cjs": `module.exports = (program, host, config, { ts }) =>
      ts.createProgram(program.getRootFileNames(), program.getCompilerOptions(), host, program);`,
  };
  const lists = {
    "after another program transformer": [other, program],
    "in both forms, before another program transformer": [source, program, other],
    "twice without transformProgram": [source, { ...source, graph: "warn" }],
  };
  for (const [title, plugins] of Object.entries(lists)) {
    it(`edits and reports once when it is listed ${title}`, () => {
      const project = createProject(files, { compilerOptions: { plugins } });
      const { status, stdout } = project.tspc();
      expect([status, headlines(stdout)]).to.deep.equal([0, ["src/main.ts(4,19): warning TS91306"]]);
      expect(project.node(["dist/main.js"])).to.deep.equal({ status: 0, stdout: "0\n", stderr: "" });
    });
  }
});

describe("the plugin's options", () => {
  it("are checked", () => {
    const plugin = { graph: "loud", Graph: "off", verbose: true, after: true };
    const problems = createProject({ "src/main.ts": good }, { plugin }).compile();
    expect(problems.map(({ code, text }) => `${code} ${text}`)).to.have.members([
      '91901 The typewire option "graph" is "loud".\n  Use "strict", "error", "warn" or "off".',
      '91901 typewire has no option "Graph".\n  Write "graph".',
      '91901 typewire has no option "verbose".\n  Its only option is "graph".',
      '91901 typewire must run before TypeScript\'s own transformers.\n  Remove "after" from its entry.',
    ]);
  });
});

describe("an unsupported compiler", () => {
  it("gets one plain sentence", () => {
    const program = ts.createProgram([], {});
    const start = (version) => () => plugin(program, {}, { ts: { version } });
    expect(start("4.8.4")).to.throw(/^typewire needs TypeScript 4.9 or later, and this is 4.8.4.$/);
    expect(start("7.1.2")).to.throw(/^TypeScript 7.1.2 takes no transformers: build with `typewire build`.$/);
  });
});
