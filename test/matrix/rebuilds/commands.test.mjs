// The real commands, each run in a process of its own, with real file watchers.
import { spawn } from "node:child_process";
import path from "node:path";
import { expect } from "chai";
import { cleanBuild } from "../../rebuilds/builders.mjs";
import { outputOf } from "../../rebuilds/compare.mjs";
import { applyEdit, difference, filesOf, START } from "../../rebuilds/edits.mjs";
import { Project, root, scratchFolder } from "../../support/project.mjs";
import { compilers, itOnNode, matrixPackage, nodeOf } from "../toolchains.mjs";

const tspc3 = path.join(root, "node_modules/ts-patch/bin/tspc.js");
const OPTIONS = { declaration: true, incremental: true };
const STEPS = [
  [
    ["addService", 6, { folder: "unloaded", route: "picked", derived: true }],
    ["repointBarrel", "D"],
    ["moveType", "B", "east"],
  ],
  // No source has to be emitted again, but the manifest has.
  [["deleteService", 6]],
  [
    ["renameService", 1, "services/deep", "z"],
    ["changeConstructor", ["A", "D"]],
    ["changeBases", "D", ["C"]],
  ],
];

/** The changes of each step, the first of which is the whole project. */
function changes(options) {
  const states = STEPS.reduce(
    (all, edits) => [...all, edits.reduce(applyEdit, all.at(-1))],
    [{ ...START, graph: "off" }],
  );
  return states.map((state, at) => difference(at ? filesOf(states[at - 1], options) : {}, filesOf(state, options)));
}

function expectFresh(project) {
  const { output } = cleanBuild(project);
  expect(output).to.have.property("dist/typewire.json");
  expect(outputOf(project, Object.keys(output))).to.deep.equal(output);
}

describe("output equals a clean build after each run of", () => {
  const on6 = (project) => {
    const env = { TSP_COMPILER_TS_PATH: compilers["6.0"], TSP_CACHE_DIR: project.path(".cache") };
    return project.node([matrixPackage("ts-patch-4/bin/tspc.js"), "-b"], { node: nodeOf(24), env });
  };
  const commands = {
    "tspc --incremental": (project) => project.tspc(),
    "tspc -b": (project) => project.tspc("-b"),
    "tspc -b on TypeScript 6.0": on6,
  };
  for (const [title, command] of Object.entries(commands)) {
    itOnNode(command === on6 ? 24 : 20, title, () => {
      const project = new Project(scratchFolder());
      for (const change of changes(OPTIONS)) {
        expect(command(project.write(change))).to.deep.equal({ status: 0, stdout: "", stderr: "" });
        expectFresh(project);
      }
    });
  }

  for (const flags of [["--watch"], ["-b", "--watch"]]) {
    it(`tspc ${flags.join(" ")}`, async () => {
      const [first, ...rest] = changes({ declaration: true });
      const project = new Project(scratchFolder()).write(first);
      const watcher = spawn(process.execPath, [tspc3, ...flags, "--preserveWatchOutput"], { cwd: project.directory });
      let printed = "";
      watcher.stdout.on("data", (text) => (printed += text));
      // The files of one step may be noticed in several rounds, so the output is compared until it is right.
      const settled = async () => {
        const { output } = cleanBuild(project);
        const fresh = () =>
          Object.entries(outputOf(project, Object.keys(output))).every(([name, text]) => text === output[name]);
        const idle = () => /Found 0 errors\. Watching for file changes\.\s*$/.test(printed);
        for (let waited = 0; waited < 600 && !(idle() && fresh()); waited++)
          await new Promise((go) => setTimeout(go, 100));
        expectFresh(project);
      };
      try {
        await settled();
        for (const change of rest) {
          project.write(change);
          await settled();
        }
      } finally {
        watcher.kill();
      }
    });
  }
});
