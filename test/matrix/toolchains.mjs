// The compilers of the matrix, installed by test/matrix/package.json, and its versions of Node.
import fs from "node:fs";
import path from "node:path";
import { root } from "../support/project.mjs";

/** The folder of a package of the matrix. */
export const matrixPackage = (name) => path.join(root, "test/matrix/node_modules", name);

export const compilers = {
  4.9: matrixPackage("typescript-4"),
  5.9: path.join(root, "node_modules/typescript"),
  "6.0": matrixPackage("typescript-6"),
  "7.0": matrixPackage("typescript-7.0"),
  7.1: matrixPackage("typescript-7"),
};

/** Installs packages in a project by symlink: `install(project, { typescript: compilers["7.1"] })`. */
export function install(project, packages) {
  for (const [name, folder] of Object.entries(packages)) {
    const link = project.path(`node_modules/${name}`);
    fs.mkdirSync(path.dirname(link), { recursive: true });
    fs.symlinkSync(folder, link, "junction");
  }
  return project;
}

/** Node of a major version: the program that `TYPEWIRE_NODE_<major>` names, or the one that runs the tests. */
export function nodeOf(major) {
  // The tests for the oldest version run on whatever Node a contributor has.
  const own = major === 20 || Number.parseInt(process.versions.node) === major;
  return process.env[`TYPEWIRE_NODE_${major}`] || (own ? process.execPath : undefined);
}

const lacking = (major) =>
  `skipped for lack of Node ${major}: install it from nodejs.org or conda-forge, and set TYPEWIRE_NODE_${major} to its path`;

/** As `describe`, for tests that need a major version of Node, which `body` gets. Without it they are skipped. */
export function describeOnNode(major, title, body) {
  describe(title, () => (nodeOf(major) ? void body(nodeOf(major)) : void it(lacking(major))));
}

/** The same for one test. */
export function itOnNode(major, title, body) {
  if (nodeOf(major)) it(title, () => body(nodeOf(major)));
  else it(`${title} (${lacking(major)})`);
}
