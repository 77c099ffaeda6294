import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect } from "chai";
import { Project } from "../support/project.mjs";
import { another, app, bin, outputs, projectOn, typewire, version } from "./command.mjs";

describe("the typewire command", () => {
  /** A folder with no tsconfig and no compiler above it. */
  let bare;
  before(() => void (bare = new Project(fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "typewire-bare-"))))));
  after(() => fs.rmSync(bare.directory, { recursive: true }));

  it("prints its version and its help", () => {
    expect(typewire(bare, "--version")).to.deep.equal({ status: 0, stdout: `${version}\n`, stderr: "" });
    const { status, stdout } = typewire(bare, "build", "--help");
    expect(status).to.equal(0);
    expect(stdout).to.include("--project <path>").and.include("--watch").and.include("--noEmit");
  });

  const mistakes = [
    [[], 2, /^Usage: typewire[^]*build[^]*check[^]*graph/],
    [["biuld"], 2, /unknown command 'biuld'\n\(Did you mean build\?\)/],
    [["check", "--strikt"], 2, /unknown option '--strikt'\n\(Did you mean --strict\?\)/],
    [["graph", "--format", "png"], 2, /Allowed choices are tree, mermaid, dot, json, html/],
    [["check"], 2, /^error: There is no tsconfig\.json in .* or in a folder above it\.\n$/],
    [["build", "-p", "nowhere"], 1, /^error: There is no tsconfig file at .*nowhere\.\n$/],
    [["build", "-p", "inner"], 1, /^error: TypeScript is not installed in .*inner: run `npm install.*\n$/],
    [["check", "-p", "torn"], 2, /^error: .*torn.package\.json/],
  ];
  for (const [args, status, message] of mistakes) {
    it(`explains \`typewire ${args.join(" ")}\` on stderr, with no stack trace`, () => {
      const result = typewire(
        bare.write({ "inner/tsconfig.json": {}, "torn/tsconfig.json": {}, "torn/package.json": "{" }),
        ...args,
      );
      expect(result).to.include({ status, stdout: "" });
      expect(result.stderr)
        .to.match(message)
        .and.not.match(/^\s+at /m);
    });
  }

  it("names a circle of project references", () => {
    const refersTo = (target) => ({ files: [], references: [{ path: target }] });
    const project = projectOn("5.9", { "tsconfig.json": refersTo("a"), "a/tsconfig.json": refersTo("..") });
    expect(typewire(project, "build")).to.deep.equal({
      status: 1,
      stdout: "",
      stderr: "error: Project references form a circle: tsconfig.json -> a/tsconfig.json -> tsconfig.json.\n",
    });
  });

  describe("check", () => {
    it("passes a sound project with no plugin entry, from a folder inside it, and writes nothing", () => {
      const files = { ...app, "src/other.ts": "export const n: number = 'not the wiring';" };
      const project = projectOn("5.9", files, { compilerOptions: { plugins: undefined, composite: true } });
      const result = project.node([bin, "check"], { cwd: project.path("src") });
      const stdout = "Checked 1 injectable: no errors.\nProved 1 request, and took 0 on trust.\n";
      expect(result).to.deep.equal({ status: 0, stdout, stderr: "" });
      expect(fs.readdirSync(project.directory)).to.deep.equal(["node_modules", "package.json", "src", "tsconfig.json"]);
    });

    it("reports the set-up, the wiring, and the compiler's errors that hide wiring", () => {
      const files = {
        ...app,
        "package.json": { name: "app", scripts: { build: "tspc" } },
        "src/redis.ts": another("Redis"),
        "src/typo.ts": `import { inject } from "typewire";\nexport const get = () => inject<Dbb>();`,
      };
      const project = projectOn("5.9", files, { compilerOptions: { plugins: [] } });
      const { status, stdout } = typewire(project, "check");
      expect(stdout.match(/^.*TS\d+|^Checked.*/gm)).to.deep.equal([
        "error TS91903",
        "src/main.ts(5,13): error TS91002",
        "src/typo.ts(2,33): error TS2304",
        "Checked 2 injectables: 3 errors.",
      ]);
      expect(status).to.equal(1);
    });
  });

  describe("graph", () => {
    const loud = { ...app, "src/loud.ts": `${another("Loud", '{ namespace: "x" }')}throw new Error("was run");` };

    it("draws one type's part in the format asked for, and runs nothing", () => {
      const project = projectOn("5.9", loud);
      const { status, stdout, stderr } = typewire(project, "graph", "Sqlite", "--format", "mermaid");
      expect({ status, stderr }).to.deep.equal({ status: 0, stderr: "" });
      expect(stdout)
        .to.match(/^flowchart[^]*Sqlite/)
        .and.not.include("Loud");
      expect(outputs(project)).to.deep.equal({});
    });

    it("suggests a name for one that it does not know", () => {
      const { status, stdout, stderr } = typewire(projectOn("5.9", loud), "graph", "Sqlit");
      expect({ status, stdout }).to.deep.equal({ status: 2, stdout: "" });
      expect(stderr)
        .to.match(/^error: .*Sqlit\b[^]*Sqlite/)
        .and.not.match(/^\s+at /m);
    });

    it("ends quietly when its reader has gone", async () => {
      const child = spawn(process.execPath, [bin, "graph"], { cwd: projectOn("5.9", loud).directory });
      child.stdout.destroy();
      const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, "close")]);
      expect({ status, stderr: stderr.join("") }).to.deep.equal({ status: 0, stderr: "" });
    });
  });

  it("uses colour and excerpts on a terminal, unless NO_COLOR is set", function () {
    // util-linux's `script` lends a command a terminal.
    if (spawnSync("script", ["--version"]).status !== 0) this.skip();
    const project = projectOn("5.9", { ...app, "src/sqlite.ts": null });
    const onTerminal = (NO_COLOR) => {
      const env = { ...process.env, TERM: "xterm", NO_COLOR, NODE: process.execPath, BIN: bin };
      const args = ["-qec", '"$NODE" "$BIN" build --noEmit', "/dev/null"];
      return spawnSync("script", args, { cwd: project.directory, env, encoding: "utf8" }).stdout;
    };
    expect(onTerminal(""))
      .to.include("\x1b[91merror\x1b[0m")
      .and.include(`${" ".repeat(13)}\x1b[91m~~~~~~~~~~~~\x1b[0m`);
    expect(onTerminal("1"))
      .to.match(/^src\/main\.ts\(5,13\): error TS91001/)
      .and.not.include("\x1b");
  });
});
