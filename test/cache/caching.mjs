// The cache on disk, on one compiler. A stale answer is worse than a slow one, so each result is held to a clean one.
import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { bin, outputs, projectOn } from "../cli/command.mjs";
import { Project, readFolder } from "../support/project.mjs";
import { randomOf } from "../support/random.mjs";
import { filesOf, SETTINGS, start } from "./edits.mjs";

const PROBE = path.join(import.meta.dirname, "probe.cjs");
const RUN = ["--import", "typewire/register", "src/main.ts"];
const FIRST = "2 10 Quiet 1 0";

const cacheOf = (project) => project.path("node_modules/.cache/typewire");
const firstLine = ({ stdout }) => stdout.split("\n")[0];
const run = (project, env) => project.node(RUN, { env: { TYPEWIRE_DEBUG: "1", ...env } });

/** Writes the files that differ, and gives each the time that it had. */
function moveTo(project, state) {
  for (const [name, text] of Object.entries(filesOf(state))) {
    const stats = fs.statSync(project.path(name), { throwIfNoEntry: false });
    if (stats && project.read(name) === text) continue;
    project.write({ [name]: text });
    if (stats && text) fs.utimesSync(project.path(name), stats.atime, stats.mtime);
  }
}

function served(compiler) {
  return projectOn(compiler, filesOf(start()), { type: "module" });
}

export function staysFresh(compiler) {
  it("gives what a clean run gives, byte for byte, after each of a series of random edits", () => {
    const project = served(compiler);
    const { below, pick } = randomOf(Number(process.env.CACHE_SEED ?? 20));
    const state = start();
    // Each setting is edited alone, then a few at once, as by a switch of branch.
    const steps = [...Object.keys(SETTINGS), "rate", "body"]
      .map((name) => [below(1000), [name]])
      .sort(([a], [b]) => a - b);
    const seen = new Set([project.node([PROBE]).stdout]);
    for (const names of [...steps.map(([, step]) => step), ["rate", "extra", "paths"]]) {
      for (const name of names) state[name] = pick(SETTINGS[name].filter((value) => value !== state[name]));
      moveTo(project, state);
      const clean = project.node([PROBE], { env: { TYPEWIRE_CACHE: "off" } });
      expect(project.node([PROBE]), JSON.stringify([names, state])).to.deep.equal(clean);
      seen.add(clean.stdout);
    }
    expect(seen.size).to.be.above(8);
  });

  it("starts no compiler when nothing has changed, and analyses nothing after an edit inside a function", () => {
    const project = served(compiler);
    expect(run(project).stderr).to.include("analysing and linking");
    const spy = `process.on("exit", () => console.log(Object.keys(require.cache).some((file) => file.endsWith("toolchain.js"))));`;
    project.write({ ".spy.cjs": spy });
    expect(project.node(["-r", "./.spy.cjs", PROBE]).stdout).to.match(/true\n$/);
    expect(project.node(["-r", "./.spy.cjs", PROBE]).stdout).to.match(/false\n$/);

    moveTo(project, { ...start(), rate: "2 + 10" });
    const edited = run(project);
    expect(firstLine(edited)).to.equal("12 10 Quiet 1 0");
    expect(edited.stderr).to.include("prices.ts has changed only inside functions").and.not.include("analysing");
  });

  it("passes over an incremental build with nothing to do, until an input or an output changes", () => {
    const project = served(compiler);
    const build = () => project.node([bin, "build"], { env: { TYPEWIRE_DEBUG: "1" } });
    expect(build().status).to.equal(0);
    const built = outputs(project);
    expect(build().stderr).to.match(/^typewire: validating the cache took \d+ ms\n$/);
    project.write({ "dist/log.js": "damaged" });
    expect(build().stderr).to.include("dist/log.js has changed");
    expect(outputs(project)).to.deep.equal(built);
    moveTo(project, { ...start(), extra: "Log" });
    for (const attempt of [1, 2]) expect(build().stdout, `attempt ${attempt}`).to.include("TS91002");
  });
}

export function survives(compiler) {
  it("reports a cached error again", () => {
    const project = served(compiler);
    moveTo(project, { ...start(), extra: "Log" });
    for (const analyses of [true, false]) {
      const { status, stderr } = run(project);
      expect([status, stderr.includes("analysing and linking")]).to.deep.equal([1, analyses]);
      expect(stderr).to.include("TS91002: Several injectables provide Log");
    }
  });

  it("takes no harm from files that are cut short or altered, from a folder that cannot be written, or from a move", () => {
    const project = served(compiler);
    run(project);
    const damages = [(text) => text.slice(0, text.length / 2), (text) => text.replaceAll("Quiet", "Wrong")];
    for (const damage of damages) {
      for (const only of [/record$/, /[0-9a-f]$(?<!record)/]) {
        const files = Object.entries(readFolder(cacheOf(project))).filter(([name]) => only.test(name));
        expect(files).to.have.length(1);
        new Project(cacheOf(project)).write({ [files[0][0]]: damage(files[0][1]) });
        expect(firstLine(run(project))).to.equal(FIRST);
      }
    }
    expect(firstLine(run(project, { TYPEWIRE_CACHE: project.path("tsconfig.json/cache") }))).to.equal(FIRST);
    const moved = new Project(`${project.directory}-moved`);
    fs.renameSync(project.directory, moved.directory);
    expect(firstLine(run(moved))).to.equal(FIRST);
  });

  it("is shared by processes that start together, and keeps one record and one journal however often it is replaced", async () => {
    const project = served(compiler);
    const printed = () =>
      new Promise((resolve) => {
        let stdout = "";
        const child = spawn(process.execPath, RUN, { cwd: project.directory });
        child.stdout.on("data", (data) => (stdout += data));
        child.on("close", () => resolve(firstLine({ stdout })));
      });
    expect(await Promise.all([printed(), printed(), printed()])).to.deep.equal([FIRST, FIRST, FIRST]);
    expect(run(project).stderr).to.not.include("analysing");
    moveTo(project, { ...start(), extra: "Plugin" });
    expect(firstLine(run(project))).to.equal("2 10 Quiet 1 1");
    expect(Object.keys(readFolder(cacheOf(project)))).to.have.length(2);
  });
}
