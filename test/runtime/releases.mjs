// The fixtures of released versions, as files of a project.
import path from "node:path";
import { readFolder, root } from "../support/project.mjs";

/** The same files, moved into `folder`. */
export function under(folder, files) {
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));
}

/** The files of one folder of a release, such as `released("first-release", "typewire")`. */
export function released(release, folder) {
  return readFolder(path.join(root, "test/fixtures", release, folder));
}

/** Files that make the modules in `folder` import the runtime of a release. */
export function runtimeOf(release, folder) {
  return under(`${folder}/node_modules/typewire`, released(release, "typewire"));
}
