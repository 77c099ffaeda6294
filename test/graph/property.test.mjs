// The check against the runtime, on generated programs. They are compiled together, as the programs of one project.
// GRAPH_SEED and GRAPH_PROGRAMS try other programs, or more.
import { expect } from "chai";
import fc from "fast-check";
import { createProject } from "../support/project.mjs";
import * as composed from "./composition/generated.mjs";
import { driver, programs, sources } from "./generated.mjs";

const seed = Number(process.env.GRAPH_SEED ?? 5);
const count = Number(process.env.GRAPH_PROGRAMS ?? 100);

/** The run-time error that each compile error foretells. */
const FORETOLD = {
  91001: "not-found",
  91002: "ambiguous",
  91003: "cycle",
  91004: "captive",
  91005: "async",
  91006: "not-found",
};

function trials(arbitrary, filesOf = sources) {
  const samples = fc.sample(arbitrary, { seed, numRuns: count, unbiased: true });
  const all = samples.map((program, index) => ({ name: `p${index}`, files: filesOf(`p${index}`, program) }));
  const project = createProject(Object.assign({ "src/driver.ts": driver }, ...all.map(({ files }) => files)));
  const problems = project.compile({ write() {} });
  expect(problems.filter(({ code }) => !FORETOLD[code]).slice(0, 5)).to.deep.equal([]);
  const { stdout, stderr } = project.node(["dist/driver.js", ...all.map(({ name }) => name)]);
  expect(stderr).to.equal("");
  const failures = JSON.parse(stdout);
  return all.map(({ name, files }) => {
    const errors = problems.filter(({ file }) => file.startsWith(`src/${name}/`));
    const listing = Object.entries(files).map(
      ([file, text]) => `// ${file}\n${text.replace(/^import .* from .*\n?/gm, "")}`,
    );
    const story = [`seed ${seed}`, ...listing, ...errors.map(({ text }) => text), `run: ${failures[name]}`].join("\n");
    return { codes: errors.map(({ code }) => code), failures: failures[name], story };
  });
}

describe("the graph check on generated programs", () => {
  it("fails exactly when a request fails at run time, if declarations are literal and at top level", () => {
    const all = trials(programs(false));
    for (const { codes, failures, story } of all) {
      expect(codes.length > 0, story).to.equal(failures.length > 0);
      // An instance that another mistake kept from being built is still async, so that code may come unforetold.
      const expected = failures.filter((code) => code !== "async");
      expect(
        codes.map((code) => FORETOLD[code]),
        story,
      ).to.include.members(expected);
    }
    expect(all.filter(({ codes }) => !codes.length).length).to.be.within(count / 4, (count * 3) / 4);
    expect([...new Set(all.flatMap(({ codes }) => codes.map(String)))]).to.have.members(Object.keys(FORETOLD));
  });

  it("does so for generics, wrappers, aliases and maps too", () => {
    const all = trials(composed.programs, composed.sources);
    for (const { codes, failures, story } of all) {
      expect(codes.length > 0, story).to.equal(failures.length > 0);
      expect(
        codes.map((code) => FORETOLD[code]),
        story,
      ).to.include.members(failures);
    }
    expect(all.filter(({ codes }) => !codes.length).length).to.be.within(count / 10, (count * 9) / 10);
    expect(all.flatMap(({ codes }) => codes)).to.include.members([91001, 91002, 91003, 91004]);
  });

  it("never rejects a program that works, if they are not", () => {
    const all = trials(programs(true));
    const working = all.filter(({ failures }) => !failures.length);
    for (const { codes, story } of working) expect(codes, story).to.deep.equal([]);
    expect(working.length).to.be.above(count / 4);
    expect(all.filter(({ codes }) => codes.length).length).to.be.above(count / 20);
  });
});
