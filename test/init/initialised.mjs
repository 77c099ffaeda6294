// Runs `typewire init` in this process, on a project that has only its files. test/matrix/init runs the real tools.
import { expect } from "chai";
import { init } from "../../dist/transformer/hosts/cli/init/index.js";
import { Project, readFolder, scratchFolder } from "../support/project.mjs";

export const ENTRY = `{ "transform": "typewire/transformer", "transformProgram": true, "graph": "strict" }`;

/** `tools` lists development packages, each perhaps with `@version`. */
export function manifestOf(tools, scripts, more) {
  const ranges = tools.map((tool) => /^(.+?)(?:@([^/]+))?$/.exec(tool)).map(([, name, range]) => [name, range ?? "*"]);
  return { name: "app", scripts, devDependencies: Object.fromEntries(ranges), ...more };
}

/** Runs it twice in a project of `files`, and holds the second run to changing nothing and to the same exit code. */
export function initialised(files, { tools = [], scripts = { build: "typewire build" }, manifest, ...options } = {}) {
  const project = new Project(scratchFolder()).write({
    "package.json": manifestOf(tools, scripts, manifest),
    "tsconfig.json": "{}",
    ...files,
  });
  const before = readFolder(project.directory);
  const run = () => {
    let printed = "";
    const status = init({ folder: project.directory, ...options }, { write: (text) => (printed += text) });
    return { status, printed, files: readFolder(project.directory) };
  };
  const first = run();
  const second = run();
  expect(second.files).to.deep.equal(first.files);
  expect(second.status, second.printed).to.equal(first.status);
  const changed = Object.keys(first.files).filter(
    (name) => first.files[name] !== before[name] && name !== "tsconfig.json",
  );
  return { ...first, changed, scripts: JSON.parse(first.files["package.json"]).scripts };
}
