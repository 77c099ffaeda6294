// Projects that Node for Windows runs under Wine. TYPEWIRE_NODE_WINDOWS names its node.exe.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { packageFolder, Project, root, scratchFolder } from "../../support/project.mjs";

const nodeExe = process.env.TYPEWIRE_NODE_WINDOWS;

function lacking() {
  if (spawnSync("wine", ["--version"], { stdio: "ignore" }).status !== 0)
    return "Wine: install Debian's wine and wine64";
  if (!nodeExe || !fs.existsSync(nodeExe))
    return "Node for Windows: install conda-forge's nodejs for win-64, and set TYPEWIRE_NODE_WINDOWS to its node.exe";
  return undefined;
}

/** Copies an installed package, with its dependencies inside it. A link would lead out of the Windows drive. */
function copyPackage(from, modules) {
  const { name, files, dependencies = {} } = JSON.parse(fs.readFileSync(path.join(from, "package.json"), "utf8"));
  const home = path.join(modules, name);
  for (const part of from === root ? ["package.json", ...files] : ["."])
    fs.cpSync(path.join(from, part), path.join(home, part), { recursive: true, dereference: true });
  const places = createRequire(path.join(from, "package.json")).resolve.paths(name);
  for (const dependency of Object.keys(dependencies)) {
    const found = places.map((place) => path.join(place, dependency)).find((place) => fs.existsSync(place));
    copyPackage(found, path.join(home, "node_modules"));
  }
}

/** A new Windows, whose folder "C:\My Projects" has typewire, TypeScript and ts-patch installed. */
class Windows {
  #prefix = scratchFolder();
  #projects = path.join(this.#prefix, "drive_c/My Projects");
  #env = {
    ...process.env,
    WINEPREFIX: this.#prefix,
    WINEDEBUG: "-all",
    // Wine would offer to download Mono and Gecko, and would add entries to the desktop's menu.
    WINEDLLOVERRIDES: "mscoree,mshtml,winemenubuilder.exe=",
    NO_COLOR: "1",
  };

  start() {
    // Node refuses the version of Windows that Wine reports by default.
    const { status, printed } = this.#wine(["winecfg", "-v", "win10"], this.#prefix);
    if (status !== 0) throw new Error(`Wine did not start:\n${printed}`);
    const tools = ["typescript", "ts-patch"].map((name) => path.join(root, "node_modules", name));
    for (const folder of [packageFolder, ...tools]) copyPackage(folder, path.join(this.#projects, "node_modules"));
  }

  /** Ends the server of this Windows, and no other. */
  stop() {
    spawnSync("wineserver", ["--kill"], { env: this.#env, stdio: "ignore" });
  }

  /** Node under Wine cannot write to a pipe, so its output goes through a file. */
  #wine(args, cwd) {
    const log = path.join(this.#prefix, "output.log");
    const output = fs.openSync(log, "w");
    const settings = { cwd, env: this.#env, stdio: ["ignore", output, output], timeout: 200_000 };
    const { status, error } = spawnSync("wine", args, settings);
    fs.closeSync(output);
    if (error) throw error;
    return { status, printed: fs.readFileSync(log, "utf8") };
  }

  /** A project whose `onWindows` runs node.exe in it, and gives `{ status, printed }`. */
  project(files) {
    const project = new Project(fs.mkdtempSync(path.join(this.#projects, "Café #"))).write(files);
    project.onWindows = (...args) => this.#wine([nodeExe, ...args], project.directory);
    return project;
  }
}

/** As `describe`, for tests that need Windows, which `body` gets. Without Wine or its Node they are skipped. */
export function describeOnWindows(title, body) {
  describe(title, () => {
    const lack = lacking();
    if (lack) return void it(`is skipped for lack of ${lack}`);
    const windows = new Windows();
    before(() => windows.start());
    after(() => windows.stop());
    body(windows);
  });
}
