// The package as users get it: really installed by npm, in a folder from which nothing of the checkout resolves.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { Project, root } from "../../support/project.mjs";
import { sampleFiles, shopOutput } from "../../support/samples.mjs";

function run(cwd, command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: "utf8" });
  expect(status, `${command} ${args.join(" ")}\n${stdout}${stderr}`).to.equal(0);
  return stdout;
}

const tool = (name) => path.join(root, "node_modules/.bin", name);

describe("the package", () => {
  let outside;
  let tarball;

  function installShop(name, source) {
    const project = new Project(path.join(outside, name)).write(sampleFiles("shop"));
    run(project.directory, "npm", "pkg", "set", `dependencies.typewire=${source}`);
    run(project.directory, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline");
    return project;
  }

  before(() => {
    outside = fs.mkdtempSync(path.join(os.tmpdir(), "typewire-packed-"));
    const [{ filename }] = JSON.parse(
      run(root, "npm", "pack", "--ignore-scripts", "--json", "--pack-destination", outside),
    );
    tarball = path.join(outside, filename);
  });

  after(() => fs.rmSync(outside, { recursive: true, force: true }));

  it("passes publint", () => {
    expect(run(root, tool("publint"), "--strict", "--level", "warning", tarball)).to.include("All good");
  });

  it("has types under node10, nodenext and bundler resolution", () => {
    expect(run(root, tool("attw"), "--no-definitely-typed", tarball)).to.include("No problems found");
  });

  it("runs the shop sample when installed from a tarball", () => {
    expect(run(installShop("from-tarball", `file:${tarball}`).directory, "npm", "start", "--silent")).to.equal(
      shopOutput,
    );
  });

  it("gives the same names by import and by require, and needs no compiler for that", () => {
    const project = new Project(path.join(outside, "bare")).write({ "package.json": { private: true } });
    run(project.directory, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", tarball);
    expect(fs.existsSync(project.path("node_modules/typescript"))).to.equal(false);
    for (const entry of ["typewire", "typewire/testing", "typewire/http", "typewire/config", "typewire/v1"]) {
      const names = (module) =>
        project.node(["-e", `(async () => console.log(Object.keys(${module}).sort().join()))()`]);
      const imported = names(`await import("${entry}")`);
      expect(imported.stdout, entry).to.match(/^\w+,\w+/);
      expect(names(`require("${entry}")`), entry).to.deep.equal(imported);
    }
  });

  it("runs the shop sample when installed from a git URL", () => {
    const repository = path.join(outside, "repository");
    const files = run(root, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
    for (const file of files.filter((name) => name && fs.existsSync(path.join(root, name)))) {
      fs.cpSync(path.join(root, file), path.join(repository, file));
    }
    run(repository, "git", "init", "--quiet");
    run(repository, "git", "add", "--all");
    run(
      repository,
      "git",
      "-c",
      "user.name=test",
      "-c",
      "user.email=test@example.com",
      "commit",
      "--quiet",
      "-m",
      "Copy",
    );
    const project = installShop("from-git", `git+${pathToFileURL(repository)}`);
    expect(run(project.directory, "npm", "start", "--silent")).to.equal(shopOutput);
  });
});
