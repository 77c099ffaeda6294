import { expect } from "chai";
import { app, projectOn, typewire } from "./command.mjs";

/** Runs a bundle of named AMD modules. A name that the bundle does not define must be a package. */
const LOADER = `const defined = new Map();
globalThis.define = (name, needs, factory) => defined.set(name, { needs, factory });
require("./bundle.js");
function load(name) {
  const module = defined.get(name);
  if (!module) return name.startsWith("typewire") ? require(name) : assert.fail(name + " is not in the bundle");
  if (module.exports) return module.exports;
  const own = { require: load, exports: (module.exports = {}) };
  module.factory(...module.needs.map((need) => own[need] ?? load(need)));
  return module.exports;
}
load("main");`;

describe("outFile", () => {
  it("has a load import its files by the names that the bundle gives them", () => {
    const { "src/sqlite.ts": sqlite, ...others } = app;
    const files = { ...others, "src/deep/sqlite.ts": sqlite.replace("./ports", "../ports") };
    const compilerOptions = { module: "amd", moduleResolution: "node", outFile: "bundle.js", outDir: undefined };
    const project = projectOn("5.9", files, { compilerOptions });
    expect(typewire(project, "build")).to.deep.equal({ status: 0, stdout: "", stderr: "" });
    project.write({ "run.cjs": `const assert = require("node:assert");\n${LOADER}` });
    expect(project.node(["run.cjs"])).to.deep.equal({ status: 0, stdout: "sqlite\n", stderr: "" });
  });
});
