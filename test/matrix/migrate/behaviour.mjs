// Each program of cases/ must print the same before and after `typewire migrate`.
//   === NAME (LIBRARY ...)   starts a case, which runs once for each folder of node_modules that it names
//   --- PATH                 starts a file. A program that reads `process.env.DEV` is run with and without it
//   --- options              compiler options, as JSON
//   --- stdout               what it prints
//   --- written              pieces of the migrated code, one to a line
//   --- todo                 the start of each line that the command lists. Such a case is not run afterwards
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { readFolder } from "../../support/project.mjs";
import { migrateProject, projectWith } from "./projects.mjs";

/** The `[title, text]` pairs of a text that `heading` divides. */
function parts(text, heading) {
  const pieces = text.split(heading).slice(1);
  return pieces.flatMap((title, index) => (index % 2 ? [] : [[title, pieces[index + 1]]]));
}

const lines = (text = "") => text.split("\n").filter(Boolean);

function outputOf(project, variants, compiling) {
  expect(project.compile(compiling)).to.deep.equal([]);
  const runs = variants.map((env) => project.node(["dist/main.js"], { env }));
  expect(runs.map(({ stderr }) => stderr).join("")).to.equal("");
  return runs.map(({ stdout }) => stdout).join("");
}

function check(library, { stdout, written, todo, options = "{}", ...files }) {
  const project = projectWith(library, files, { compilerOptions: JSON.parse(options) });
  const variants = Object.values(files).join().includes("process.env.DEV") ? [{}, { DEV: "1" }] : [{}];
  if (!todo) expect(outputOf(project, variants, { stock: true }), "before").to.equal(`${stdout.trimEnd()}\n`);

  const report = migrateProject(project);
  const sources = readFolder(project.path("src"));
  const code = Object.values(sources).join("\n");
  try {
    const listed = lines(report.stdout).filter((line) => /^\S+:\d+ - /.test(line));
    expect(listed.map((line, index) => line.slice(0, lines(todo)[index]?.length))).to.deep.equal(lines(todo));
    expect(report.status).to.equal(todo ? 1 : 0);
    for (const piece of lines(written)) expect(code).to.include(piece);
    expect(migrateProject(project).status, "the second run").to.equal(report.status);
    expect(readFolder(project.path("src"))).to.deep.equal(sources);
    if (todo) return;
    expect(code).not.to.match(/["'](tsyringe|inversify|typedi)["']/);
    fs.rmSync(project.path("dist"), { recursive: true });
    expect(outputOf(project, variants), "after").to.equal(`${stdout.trimEnd()}\n`);
  } catch (error) {
    error.message += `\n${report.stdout}${report.stderr}${code}`;
    throw error;
  }
}

export function describeCases(name) {
  const text = fs.readFileSync(path.join(import.meta.dirname, "cases", `${name}.txt`), "utf8");
  describe(name, () => {
    for (const [heading, body] of parts(text, /^=== (.*)\n/m)) {
      const [, title, libraries = name] = /^(.*?)(?: \((.*)\))?$/.exec(heading);
      const sections = Object.fromEntries(parts(body, /^--- (.*)\n/m));
      for (const library of libraries.split(" ")) it(`${title}, on ${library}`, () => check(library, sections));
    }
  });
}
