import { expect } from "chai";
import fc from "fast-check";
import { caseFiles } from "../support/cases.mjs";
import { createProject } from "../support/project.mjs";

/** Cuts a stretch out of a source, as half-finished typing does. */
const damage = fc.record({ at: fc.double({ min: 0, max: 1, noNaN: true }), length: fc.integer({ min: 1, max: 40 }) });

describe("a program with syntax and type errors", () => {
  it("never crashes the plugin", () => {
    const mains = Object.entries(caseFiles).filter(([name]) => name.endsWith("main.ts"));
    const files = { ...caseFiles };
    fc.sample(fc.array(damage, { minLength: 12, maxLength: 12 }), { seed: 2, numRuns: 5 }).forEach((cuts, round) => {
      for (const [name, whole] of mains) {
        const imports = whole.indexOf("\n\n");
        files[name.replace("main", `damaged${round}`)] = cuts.reduce((text, { at, length }, index) => {
          const start = imports + Math.floor(((at + index * 0.083) % 1) * (text.length - imports));
          return text.slice(0, start) + text.slice(start + length);
        }, whole);
      }
    });
    const problems = createProject(files).compile({ write: () => {} });
    expect(problems.filter((problem) => problem.code === 91999)).to.deep.equal([]);
    expect(problems.filter((problem) => problem.code < 2000).length).to.be.above(100);
    expect(problems.filter((problem) => problem.code > 90000).length).to.be.above(10);
  });
});
