// The compile-and-run cases. Each folder of test/cases is a program that starts at main.ts, makes its own assertions
// and must print its expected.txt. They are compiled together, as the folders of src/, and each runs in its own process.
// They hold under every compiler, module format and decorator mode, and need the plugin option `graph: "off"`, since
// some make requests that are meant to fail.
import fs from "node:fs";
import path from "node:path";
import { readFolder, root } from "./project.mjs";

const folder = path.join(root, "test/cases");

export const cases = fs.readdirSync(folder).map((name) => ({
  name,
  expected: fs.readFileSync(path.join(folder, name, "expected.txt"), "utf8"),
}));

/** The sources of all cases, as `createProject` takes them. */
export const caseFiles = Object.fromEntries(
  Object.entries(readFolder(folder))
    .filter(([name]) => !name.endsWith("expected.txt"))
    .map(([name, text]) => [`src/${name}`, text]),
);
