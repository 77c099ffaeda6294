// The tests of test/keys on the other compilers.
import { expect } from "chai";
import { projectOn, typewire } from "../../cli/command.mjs";
import { expected, files } from "../../keys/filing.mjs";
import { holdToTheChecker } from "../../keys/spellings.mjs";
import { testInstalls } from "../../packages/installs.mjs";

for (const version of ["4.9", "6.0", "7.1"]) {
  describe(`keys on ${version}`, () => {
    const run = (sources) => {
      const project = projectOn(version, sources, { compilerOptions: { lib: ["es2022", "dom"] } });
      const { status, stdout, stderr } = typewire(project, "build");
      expect(status, stdout + stderr).to.equal(0);
      return project.node(["dist/main.js"]).stdout;
    };

    it("meet exactly where the checker takes two spellings for one type", () => {
      holdToTheChecker((text) => run({ "src/main.ts": text }), {
        seed: 7,
        numRuns: version === "7.1" ? 2 : 1,
        size: 20,
      });
    });

    it("find what is filed under computed bases, aliases and the declared types of values", () => {
      expect(run(files).trimEnd().split("\n")).to.deep.equal(expected);
    });
  });
}

testInstalls("7.1");
