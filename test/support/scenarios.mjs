// Small programs with their right result, from the .txt files of test/scenarios. A scenario starts with `=== name`:
//   --- src/main.ts   a file of an ES module package, which is built under `"graph": "strict"`
//   --- stdout        all that `node dist/main.js` prints
//   --- error         words of the failed build, one to a line. With `stdout` too, either will do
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
      const { stdout, error, since, ...files } = Object.fromEntries(sections(text, "---"));
      return { title: `${path.basename(file, ".txt")}: ${name}`, files, stdout, error, since: Number(since ?? 4.9) };
    }),
  );

export function scenarioProject({ files }, compilerOptions) {
  return createProject(files, { type: "module", plugin: { graph: "strict" }, compilerOptions });
}

/** Builds in this process. Gives the errors as text, which is empty if there are none. */
export function errorsOf(project, options) {
  const lines = project.compile(options).map(({ file, line, code, text }) => `${file}:${line} TS${code}: ${text}`);
  return lines.join("\n");
}

/** Holds a built project to its scenario. `errors` is what the build printed, if it failed. */
export function expectOutcome({ stdout, error }, project, errors) {
  if (errors) {
    expect(error, errors).to.be.a("string");
    for (const words of error.trim().split("\n")) expect(errors).to.include(words);
    return;
  }
  expect(stdout, "the build must fail").to.be.a("string");
  const result = project.node(["dist/main.js"], { timeout: 60_000 });
  expect(result.status, result.stderr).to.equal(0);
  expect(result.stdout).to.equal(stdout);
}
