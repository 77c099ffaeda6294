// Vite's dev server, and so Vitest. Vite transforms a file again only when it changes, but its edits also follow from
// other files. So what each file was given is remembered, and one whose share is now different is said to have changed.
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import path from "node:path";
import { leavesFolder, relativePath, withSlashes } from "../../../model/source/paths";
import { isComponent } from "../../../session/components/scripts";
import { errorsOf } from "../../../session/projects";
import type { Projects } from "../../../session/projects";
import { edited } from "../bundle";
import type { Edited } from "../bundle";
import type { HotReload } from "./hot-reload";
import type { ViteServer } from "../apis/vite";

export class DevServer {
  readonly #digests = new Map<string, string>();
  readonly #failed = new Set<string>();
  /** The components whose edits have changed, though their text has not. */
  readonly #rewired = new Set<string>();
  readonly #watched = new WeakSet<object>();
  #server: ViteServer | undefined;

  constructor(
    private readonly projects: Projects,
    private readonly hot: HotReload | undefined,
  ) {}

  attach(server: ViteServer): void {
    this.#server = server;
    server.watcher.on("all", (_event, file) => {
      if (!/\.([cm]?[jt]sx?|json|vue|svelte)$/.test(file)) return;
      try {
        this.#catchUp(server, withSlashes(file));
      } catch (error) {
        server.config.logger.error((error as Error).message);
      }
    });
  }

  #catchUp(server: ViteServer, changed: string): void {
    this.projects.refresh([changed]);
    let mended = false;
    for (const [file, before] of [...this.#digests]) {
      if (!existsSync(file)) this.#digests.delete(file);
      else if (this.digest(file) !== before) {
        if (this.#failed.delete(file)) mended = true;
        if (file !== changed && isComponent(file)) this.#rewired.add(file);
        if (file !== changed) server.watcher.emit("change", path.normalize(file));
      }
    }
    // A page whose modules did not load takes no hot update.
    if (mended) server.ws.send({ type: "full-reload" });
  }

  /** Vue's plugin compares a component with its last text, and would update nothing. */
  modulesToUpdate(file: string): unknown[] | undefined {
    return this.#rewired.delete(file) ? [...(this.#server!.moduleGraph.getModulesByFile(file) ?? [])] : undefined;
  }

  /** Vite watches its root. */
  #watchOutside(wiring: object): void {
    if (!this.#server || this.#watched.has(wiring)) return;
    this.#watched.add(wiring);
    const { watcher, config } = this.#server;
    const paths = [...this.projects.watchedFiles(), ...this.projects.watchedFolders()];
    watcher.add(paths.filter((item) => leavesFolder(relativePath(config.root, item))));
  }

  /** Stands for all that a file's output depends on beyond its text. From now on a change in it is followed. */
  digest(file: string): string {
    const served = this.projects.find(file);
    const parts = served && [served.edits, this.hot?.editsFor(served), errorsOf(served)];
    const digest = parts ? createHash("sha256").update(JSON.stringify(parts)).digest("hex") : "";
    if (served) this.#watchOutside(served.session.wiring);
    this.#digests.set(file, digest);
    return digest;
  }

  transform(file: string, code: string): Edited | undefined {
    if (file.includes("/node_modules/")) return undefined;
    // Noted first, since either call may throw.
    this.#failed.add(file);
    this.#digests.set(file, "");
    this.digest(file);
    const served = this.projects.serveChecked(file, code, (text) => this.#server?.config.logger.warn(text));
    this.#failed.delete(file);
    return served && edited(served, this.hot?.editsFor(served));
  }
}
