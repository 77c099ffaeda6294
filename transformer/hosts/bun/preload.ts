// `typewire/register` under Bun, which resolves imports and strips types itself.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import path from "node:path";
import { listProjects, watchProjects } from "../../session/files/project-watcher";
import { findTsconfig } from "../../session/files/tsconfig";
import { Projects } from "../../session/projects";
import { loaderOf } from "./api";
import type { BunPlugin } from "./api";
import { editedInPlace } from "./same-lines";

declare const Bun: { plugin(plugin: BunPlugin): void };

/** A plugin must answer for each file that it asks for, and Bun treats those differently, so it leaves packages out. */
const OWN_SOURCES = /^(?!.*[\\/]node_modules[\\/]).*\.([cm]?ts|tsx)$/;

/** Bun watches no file that a plugin has loaded. So it is given one to load itself, which changes when any of them does. */
function reloadOnChange(tsconfig: string, beforeReload: () => void): void {
  // It passes over node_modules. A restart keeps the id of the process.
  const folder = path.join(tmpdir(), `typewire-bun-${process.pid}`);
  const signal = path.join(folder, "changed.json");
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  remove();
  mkdirSync(folder, { mode: 0o700 });
  process.on("exit", remove);
  writeFileSync(signal, "0");
  createRequire(__filename)(signal);
  watchProjects(tsconfig, listProjects(tsconfig), true, () => {
    beforeReload();
    writeFileSync(signal, String(Date.now()));
  });
}

export function registerInBun(): void {
  const tsconfig = process.env.TYPEWIRE_TSCONFIG || undefined;
  const hot = process.execArgv.includes("--hot");
  const projects = new Projects({ tsconfig, target: { importsSources: true, esModule: true } });
  /** The name under which each loaded file has registered its injectables. */
  const modules = new Map<string, string>();

  /** `--hot` runs all modules again in the same process, where the injectables of a deleted file would live on. */
  function catchUp(): void {
    projects.refresh();
    const { forget } = createRequire(__filename)("../../../runtime/v1") as {
      forget(module: string, kept: number): void;
    };
    for (const module of modules.values()) forget(module, 0);
    modules.clear();
  }

  if (hot || process.execArgv.includes("--watch"))
    reloadOnChange(findTsconfig(tsconfig, "."), hot ? catchUp : () => {});
  Bun.plugin({
    name: "typewire",
    setup(build) {
      build.onLoad({ filter: OWN_SOURCES }, ({ path: file }) => {
        const text = readFileSync(file, "utf8");
        const served = projects.serveChecked(file, text);
        const facts = hot ? served?.session.wiring.facts.files.find((item) => item.file === served.path) : undefined;
        if (facts) modules.set(file, facts.module);
        return { contents: served ? editedInPlace(served) : text, loader: loaderOf(file) };
      });
    },
  });
}
