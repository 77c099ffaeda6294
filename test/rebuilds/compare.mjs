// Applies edits one by one, and holds each rebuild against a clean build.
import fs from "node:fs";
import { expect } from "chai";
import { Project, scratchFolder } from "../support/project.mjs";
import { builders, cleanBuild } from "./builders.mjs";
import { applyEdit, difference, filesOf, randomEdits, START } from "./edits.mjs";

/** tsc leaves the output of a deleted source behind, so only what a clean build writes is compared. */
export function outputOf(project, names) {
  const read = (name) => (fs.existsSync(project.path(name)) ? project.read(name) : undefined);
  return Object.fromEntries(names.map((name) => [name, read(name)]));
}

export function expectFreshRebuilds({ mode, compilerOptions, seed, rounds }) {
  const project = new Project(scratchFolder());
  const rebuild = builders[mode](project);
  // `tsc -b` decides that nothing has changed before it loads any plugin, and does not look at package.json.
  const edits = randomEdits(seed, { rounds, without: mode === "-b" ? ["renamePackage"] : [] });
  let state = START;
  rebuild(filesOf(state, compilerOptions));
  for (const [step, edit] of edits.entries()) {
    const before = filesOf(state, compilerOptions);
    state = applyEdit(state, edit);
    const changes = difference(before, filesOf(state, compilerOptions));
    if (!Object.keys(changes).length) continue;
    const { errors } = rebuild(changes);
    const clean = cleanBuild(project);
    const title = `seed ${seed}, after ${JSON.stringify(edits.slice(0, step + 1))}`;
    // The programs have wiring mistakes, whose text and place must be fresh too, and no other kind of error.
    expect(
      clean.errors.filter((error) => !/ TS9100\d/.test(error)),
      title,
    ).to.deep.equal([]);
    expect(outputOf(project, Object.keys(clean.output)), title).to.deep.equal(clean.output);
    expect(errors, title).to.deep.equal(clean.errors);
  }
}
