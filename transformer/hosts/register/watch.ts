// `node --watch` follows the files that a program has loaded. The wiring also depends on files that hold only types,
// and on files that do not exist yet.
import { mkdirSync, writeFileSync } from "node:fs";
import { folderOf } from "../../model/source/paths";
import { SetUpError } from "../../session";
import { kindOf } from "../../session/files/disk";
import { findTsconfig } from "../../session/files/tsconfig";
import { everyFolder } from "../../session/files/watched-folders";
import { listProjects, watchProjects } from "../../session/files/project-watcher";
import type { Listed } from "../../session/files/project-watcher";
import { tsconfig } from "./project";

/** As Node's own loader tells the process that watches. */
const report = (paths: readonly string[]): void => void process.send?.({ "watch:require": paths }, () => {});

export function extendWatch(): void {
  let top: string;
  let listed: Listed;
  try {
    top = findTsconfig(tsconfig, ".");
    listed = listProjects(top);
  } catch (error) {
    // The first file to be loaded reports it.
    if (error instanceof SetUpError) return;
    throw error;
  }
  report(listed.files);

  // Given a folder, Node would restart for every file in it, such as a log. So it gets one file to stand for new sources.
  const signal = `${folderOf(top)}/node_modules/.cache/typewire/new-source`;
  if (!kindOf(signal)) {
    mkdirSync(folderOf(signal), { recursive: true });
    writeFileSync(signal, "");
  }
  report([signal]);
  watchProjects(top, listed, false, () => writeFileSync(signal, String(Date.now())));

  // A program that has ended watches nothing and writes no log. One that ends for a restart must leave no folder behind.
  let handlesRestart = false;
  process.on("newListener", (event: string) => void (handlesRestart ||= event === "SIGTERM"));
  process.on("exit", (status) => {
    if (status === 1 || !handlesRestart) report(everyFolder(listed.folders));
  });
}
