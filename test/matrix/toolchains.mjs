// The compilers and Node versions of the matrix, installed by test/matrix/package.json.
import fs from "node:fs";
import path from "node:path";
import { root } from "../support/project.mjs";

/** The folder of a package of the matrix. */
export const matrixPackage = (name) => path.join(root, "test/matrix/node_modules", name);

export const node24 =
  process.env.TYPEWIRE_NODE_24 || matrixPackage(`node/bin/node${process.platform === "win32" ? ".exe" : ""}`);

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

/** Node of a major version: the one that runs the tests, or the program that `TYPEWIRE_NODE_<major>` names. */
export function nodeOf(major) {
  if (Number.parseInt(process.versions.node) === major) return process.execPath;
  return major === 24 ? node24 : process.env[`TYPEWIRE_NODE_${major}`];
}

/** As `describe`, for tests that need a major version of Node, which `body` gets. Without it they are skipped. */
export function describeOnNode(major, title, body) {
  const node = nodeOf(major);
  if (node && fs.existsSync(node)) return describe(title, () => body(node));
  const fix = `install it from nodejs.org or conda-forge, and set TYPEWIRE_NODE_${major} to the path of its program`;
  return describe(title, () => it(`is skipped for lack of Node ${major}: ${fix}`));
}
