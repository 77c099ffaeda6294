import { expect } from "chai";
import { Project, scratchFolder } from "../support/project.mjs";
import { sampleFiles, shopOutput } from "../support/samples.mjs";

describe("samples/shop", () => {
  it("builds with tspc and runs", () => {
    const project = new Project(scratchFolder()).write(sampleFiles("shop"));
    expect(project.tspc()).to.deep.equal({ status: 0, stdout: "", stderr: "" });
    expect(project.node(["dist/main.js"])).to.deep.equal({ status: 0, stdout: shopOutput, stderr: "" });
  });
});
