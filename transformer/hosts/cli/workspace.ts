// A project and all the projects that it refers to, each with a session of its own.
import path from "node:path";
import { withSlashes } from "../../model/source/paths";
import { Session, SetUpError } from "../../session";
import type { ProjectConfig, Purpose, Toolchain } from "../../session/engine";
import { findTsconfig, isSolution } from "../../session/files/tsconfig";

/** A path as the user would type it. */
export const shown = (file: string): string => withSlashes(path.relative(".", file));

export class Workspace {
  readonly #sessions = new Map<string, Session>();
  #configFiles: string[];

  /** As under `tsc -b`, one compiler serves the `named` tsconfig files and all that they refer to. */
  constructor(
    readonly named: readonly string[],
    readonly toolchain: Toolchain,
    private readonly purpose: Purpose,
  ) {
    this.#configFiles = [...named];
  }

  /** Reads the tsconfig files. Each project comes after those that it refers to. One that only lists others is left out. */
  projects(): ProjectConfig[] {
    const done = new Map<string, ProjectConfig>();
    const visit = (tsconfig: string, trail: readonly string[]): void => {
      if (done.has(tsconfig)) return;
      if (trail.includes(tsconfig)) {
        const circle = [...trail.slice(trail.indexOf(tsconfig)), tsconfig].map(shown).join(" -> ");
        throw new SetUpError(`Project references form a circle: ${circle}.`);
      }
      const config = this.toolchain.readConfig(tsconfig);
      this.#configFiles.push(...config.configFiles, ...config.references);
      for (const reference of config.references) visit(findTsconfig(reference, "."), [...trail, tsconfig]);
      done.set(tsconfig, config);
    };
    this.#configFiles = [...this.named];
    for (const tsconfig of this.named) visit(tsconfig, []);
    for (const tsconfig of this.#sessions.keys()) if (!done.has(tsconfig)) this.release(tsconfig);
    return [...done.values()].filter((config) => !isSolution(config) || config.errors.length);
  }

  /** The session of a project, up with the disk. `changed` is false if it is as it was at the last call. */
  open(config: ProjectConfig): { session: Session; changed: boolean } {
    const known = this.#sessions.get(config.path);
    if (known) return { session: known, changed: known.reload() };
    const session = new Session(this.toolchain, config, {}, this.purpose);
    this.#sessions.set(config.path, session);
    return { session, changed: true };
  }

  /** Frees the program of a project. */
  release(tsconfig: string): void {
    this.#sessions.get(tsconfig)?.release();
    this.#sessions.delete(tsconfig);
  }

  watched(): { files: string[]; folders: string[] } {
    const sessions = [...this.#sessions.values()];
    return {
      files: [...this.#configFiles, ...sessions.flatMap((session) => session.watchedFiles())],
      folders: sessions.flatMap((session) => session.watchedFolders()),
    };
  }
}
