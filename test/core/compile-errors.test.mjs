import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { codes } from "../../dist/transformer/model/problems.js";
import { expectMarkedErrors } from "../support/marked-errors.mjs";
import { createProject, root } from "../support/project.mjs";
import { errorFiles as files, programs } from "./error-programs.mjs";

describe("compile errors", () => {
  let problems;

  before(() => {
    problems = createProject(files, { plugin: { graph: "off" } }).compile();
  });

  Object.keys(programs).forEach((title, at) => {
    it(`reports ${title}`, () => {
      const file = `src/p${at}.ts`;
      expectMarkedErrors(
        { [file]: files[file] },
        problems.filter((problem) => problem.file === file),
      );
    });
  });

  it("gives each a place and a fix", () => {
    for (const { file, code, text } of problems.filter((problem) => problem.code > 90000)) {
      expect(file, text).to.be.a("string");
      expect(text.split("\n  ").length, `TS${code}`).to.be.above(1);
    }
  });

  it("refuses a script that is no module", () => {
    const script = `/** @autowired */ function f(db?: import("typewire").Autowired<Date>) {} //! 91208 export {}`;
    const compilerOptions = { module: "esnext", moduleResolution: "bundler" };
    expectMarkedErrors({ "src/a.ts": script }, createProject({ "src/a.ts": script }, { compilerOptions }).compile());
  });

  it("has an entry in docs/errors.md for each code", () => {
    const page = fs.readFileSync(path.join(root, "docs/errors.md"), "utf8");
    const documented = [...page.matchAll(/^\| TS(\d+) /gm)].map(([, code]) => Number(code));
    expect(documented).to.deep.equal(Object.values(codes));
  });
});
