// Libraries as npm and pnpm really pack, install and link them, in folders from which nothing of this checkout resolves.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect } from "chai";
import { APP_OUTPUT, build, createApp, createKit } from "../../packages/kit.mjs";
import { copyOfWorkspace, WORKSPACE_OUTPUT } from "../../packages/workspace.mjs";
import { Project, readFolder, root } from "../../support/project.mjs";
import { compilers, install, itOnNode, matrixPackage } from "../toolchains.mjs";

const CLEAN = { status: 0, stdout: "", stderr: "" };
const QUIET = ["--prefer-offline", "--ignore-scripts"];

function run(cwd, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, encoding: "utf8" });
  expect(status, `${error ?? ""}${stdout}${stderr}`).to.equal(0);
  return stdout;
}

describe("installed packages", () => {
  let outside;
  let typewire;

  const folder = () => fs.mkdtempSync(path.join(outside, "project-"));
  const pack = (directory) => {
    const destination = folder();
    run(directory, "npm", "pack", "--ignore-scripts", "--pack-destination", destination);
    return `file:${path.join(destination, fs.readdirSync(destination)[0])}`;
  };
  const edit = (project, name, change) => project.write({ [name]: change(JSON.parse(project.read(name))) });

  before(() => {
    outside = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "typewire-installs-")));
    // A copy with no scripts, since npm runs `prepare` whatever it is told, and that would rebuild dist/ under other tests.
    const copy = new Project(folder());
    const manifest = JSON.parse(fs.readFileSync(path.join(root, "package.json"), "utf8"));
    for (const item of manifest.files) fs.cpSync(path.join(root, item), copy.path(item), { recursive: true });
    typewire = pack(copy.write({ "package.json": { ...manifest, scripts: {} } }).directory);
  });

  after(() => fs.rmSync(outside, { recursive: true, force: true }));

  itOnNode(
    24,
    "a plain npm pack ships the manifest, and the library works in an app built by TypeScript 5.9 or 7.1",
    (node) => {
      const app = new Project(folder()).write(readFolder(createApp().directory));
      edit(app, "package.json", (json) => ({
        ...json,
        dependencies: { typewire, "@acme/kit": pack(build(createKit()).directory) },
      }));
      run(app.directory, "npm", "install", "--no-audit", "--no-fund", ...QUIET);
      expect(fs.existsSync(app.path("node_modules/@acme/kit/src"))).to.equal(false);
      expect(app.tspc()).to.deep.equal(CLEAN);
      expect(app.node(["dist/main.js"]).stdout).to.equal(APP_OUTPUT);

      fs.symlinkSync(compilers["7.1"], app.path("node_modules/typescript"), "junction");
      app.write({ dist: null });
      expect(app.node(["node_modules/.bin/typewire", "build"], { node })).to.deep.equal(CLEAN);
      expect(app.node(["dist/main.js"]).stdout).to.equal(APP_OUTPUT);
    },
  );

  /** The compiler is the checkout's own, so only typewire and the types of Node are installed. */
  function workspace() {
    const project = copyOfWorkspace(folder());
    return edit(project, "package.json", ({ devDependencies, ...json }) => ({
      ...json,
      devDependencies: { "@types/node": devDependencies["@types/node"], typewire },
    }));
  }

  function expectWorks(project) {
    expect(project.tspc("-b")).to.deep.equal(CLEAN);
    expect(project.node(["packages/app/dist/main.js"])).to.deep.equal({ ...CLEAN, stdout: WORKSPACE_OUTPUT });
  }

  it("an npm workspace, where the app's build checks what the library needs, each time that it runs", () => {
    const project = workspace();
    run(project.directory, "npm", "install", "--no-audit", "--no-fund", ...QUIET);
    expectWorks(project);
    project.write({ "packages/app/src/tax-rates.ts": null });
    for (const { status, stdout } of [project.tspc("-b"), project.tspc("-b")]) {
      expect(status).to.be.above(0);
      expect(stdout.match(/^\S.*/gm)).to.deep.equal([
        "packages/app/src/main.ts(13,31): error TS91001: Nothing provides TaxRates.",
      ]);
    }
  });

  it("the app is checked again when the library's wiring changes and its declarations do not", () => {
    const project = workspace();
    run(project.directory, "npm", "install", "--no-audit", "--no-fund", ...QUIET);
    expectWorks(project);
    const service = "packages/billing/src/services/invoicing.ts";
    project.write({ [service]: project.read(service).replace("singleton: true", `namespace: "elsewhere"`) });
    expect(project.tspc("-b").stdout).to.include("main.ts(13,31): error TS91001: Nothing provides Invoicing.");
  });

  itOnNode(24, "TypeScript 7.1 writes the same manifest as 5.9", (node) => {
    const kit = install(createKit(), { typescript: compilers["7.1"] });
    const command = path.join(root, JSON.parse(fs.readFileSync(path.join(root, "package.json"), "utf8")).bin.typewire);
    expect(kit.node([command, "build"], { node })).to.deep.equal(CLEAN);
    expect(kit.read("dist/typewire.json")).to.equal(build(createKit()).read("dist/typewire.json"));
  });

  it("a pnpm workspace, with a library from a tarball in its store", () => {
    const project = workspace();
    const kit = pack(build(createKit()).directory);
    project.write({
      "pnpm-workspace.yaml": "packages:\n  - packages/*\n",
      ...Object.fromEntries(
        Object.entries(readFolder(createApp().directory)).map(([name, text]) => [`packages/shop/${name}`, text]),
      ),
      "packages/shop/package.json": { name: "shop", dependencies: { typewire, "@acme/kit": kit } },
    });
    edit(project, "packages/billing/package.json", (json) => ({ ...json, devDependencies: { typewire } }));
    edit(project, "packages/app/package.json", (json) => ({
      ...json,
      dependencies: { "@workspace/billing": "workspace:*", typewire },
    }));
    edit(project, "tsconfig.json", (json) => ({
      ...json,
      references: [...json.references, { path: "packages/shop" }],
    }));
    const registry = run(project.directory, "npm", "config", "get", "registry").trim();
    const places = ["--store-dir", path.join(outside, "store"), "--registry", registry];
    run(project.directory, matrixPackage("pnpm/pnpm"), "install", ...places, ...QUIET);
    expect(fs.realpathSync(project.path("packages/shop/node_modules/@acme/kit"))).to.include(".pnpm");
    expectWorks(project);
    expect(project.node(["packages/shop/dist/main.js"]).stdout).to.equal(APP_OUTPUT);
  });
});
