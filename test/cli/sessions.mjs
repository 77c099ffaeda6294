// What a session does on every compiler.
import { SourceMap } from "node:module";
import { expect } from "chai";
import { openSession } from "../../dist/transformer/session/index.js";
import { root } from "../support/project.mjs";
import { another, app, projectOn } from "./command.mjs";

export function sessions(compiler) {
  let open = [];
  const sessionOf = (project, settings) => (open = [openSession({ cwd: project.directory, ...settings }), ...open])[0];
  afterEach(() => open.splice(0).forEach((session) => session.close()));

  it("says whose edits a change on disk has changed", () => {
    const project = projectOn(compiler, app);
    const session = sessionOf(project);
    const after = (change) => (
      project.write(change),
      session
        .refresh()
        .map((file) => file.split("/").at(-1))
        .sort()
    );
    const { wiring } = session;
    expect(after({})).to.deep.equal([]);
    expect(after({ "src/db.ts": app["src/db.ts"] })).to.deep.equal([]);
    expect(session.wiring).to.equal(wiring);

    expect(after({ "src/db.ts": `// A comment.\n${app["src/db.ts"]}` })).to.deep.equal([]);
    expect(session.textOf("src/db.ts")).to.match(/^\/\/ A comment/);
    expect(after({ "src/ports.ts": app["src/db.ts"] })).to.deep.equal(["main.ts", "sqlite.ts"]);
    expect(after({ "src/redis.ts": another("Redis") })).to.deep.equal(["main.ts", "redis.ts"]);
    expect(session.format(session.problems)).to.match(/^src\/main\.ts\(5,13\): error TS91002/);
    expect(after({ "src/redis.ts": null })).to.deep.equal(["main.ts"]);
    expect([session.has("src/redis.ts"), session.has("src/db.ts"), session.problems]).to.deep.equal([false, true, []]);
    expect(session.watchedFiles()).to.include.members(["tsconfig.json", "src/db.ts"].map((name) => project.path(name)));
    expect(session.watchedFolders()).to.deep.equal([project.path("src")]);
  });

  it("sees a file that an import was waiting for, outside the listed folders", () => {
    const files = { ...app, "src/ports.ts": `export type { Db } from "../outside/db.js";` };
    const project = projectOn(compiler, files, { compilerOptions: { rootDir: "." } });
    const session = sessionOf(project);
    expect(session.transpile("src/main.ts").code).not.to.include("#Db");
    project.write({ "outside/db.ts": app["src/db.ts"] });
    expect(session.refresh()).to.include(project.path("src/main.ts"));
    expect(session.transpile("src/main.ts").code).to.include('"app/outside/db#Db"');
  });

  it("transpiles one file with a map to its source, whatever the project's own build emits", () => {
    const compilerOptions = { noEmit: true, inlineSourceMap: true, outDir: undefined };
    const project = projectOn(compiler, app, { compilerOptions });
    for (const [target, header] of [
      [{}, 'require("./sqlite")'],
      [{ esModule: true, importsSources: true }, 'import "./sqlite.ts"'],
    ]) {
      const { code, map } = sessionOf(project, { target }).transpile("src/main.ts");
      expect(code).to.include(header).and.not.include("sourceMappingURL");
      const source = { sources: [project.path("src/main.ts")], sourcesContent: [app["src/main.ts"]] };
      expect(JSON.parse(map)).to.deep.include(source);
      const line = code.split("\n").findIndex((text) => text.startsWith("console.log"));
      expect(new SourceMap(JSON.parse(map)).findEntry(line, 0)).to.include({ originalLine: 4, originalColumn: 0 });
    }
  });

  it("takes its options from an entry in an extended tsconfig, under those that it is given", () => {
    const project = projectOn(compiler, { ...app, "src/sqlite.ts": null }, { plugin: { graph: "warn" } });
    project.write({
      "base.json": project.read("tsconfig.json"),
      "tsconfig.json": `// Ours.\n{ "extends": "./base", }`,
    });
    const severities = (options) => sessionOf(project, { options }).problems.map(({ severity }) => severity);
    expect([severities(), severities({ graph: "error" })]).to.deep.equal([["warning"], ["error"]]);
  });

  it("lets the process end while it is open", () => {
    const script = `const { openSession } = require(process.argv[1]); console.log(openSession().problems.length);`;
    const result = projectOn(compiler, app).node(["-e", script, `${root}/dist/transformer/session`]);
    expect(result).to.deep.equal({ status: 0, stdout: "0\n", stderr: "" });
  });
}
