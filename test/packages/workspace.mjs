import fs from "node:fs";
import path from "node:path";
import { Project, root, scratchFolder } from "../support/project.mjs";

export const WORKSPACE_OUTPUT = "CH: 44.75\nDE: 49.25\n";

/** A copy of samples/workspace, with nothing installed or built. */
export function copyOfWorkspace(directory = scratchFolder()) {
  const filter = (source) => !/^(dist|node_modules|package-lock\.json|.*\.tsbuildinfo)$/.test(path.basename(source));
  fs.cpSync(path.join(root, "samples/workspace"), directory, { recursive: true, filter });
  return new Project(directory);
}
