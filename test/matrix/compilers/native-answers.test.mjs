import { expect } from "chai";
import { applyToText } from "../../../dist/transformer/emit/apply-text.js";
import { openSession } from "../../../dist/transformer/session/index.js";
import { app, projectOn, tsc, typewire } from "../../cli/command.mjs";
import { sessions } from "../../cli/sessions.mjs";
import { errorFiles } from "../../core/error-programs.mjs";
import { caseFiles, cases } from "../../support/cases.mjs";
import { createProject, readFolder, root } from "../../support/project.mjs";
import { compilers, install } from "../toolchains.mjs";

const on = (compiler, files, settings) => install(createProject(files, settings), { typescript: compilers[compiler] });

const folderAs = (name, folder) =>
  Object.fromEntries(
    Object.entries(readFolder(`${root}/${folder}`)).map(([file, text]) => [`src/${name}/${file}`, text]),
  );

/** All that analysis makes of a project, with paths from its folder. */
function analysed(project) {
  const session = openSession({ cwd: project.directory });
  try {
    const { wiring, problems } = session;
    const edits = wiring.facts.files.map(({ file }) => wiring.editsFor(file));
    const manifests = wiring.manifests({ declaration: true, outDir: "dist" });
    const json = JSON.stringify({ files: wiring.facts.files, problems, edits, manifests });
    return JSON.parse(json.replaceAll(project.directory, ""));
  } finally {
    session.close();
  }
}

function expectCasesToRun(project, folder = "dist") {
  for (const { name, expected } of cases) {
    expect(project.node([`${folder}/${name}/main.js`]), name).to.deep.equal({
      status: 0,
      stdout: expected,
      stderr: "",
    });
  }
}

describe("TypeScript 7.1", () => {
  describe("in a session", () => sessions("7.1"));

  it("gives the facts, problems, edits and manifest that 5.9 gives", () => {
    const files = {
      ...caseFiles,
      ...errorFiles,
      ...folderAs("lifetime", "test/lifetime/programs"),
      ...folderAs("movies", "samples/movie-lister/src"),
      ...folderAs("shop", "samples/shop/src"),
    };
    const [classic, native] = ["5.9", "7.1"].map((compiler) => analysed(on(compiler, files)));
    expect(classic.problems.length).to.be.above(50);
    expect(classic.edits.flat().length).to.be.above(500);
    expect(native).to.deep.equal(classic);
  });

  it("gives them without strictNullChecks too, and in JavaScript", () => {
    const script = `import { injectable } from "typewire";
      export class Clock {}
      export class Timer { /** @param {Clock} clock @param {import("./db.js").Db} [db] */ constructor(clock, db) {} }
      injectable(Clock); injectable(Timer);`;
    const settings = { compilerOptions: { strict: false, allowJs: true, types: [] }, type: "module" };
    const files = { ...caseFiles, ...app, "src/script.js": script };
    const [classic, native] = ["5.9", "7.1"].map((compiler) => analysed(on(compiler, files, settings)));
    expect(JSON.stringify(classic.edits)).to.include("app/script#Clock");
    expect(native).to.deep.equal(classic);
  });

  for (const [type, experimentalDecorators] of [
    ["module", false],
    ["commonjs", true],
  ]) {
    it(`builds the cases as ${type}, with ${experimentalDecorators ? "legacy" : "standard"} decorators`, () => {
      const project = on("7.1", caseFiles, {
        type,
        plugin: { graph: "off" },
        compilerOptions: { experimentalDecorators },
      });
      expect(typewire(project, "build")).to.deep.equal({ status: 0, stdout: "", stderr: "" });
      expectCasesToRun(project);
    });
  }

  it("keeps the meaning of code that has no semicolons, a shebang and a directive", () => {
    const main = `#!/usr/bin/env node
"use strict"
import { autowired, inject, injectable, type Autowired } from "typewire" // The last import.
declare const console: { log(...items: unknown[]): void }
export default @injectable class { constructor(readonly db: Db) {} }
@injectable export class Db { run() { console.log("run") } }
class Rows {
  count = 1
  @autowired
  *all(db?: Autowired<Db>) { yield db }
  last = 2
  @autowired ["first"](db?: Autowired<Db>) { return db }
}
const rows = new Rows()
inject<Db>().run()
if (!rows) inject<Db>().run()
console.log([...rows.all()], rows.first())`;
    const compilerOptions = { experimentalDecorators: false };
    const project = projectOn("7.1", { "src/main.ts": main }, { compilerOptions, type: "module" });
    expect(typewire(project, "build")).to.deep.equal({ status: 0, stdout: "", stderr: "" });
    expect(project.read("dist/main.js")).to.match(/^#!\/usr\/bin\/env node\n"use strict";\n/);
    expect(project.node(["dist/main.js"]).stdout).to.equal("run\n[ Db {} ] Db {}\n");
  });

  it("checks and draws a project", () => {
    const project = projectOn("7.1", app);
    expect(typewire(project, "check").stdout).to.match(/^Checked 1 injectable: no errors\.\nProved 1 request,/);
    expect(typewire(project, "graph").stdout).to.match(/Db → Sqlite {2}singleton {2}src\/sqlite\.ts:4/);
  });
});

describe("the edited text that 7.1 is given", () => {
  it("runs the cases when 5.9 emits it", () => {
    const project = on("5.9", caseFiles, { plugin: { graph: "off" } });
    const session = openSession({ cwd: project.directory });
    for (const { file } of session.wiring.facts.files) {
      const { text } = applyToText(session.textOf(file), session.wiring.editsFor(file));
      project.write({ [file.slice(project.directory.length + 1)]: text });
    }
    expect(tsc(project, "--noCheck")).to.deep.equal({ status: 0, stdout: "", stderr: "" });
    expectCasesToRun(project);
  });
});

describe("TypeScript 7.0", () => {
  it("is refused in one sentence", () => {
    expect(typewire(projectOn("7.0", app), "build")).to.deep.equal({
      status: 1,
      stdout: "",
      stderr: "error: TypeScript 7.0.2 has no API that typewire can use: install TypeScript 7.1 or later.\n",
    });
  });
});
