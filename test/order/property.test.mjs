// ORDER_PROGRAMS=1000 runs that many programs, from the seed ORDER_SEED on, and prints the tally.
import path from "node:path";
import { expect } from "chai";
import { createProject } from "../support/project.mjs";
import {
  awaitsWhereProgramsDiffer,
  expectedOutput,
  generate,
  programsDiffer,
  someOrderWorks,
  sourcesOf,
} from "./generated.mjs";

const COUNT = Number(process.env.ORDER_PROGRAMS ?? 60);
const FIRST = Number(process.env.ORDER_SEED ?? 1);
const PER_BUILD = 250;
const RUNNER = path.join(import.meta.dirname, "run-entries.mjs");
const ORDER_CODES = [91012, 91013];

/** Builds programs side by side in one project, and holds each to the model. */
function check(programs, type, tally, faults) {
  const project = createProject(Object.assign({}, ...programs.map(sourcesOf)), {
    type,
    plugin: { graph: "strict" },
    compilerOptions: { noCheck: true },
  });
  const errors = project.compile({ write() {} });
  expect(errors.filter(({ file }) => !file?.startsWith("src/p"))).to.deep.equal([]);
  const runs = [];
  for (const program of programs) {
    const own = errors.filter(({ file }) => file.startsWith(`src/${program.tag}/`));
    const fault = (text) => faults.push(`${program.tag} (${type}): ${text}`);
    const feasible = (entry) => someOrderWorks(program, entry);
    // The build answers for no test, so one that no order serves is not run.
    const served = (entry) => feasible(entry) && !(entry.alone && programsDiffer(program));
    const entries = program.entries.filter((entry) => !entry.path.endsWith(".test") || served(entry));
    if (own.length) {
      tally.refused++;
      const printed = own.map(({ file, line, code, text }) => `${file}:${line} TS${code} ${text}`).join("\n");
      const mustBuild =
        entries.every(feasible) && !(awaitsWhereProgramsDiffer(program) && printed.includes("awaits at its top level"));
      if (mustBuild) fault(`some order works, but\n${printed}`);
      else if (own.some(({ code }) => !ORDER_CODES.includes(code))) fault(`refused for another reason\n${printed}`);
      continue;
    }
    tally.built++;
    for (const entry of entries) {
      for (const fakes of program.hasFakes && !entry.alone ? [false, true] : [false])
        runs.push({ tag: program.tag, entry: entry.path, fakes, expected: expectedOutput(program, entry, fakes) });
    }
  }
  const { stdout, stderr } = project.write({ "runs.json": runs }).node([RUNNER], { timeout: 0 });
  expect(stderr).to.equal("");
  const outputs = JSON.parse(stdout);
  runs.forEach(({ tag, entry, fakes, expected }, at) => {
    if (outputs[at] !== expected)
      faults.push(`${tag} (${type}): ${entry}${fakes ? " with fakes" : ""} printed\n${outputs[at]}for\n${expected}`);
  });
  tally.runs += runs.length;
}

describe("generated programs that ask while their modules are evaluated", () => {
  it("print what the finished container gives, or do not build where no order works", function () {
    this.timeout(Math.max(120_000, COUNT * 3000));
    const tally = { built: 0, refused: 0, runs: 0 };
    const faults = [];
    for (let start = 0; start < COUNT; start += PER_BUILD) {
      const seeds = Array.from({ length: Math.min(PER_BUILD, COUNT - start) }, (_, at) => FIRST + start + at);
      for (const [parity, type] of ["module", "commonjs"].entries()) {
        const programs = seeds.filter((seed) => seed % 2 === parity).map((seed) => generate(seed, type === "module"));
        if (programs.length) check(programs, type, tally, faults);
      }
      if (process.env.ORDER_PROGRAMS) console.log({ ...tally, faults: faults.length });
    }
    expect(faults.length, faults.slice(0, 8).join("\n\n")).to.equal(0);
    if (COUNT >= 32) expect(tally.built).to.be.above(COUNT / 2);
  });
});
