import fs from "node:fs";
import { expect } from "chai";
import { copyOfWorkspace, WORKSPACE_OUTPUT } from "../packages/workspace.mjs";

describe("the workspace sample", () => {
  it("builds with tspc -b, runs, and takes the library's fallback once the app's own injectable is deleted", () => {
    const project = copyOfWorkspace();
    // As npm links a workspace.
    fs.mkdirSync(project.path("node_modules/@workspace"), { recursive: true });
    fs.symlinkSync(project.path("packages/billing"), project.path("node_modules/@workspace/billing"), "junction");
    const start = () => {
      expect(project.tspc("-b")).to.deep.equal({ status: 0, stdout: "", stderr: "" });
      return project.node(["packages/app/dist/main.js"]);
    };
    expect(start()).to.deep.equal({ status: 0, stdout: WORKSPACE_OUTPUT, stderr: "" });
    project.write({ "packages/app/src/cash-rounding.ts": null });
    expect(start().stdout).to.equal("CH: 44.75\nDE: 49.27\n");
  });
});
