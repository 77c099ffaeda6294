// Small programs with their right result, from the .txt files of test/scenarios. A scenario starts with `=== name`:
//   --- src/main.ts   a file of an ES module package, which is built under `"graph": "strict"`
//   --- stdout        all that `node dist/main.js` prints
//   --- error         words of the failed build, one to a line
//   --- note          words that a build which does not fail prints, one to a line
//   --- options       compiler options, as JSON
//   --- since         the first TypeScript that can compile it, where that is not 4.9
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { createProject, root } from "./project.mjs";

const folder = path.join(root, "test/scenarios");

function sections(text, mark) {
  const parts = text.split(new RegExp(`^${mark} (.*)\n`, "m")).slice(1);
  return parts.flatMap((name, at) => (at % 2 ? [] : [[name, parts[at + 1]]]));
}

export const scenarios = fs
  .readdirSync(folder)
  .filter((file) => file.endsWith(".txt"))
  .flatMap((file) =>
    sections(fs.readFileSync(path.join(folder, file), "utf8"), "===").map(([name, text]) => {
      const { stdout, error, note, since, options, ...files } = Object.fromEntries(sections(text, "---"));
      return {
        title: `${path.basename(file, ".txt")}: ${name}`,
        files,
        options: options && JSON.parse(options),
        stdout,
        error,
        note,
        since: Number(since ?? 4.9),
      };
    }),
  );

export function scenarioProject({ files, options }, compilerOptions) {
  const settings = { type: "module", plugin: { graph: "strict" }, compilerOptions: { ...compilerOptions, ...options } };
  return createProject(files, settings);
}

/** Builds in this process. Gives the errors as text, which is empty if there are none, and what else was printed. */
export function build(project, options) {
  let printed = "";
  const errors = project.compile({ ...options, write: (text) => (printed += text) });
  return {
    errors: errors.map(({ file, line, code, text }) => `${file}:${line} TS${code}: ${text}`).join("\n"),
    printed,
  };
}

function expectWords(text, lines) {
  for (const words of lines.trim().split("\n")) expect(text).to.include(words);
}

/** Holds a built project to its scenario, which has one right outcome. */
export function expectOutcome({ stdout, error, note }, project, { errors, printed }) {
  expect([stdout ?? note, error].filter((outcome) => outcome !== undefined)).to.have.length(1);
  if (error !== undefined) return expectWords(errors, error);
  expect(errors).to.equal("");
  if (note !== undefined) expectWords(printed, note);
  else expect(printed).to.equal("");
  if (stdout === undefined) return;
  const result = project.node(["dist/main.js"], { timeout: 60_000 });
  expect(result.status, result.stderr).to.equal(0);
  expect(result.stdout).to.equal(stdout);
}
