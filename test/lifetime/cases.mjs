// Turns the `test("...", ...)` calls of compiled programs into mocha tests.
import path from "node:path";
import { expect } from "chai";
import { createProject, readFolder } from "../support/project.mjs";

/** A function that gives the project made of the programs in `folder`. The first call compiles it. */
export function compiledOnce(folder, options) {
  const sources = {
    ...readFolder(folder),
    "case.ts": readFolder(path.join(import.meta.dirname, "programs"))["case.ts"],
  };
  const files = Object.fromEntries(Object.entries(sources).map(([name, text]) => [`src/${name}`, text]));
  let project;
  let problems;
  const get = () => {
    project ??= createProject(files, options);
    problems ??= project.compile();
    expect(problems).to.deep.equal([]);
    return project;
  };
  return Object.assign(get, { sources });
}

/** Runs one program in a process of its own, and reports each of its cases. */
export function describeProgram(title, name, project, flags = []) {
  describe(title, () => {
    let results;
    before(() => {
      const { status, stdout, stderr } = project().node([...flags, `dist/${name}.js`]);
      expect({ status, stderr }).to.deep.equal({ status: 0, stderr: "" });
      results = JSON.parse(stdout);
    });
    const names = [...project.sources[`${name}.ts`].matchAll(/^test\("(.*?)",/gm)].map((match) => match[1]);
    it("runs each of its cases", () => expect(Object.keys(results)).to.deep.equal(names).and.not.be.empty);
    for (const test of names) it(test, () => expect(results[test], results[test]).to.equal("passed"));
  });
}
