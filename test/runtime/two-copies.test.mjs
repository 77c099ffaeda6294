// Runs the first release's runtime beside today's. Each case has a thread, and so a registry, of its own.
import { once } from "node:events";
import path from "node:path";
import { Worker } from "node:worker_threads";
import { expect } from "chai";
import { createProject, readFolder, root } from "../support/project.mjs";

const sources = readFolder(path.join(import.meta.dirname, "two-copies"));
const released = (name) => readFolder(path.join(root, "test/fixtures/first-release", name));
const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));

const runner = `
import { workerData } from "node:worker_threads";
const { name, loaded, first, second } = workerData;
const copies = {};
for (const copy of loaded) copies[copy] = await import(copy === "old" ? "./old/cases.js" : "./dist/cases.js");
if (first) await copies[second].cases[name].second(await copies[first].cases[name].first());
else await (await import("./dist/composed.js")).cases[name](copies.old);
`;

describe("today's runtime beside the first release's", () => {
  let project;
  before(() => {
    const files = {
      ...under("src", sources),
      ...under("old", released("program")),
      ...under("old/node_modules/typewire", released("typewire")),
      "run.js": runner,
    };
    project = createProject(files, { type: "module", plugin: { graph: "off" } });
    expect(project.compile()).to.deep.equal([]);
  });

  async function inBothOrders(workerData) {
    for (const loaded of [
      ["old", "new"],
      ["new", "old"],
    ]) {
      const worker = new Worker(project.path("run.js"), { workerData: { ...workerData, loaded } });
      expect(await once(worker, "exit")).to.deep.equal([0]);
    }
  }

  for (const [, name] of sources["cases.ts"].matchAll(/^ {2}"(.*)": halves/gm)) {
    it(`serves the other's: ${name}`, () => inBothOrders({ name, first: "old", second: "new" }));
    it(`is served by the other: ${name}`, () => inBothOrders({ name, first: "new", second: "old" }));
  }

  for (const [, name] of sources["composed.ts"].matchAll(/^ {2}"(.*)": /gm)) {
    it(`the other serves what it cannot declare: ${name}`, () => inBothOrders({ name }));
  }
});
