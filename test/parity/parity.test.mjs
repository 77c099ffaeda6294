// Each .ts file here shows, item by item, what users of one Python library rely on. They compile as one project, with
// the graph check on, and each runs in a process of its own.
import { expect } from "chai";
import { createProject, readFolder } from "../support/project.mjs";

const sources = Object.entries(readFolder(import.meta.dirname)).filter(([name]) => !name.endsWith(".mjs"));

describe("parity with the Python libraries", () => {
  let project;

  before(() => {
    const files = Object.fromEntries(sources.map(([name, text]) => [`src/${name}`, text]));
    project = createProject(files, { type: "module", plugin: { graph: "error" } });
    expect(project.compile()).to.deep.equal([]);
  });

  for (const [name, text] of sources.filter(([name]) => !name.includes("/"))) {
    const library = name.replace(/\.ts$/, "");
    it(library, () => {
      const { status, stdout, stderr } = project.node(["--test-reporter=tap", `dist/${library}.js`]);
      expect(status, stdout + stderr).to.equal(0);
      expect(stdout).to.include(`# pass ${text.match(/^ *it\(/gm).length}\n`);
    });
  }
});
