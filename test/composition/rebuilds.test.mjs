// Whether a type meets a constraint depends on files that the asking file does not import.
import { expect } from "chai";
import ts from "typescript";
import { classicCompiler } from "../../dist/transformer/compiler/classic/index.js";
import { AnalysisCache, wire } from "../../dist/transformer/pipeline.js";
import { createProject } from "../support/project.mjs";

const repo = (member) => `import { injectable } from "typewire";
  import type { Repo } from "./contracts.js";
  type Entity = { ${member}: string };
  @injectable class SqlRepo<T extends Entity> implements Repo<T> { rows: T[] = [] }`;
const contracts = (member) => `export interface Repo<T> { rows: T[] } export interface User { ${member}: string }`;
const main = `import { inject, loadInjectionContainer } from "typewire";
  import type { Repo, User } from "./contracts.js";
  loadInjectionContainer();
  inject<Repo<User>>();`;

describe("a constraint in a watched project", () => {
  it("is tested again when either side of it changes", () => {
    const files = { "src/main.ts": main, "src/repo.ts": repo("id"), "src/contracts.ts": contracts("id") };
    const project = createProject(files, { compilerOptions: { types: [], lib: ["es2020"] } });
    const cache = new AnalysisCache();
    const step = (changes) => {
      project.write(changes);
      const { options, fileNames } = ts.getParsedCommandLineOfConfigFile(project.path("tsconfig.json"), {}, ts.sys);
      const { problems, editsFor } = wire(classicCompiler(ts, ts.createProgram(fileNames, options)), {}, {}, cache);
      const edits = JSON.stringify(editsFor(fileNames.find((name) => name.endsWith("main.ts"))));
      return { codes: problems.map(({ code }) => code), told: edits.includes(".unmet(") };
    };
    const [met, unmet] = [
      { codes: [], told: false },
      { codes: [91001], told: true },
    ];
    expect(step({})).to.deep.equal(met);
    expect(step({ "src/contracts.ts": contracts("key") })).to.deep.equal(unmet);
    expect(step({ "src/repo.ts": repo("key") })).to.deep.equal(met);
    expect(step({ "src/repo.ts": repo("id") })).to.deep.equal(unmet);
  });
});
