// The compilers and Node versions of the matrix, installed by test/matrix/package.json.
import fs from "node:fs";
import path from "node:path";
import { root } from "../support/project.mjs";

/** The folder of a package of the matrix. */
export const matrixPackage = (name) => path.join(root, "test/matrix/node_modules", name);

export const node24 = matrixPackage(`node/bin/node${process.platform === "win32" ? ".exe" : ""}`);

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
