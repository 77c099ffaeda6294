// Runs each released runtime beside today's. Each case has a thread, and so a registry, of its own.
import { once } from "node:events";
import path from "node:path";
import { Worker } from "node:worker_threads";
import { expect } from "chai";
import { createProject, readFolder } from "../support/project.mjs";
import { released, runtimeOf, under } from "./releases.mjs";

const RELEASES = ["first-release", "second-release"];
const sources = readFolder(path.join(import.meta.dirname, "two-copies"));

// The folder of each copy's program is named for its release, and today's is dist.
const runner = `
import { workerData } from "node:worker_threads";
const { name, loaded, first, second, composes } = workerData;
const copies = {};
for (const copy of loaded) copies[copy] = await import("./" + copy + "/cases.js");
if (composes) await (await import("./" + first + "/composed.js")).cases[name](copies[second]);
else await copies[second].cases[name].second(await copies[first].cases[name].first());
`;

describe("today's runtime beside a released one", () => {
  let project;
  before(() => {
    const files = { ...under("src", sources), "run.js": runner };
    for (const release of RELEASES) {
      Object.assign(files, under(release, released(release, "program")), runtimeOf(release, release));
    }
    project = createProject(files, { type: "module", plugin: { graph: "off" } });
    expect(project.compile()).to.deep.equal([]);
  });

  async function inBothOrders(workerData) {
    const copies = [workerData.first, workerData.second];
    for (const loaded of [copies, copies.toReversed()]) {
      const worker = new Worker(project.path("run.js"), { workerData: { ...workerData, loaded } });
      expect(await once(worker, "exit")).to.deep.equal([0]);
    }
  }

  for (const release of RELEASES) {
    describe(release, () => {
      const [fromOld, fromNew] = [
        { first: release, second: "dist" },
        { first: "dist", second: release },
      ];
      for (const [, name] of sources["cases.ts"].matchAll(/^ {2}"(.*)": halves/gm)) {
        it(`serves the other's: ${name}`, () => inBothOrders({ name, ...fromOld }));
        it(`is served by the other: ${name}`, () => inBothOrders({ name, ...fromNew }));
      }

      for (const [, name] of sources["composed.ts"].matchAll(/^ {2}"(.*)": /gm)) {
        it(`the other serves what today's composes: ${name}`, () => inBothOrders({ name, ...fromNew, composes: true }));
        // The first release has no generics, wrappers or aliases.
        if (release === "first-release") continue;
        it(`serves what the other composes: ${name}`, () => inBothOrders({ name, ...fromOld, composes: true }));
      }
    });
  }
});
