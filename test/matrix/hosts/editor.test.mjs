// The language-service plugin, in a real tsserver.
import { expect } from "chai";
import { spawn } from "node:child_process";
import path from "node:path";
import readline from "node:readline";
import { setUps, tool, toolbox, toolProject } from "../tools.mjs";

function startServer(project) {
  // An editor that uses the project's TypeScript probes the project. Here that package is a link to elsewhere.
  const flags = ["--disableAutomaticTypingAcquisition", "--pluginProbeLocations", project.directory];
  const child = spawn(process.execPath, [project.path("node_modules/typescript/lib/tsserver.js"), ...flags]);
  const waiting = [];
  readline.createInterface({ input: child.stdout }).on("line", (line) => {
    const message = line.startsWith("{") && JSON.parse(line);
    if (message.type === "response") waiting[message.request_seq](message);
  });
  return {
    stop: () => child.kill(),
    async ask(command, args) {
      const { success, message, body } = await new Promise((resolve) => {
        const seq = waiting.push(resolve) - 1;
        child.stdin.write(`${JSON.stringify({ seq, type: "request", command, arguments: args })}\n`);
      });
      expect(success, message).to.equal(true);
      return body;
    },
  };
}

const MAIN = `import * as di from "typewire";
import { inject, injectable, injectMultiple, loadInjectionContainer, type Autowired } from "typewire";
import type { Tool } from "./barrel.js";
loadInjectionContainer();
const options = () => ({ lazy: false });
inject<Tool>().name.trim();
injectMultiple<Tool>(options());
di.inject<Tool>("saw");
@injectable class Bench { constructor(readonly held: Tool) {} }
/** @autowired */ function use(wired?: Autowired<Tool>) {}
`;

const COMPOSED = `${MAIN}interface Box<T> { item?: T }
@injectable class Crate<T> implements Box<T> { item?: T }
@injectable({ wraps: true }) class Taped<T> implements Box<T> { item?: T; constructor(bare: Box<T>) {} }
@injectable class Van { constructor({ cargo, spare }: { cargo: Box<Tool>; spare: Tool }) {} }
`;

for (const compiler of ["5.9", "6.0"]) {
  describe(`the editor plugin in tsserver ${compiler}`, () => {
    let project, server, file;
    const type = (text, name = "src/main.ts") =>
      server.ask("updateOpen", { openFiles: [{ file: project.path(name), fileContent: text }] });
    const problems = async () =>
      (await server.ask("semanticDiagnosticsSync", { file })).map(
        ({ start, category, code, text }) => `${start.line}:${start.offset} ${category} ${code} ${text.split("\n")[0]}`,
      );

    /** The files and lines that the word at the start of `text` leads to. */
    async function definitionsOf(text, command = "definitionAndBoundSpan", source = MAIN) {
      const before = source.slice(0, source.indexOf(text)).split("\n");
      const body = await server.ask(command, { file, line: before.length, offset: before.at(-1).length + 2 });
      return (body.definitions ?? body).map((item) => `${path.basename(item.file)}:${item.start.line}`);
    }

    before(() => {
      project = toolProject(
        {
          ...toolbox,
          "src/main.ts": MAIN,
          "src/tools/hammer.ts": tool("Hammer").replace("@injectable", "@injectable({ primary: true })"),
          "src/tools/saw.ts": tool("Saw").replace("@injectable", `@injectable({ qualifier: "saw" })`),
        },
        { compiler, compilerOptions: JSON.parse(setUps["tsconfig.plugins.json"]).compilerOptions },
      );
      file = project.path("src/main.ts");
      server = startServer(project);
    });
    beforeEach(() => type(MAIN));
    after(() => server.stop());

    it("shows wiring errors and warnings in unsaved text, beside the compiler's own", async () => {
      expect(await problems()).to.deep.equal([]);
      await type(`${MAIN}interface Absent { a: 1 }\ninject<Absent>();\nconst n: number = "";\n`);
      expect(await problems()).to.deep.equal([
        "13:7 error 2322 Type 'string' is not assignable to type 'number'.",
        "12:1 error 91001 Nothing provides Absent.",
      ]);
      await type(MAIN.replace("/** @autowired */ ", ""));
      expect(await problems()).to.deep.equal([
        "10:14 warning 91306 Parameter wired is marked for autowiring, but nothing wires it.",
      ]);
    });

    it("follows an edit in another file", async () => {
      await type(tool("Hammer"), "src/tools/hammer.ts");
      const found = await problems();
      await type(project.read("src/tools/hammer.ts"), "src/tools/hammer.ts");
      expect(found.join("\n")).to.match(/^6:1 error 91002 /m);
      expect(await problems()).to.deep.equal([]);
    });

    it("answers at each stage of typing a request", async () => {
      const line = "@injectable({ when: }) class X implements Tool { constructor(a: Autowired<Tool, {";
      for (let length = 1; length < line.length; length += 7) {
        await type(MAIN + line.slice(0, length));
        expect((await problems()).join()).to.not.include("91999");
      }
    });

    it("goes from a request to the injectables that it gets", async () => {
      expect(await definitionsOf("inject<Tool>()")).to.deep.equal(["hammer.ts:5"]);
      expect(await definitionsOf("inject<Tool>()", "definition")).to.deep.equal(["hammer.ts:5"]);
      expect(await definitionsOf("injectMultiple<Tool>")).to.deep.equal(["hammer.ts:5", "saw.ts:5"]);
      expect(await definitionsOf(`inject<Tool>("saw")`)).to.deep.equal(["saw.ts:5"]);
      expect(await definitionsOf("held")).to.deep.equal(["hammer.ts:5"]);
      expect(await definitionsOf("wired?")).to.deep.equal(["hammer.ts:5"]);
    });

    it("goes to a generic injectable and its wrapper, from a wrapper to what it wraps, and from each member", async () => {
      await type(COMPOSED);
      const from = (text) => definitionsOf(text, "definition", COMPOSED);
      expect(await problems()).to.deep.equal([]);
      expect(await from("cargo,")).to.deep.equal(["main.ts:12", "main.ts:13"]);
      expect(await from("bare:")).to.deep.equal(["main.ts:12"]);
      expect(await from("spare }")).to.deep.equal(["hammer.ts:5"]);
      expect(await from("spare:")).to.deep.equal(["hammer.ts:5"]);
    });

    it("leaves the definitions of types, arguments and members alone", async () => {
      expect(await definitionsOf("Tool>()")).to.deep.equal(["one.ts:1"]);
      expect(await definitionsOf("options())")).to.deep.equal(["main.ts:5"]);
      expect((await definitionsOf("trim"))[0]).to.match(/^lib\.es5/);
    });
  });
}
