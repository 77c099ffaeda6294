// Wiring errors under each way of running the real `tspc`.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { createProject, root } from "../../support/project.mjs";

const smtp = (heritage) => `import { injectable } from "typewire";
import type { Mailer } from "./mailer";
@injectable export class Smtp ${heritage} {}`;

/** The error is in main.ts, which does not import the file whose edits cause and cure it. */
const sources = {
  "src/main.ts": `import { inject, loadInjectionContainer } from "typewire";
import type { Mailer } from "./mailer";
loadInjectionContainer();
inject<Mailer>();`,
  "src/mailer.ts": "export interface Mailer {}",
};
const broken = { "src/smtp.ts": smtp("") };
const mended = { "src/smtp.ts": smtp("implements Mailer") };
const ERROR = "src/main.ts(4,1): error TS91001: Nothing provides Mailer.";

function projectWith(files, compilerOptions, plugin) {
  return createProject(
    { ...sources, ...files },
    { plugin, compilerOptions: { types: [], lib: ["es2022"], ...compilerOptions } },
  );
}

const reported = (output) => output.split(/\r?\n/).filter((line) => / TS\d+:/.test(line));

function expectError({ status, stdout, stderr }) {
  expect(reported(stdout + stderr)).to.deep.equal([ERROR]);
  expect(status).to.be.oneOf([1, 2]);
}

describe("wiring errors under tspc", () => {
  it("fail --noEmit", () => {
    const project = projectWith(broken);
    expectError(project.tspc("--noEmit"));
    expect(fs.existsSync(project.path("dist"))).to.equal(false);
  });

  it("stop the output under noEmitOnError", () => {
    const project = projectWith(broken, { noEmitOnError: true });
    expectError(project.tspc());
    expect(fs.existsSync(project.path("dist"))).to.equal(false);
  });

  it('are printed and stop nothing under graph: "warn"', () => {
    const project = projectWith(broken, { noEmitOnError: true }, { graph: "warn" });
    const { status, stdout, stderr } = project.tspc();
    expect(reported(stdout + stderr)).to.deep.equal([ERROR.replace("error", "warning")]);
    expect([status, fs.existsSync(project.path("dist/main.js"))]).to.deep.equal([0, true]);
  });

  for (const [args, compilerOptions] of [
    [["--incremental"], {}],
    [["--incremental", "--noEmit"], {}],
    [["-b"], { composite: true }],
  ]) {
    it(`come with an edit, come again with none, and go, under ${args.join(" ")} ${JSON.stringify(compilerOptions)}`, () => {
      const project = projectWith(mended, compilerOptions);
      expect(project.tspc(...args)).to.include({ status: 0, stdout: "" });
      expectError(project.write(broken).tspc(...args));
      expectError(project.tspc(...args));
      expect(project.write(mended).tspc(...args)).to.include({ status: 0, stdout: "" });
    });
  }

  it("come, stay through an unrelated edit, and go, under --watch", async () => {
    const project = projectWith(mended);
    const args = [path.join(root, "node_modules/ts-patch/bin/tspc.js"), "--watch", "--preserveWatchOutput"];
    const child = spawn(process.execPath, args, { cwd: project.directory, stdio: ["ignore", "pipe", "inherit"] });
    const chunks = child.stdout.setEncoding("utf8")[Symbol.asyncIterator]();
    const nextBuild = async () => {
      let output = "";
      while (!output.includes("Watching for file changes")) {
        const { value, done } = await chunks.next();
        if (done) throw new Error(`tspc ended:\n${output}`);
        output += value;
      }
      return reported(output);
    };
    try {
      expect(await nextBuild()).to.deep.equal([]);
      for (const [edit, errors] of [
        [broken, [ERROR]],
        [{ "src/mailer.ts": `${sources["src/mailer.ts"]}\n// A comment.` }, [ERROR]],
        [mended, []],
      ]) {
        project.write(edit);
        expect(await nextBuild()).to.deep.equal(errors);
      }
    } finally {
      if (child.kill()) await once(child, "exit");
    }
  });
});
