// A server of Vite's that watches nothing, as under `vitest run`. No file changes under it, so the cache can serve it.
import { createHash } from "node:crypto";
import type { CachedProjects } from "../../../session/cache";
import type { ViteServer } from "../apis/vite";
import { edited } from "../bundle";
import type { Edited } from "../bundle";
import { readText } from "../../../session/files/disk";

export class SingleRun {
  #warn: ((text: string) => void) | undefined;

  constructor(private readonly projects: CachedProjects) {}

  attach(server: ViteServer): void {
    this.#warn = (text) => server.config.logger.warn(text);
  }

  modulesToUpdate(): undefined {
    return undefined;
  }

  /** Stands for all that a file's output depends on beyond its text. A file's error stands for itself. */
  digest(file: string): string {
    let parts: unknown;
    try {
      parts = this.projects.editsFor(file, readText(file) ?? "", this.#warn);
    } catch (error) {
      parts = String(error);
    }
    return createHash("sha256").update(JSON.stringify(parts)).digest("hex");
  }

  transform(file: string, code: string): Edited | undefined {
    if (file.includes("/node_modules/")) return undefined;
    const known = this.projects.known(file, code, this.#warn);
    const served = known === undefined ? this.projects.serveChecked(file, code, this.#warn) : known;
    return served ? edited(served) : undefined;
  }
}
