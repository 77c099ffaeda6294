// Projects shaped like the starters of each stack, with typewire installed as a user has it and set up by `typewire init`.
import { expect } from "chai";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { createRequire } from "node:module";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import { packageFolder, Project, readFolder } from "../../support/project.mjs";

const MODULES = path.join(import.meta.dirname, "node_modules");
const ENVIRONMENT = { NO_COLOR: "1", NEXT_TELEMETRY_DISABLED: "1" };

const readJson = (file) => JSON.parse(fs.readFileSync(file, "utf8"));

function link(target, place) {
  fs.mkdirSync(path.dirname(place), { recursive: true });
  fs.symlinkSync(target, place, "junction");
}

/** Copies a folder, by hard links where the file system allows. */
function mirror(from, to) {
  fs.mkdirSync(to, { recursive: true });
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [from, to].map((folder) => path.join(folder, entry.name));
    if (entry.isDirectory()) mirror(source, target);
    else {
      try {
        fs.linkSync(source, target);
      } catch {
        fs.copyFileSync(source, target);
      }
    }
  }
}

/** Copies the files that a package publishes, as an install does. */
export function installPackage(from, project) {
  const { name, files, dependencies = {} } = readJson(path.join(from, "package.json"));
  const home = project.path(`node_modules/${name}`);
  fs.rmSync(home, { recursive: true, force: true });
  for (const file of ["package.json", ...files])
    fs.cpSync(path.join(from, file), path.join(home, file), { recursive: true });
  const places = createRequire(path.join(from, "package.json")).resolve.paths(name);
  for (const dependency of Object.keys(dependencies)) {
    const found = places.map((place) => path.join(place, dependency)).find((place) => fs.existsSync(place));
    link(found, path.join(home, "node_modules", dependency));
  }
}

let sandbox;

class Starter extends Project {
  /** The arguments to Node that run the command of an installed package. */
  command(name, args) {
    const { bin } = readJson(this.path(`node_modules/${name}/package.json`));
    return [this.path(`node_modules/${name}/${typeof bin === "string" ? bin : Object.values(bin)[0]}`), ...args];
  }

  #run(name, args, succeeds) {
    const { status, stdout, stderr } = this.node(this.command(name, args), {
      env: ENVIRONMENT,
      node: this.runtime,
      timeout: 600_000,
    });
    expect(status === 0, stdout + stderr).to.equal(succeeds);
    return stdout + stderr;
  }

  /** Runs a package's command, which must succeed, and gives all that it printed. */
  passes(name, ...args) {
    return this.#run(name, args, true);
  }

  fails(name, ...args) {
    return this.#run(name, args, false);
  }

  /** Replaces a part of a file, which must be there. */
  replace(name, from, to) {
    expect(this.read(name)).to.include(from);
    return this.write({ [name]: this.read(name).replace(from, () => to) });
  }

  /** Runs `body` with some files changed, and then puts them back. */
  async with(files, body) {
    const before = Object.keys(files).map((name) => [name, fs.existsSync(this.path(name)) ? this.read(name) : null]);
    this.write(files);
    try {
      return await body();
    } finally {
      this.write(Object.fromEntries(before));
    }
  }

  /** Starts a server on a free port of the loopback, and waits until it listens. */
  async serve(name, args, env = {}) {
    const probe = net.createServer().listen(0, "127.0.0.1");
    await once(probe, "listening");
    const { port } = probe.address();
    await once(probe.close(), "close");
    const settings = { cwd: this.directory, env: { ...process.env, ...ENVIRONMENT, ...env } };
    const child = spawn(
      this.runtime ?? process.execPath,
      this.command(name, [...args, "--port", String(port)]),
      settings,
    );
    const exit = once(child, "exit");
    const server = { url: `http://127.0.0.1:${port}`, printed: "", stop: () => (child.kill(), exit) };
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (server.printed += chunk));
    for (;;) {
      if (child.exitCode !== null) throw new Error(server.printed);
      const socket = net.connect(port, "127.0.0.1");
      const listens = await once(socket, "connect").then(
        () => true,
        () => false,
      );
      socket.destroy();
      if (listens) return server;
      await new Promise((resolve) => setTimeout(resolve, 200));
    }
  }
}

/**
 * A project from folders of starters/, the later over the earlier. `packages` gives the folders of some in place of
 * those installed here. With `copied` no package is a link, which Turbopack would not follow out of the project.
 */
export function starter(names, { files = {}, packages = {}, copied = false, node } = {}) {
  if (!fs.existsSync(MODULES)) throw new Error("Run `npm ci --prefix test/stacks/web` first.");
  if (!sandbox) {
    sandbox = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "typewire-stack-")));
    process.on("exit", () => fs.rmSync(sandbox, { recursive: true, force: true }));
  }
  const project = new Starter(fs.mkdtempSync(path.join(sandbox, "project-")));
  project.runtime = node;
  for (const name of names) project.write(readFolder(path.join(import.meta.dirname, "starters", name)));
  project.write(files);
  const { dependencies, devDependencies } = readJson(project.path("package.json"));
  if (copied) mirror(MODULES, project.path("node_modules"));
  for (const name of copied ? [] : Object.keys({ ...dependencies, ...devDependencies })) {
    if (name !== "typewire") link(packages[name] ?? path.join(MODULES, name), project.path(`node_modules/${name}`));
  }
  installPackage(packageFolder, project);
  project.passes("typewire", "init");
  return project;
}

/** Waits until `read` gives `expected`. A page that is reloading, or a server that is compiling, may fail meanwhile. */
export async function eventually(read, expected) {
  let last;
  for (const deadline = Date.now() + 60_000; Date.now() < deadline;) {
    last = await Promise.resolve()
      .then(read)
      .catch((error) => error.message);
    if (expected instanceof RegExp ? expected.test(last) : last === expected) return;
    await new Promise((resolve) => setTimeout(resolve, 300));
  }
  expect.fail(`Waited for ${expected}, and the last was ${last}`);
}
