// esbuild, Rollup and Rolldown start to watch a path some time after a plugin has read it, and never report a change
// that falls between the two. So the project is looked at again after each build, and a change that has started no new
// build is passed on through a file that the bundler watches.
import { randomUUID } from "node:crypto";
import { rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import type { Projects } from "../../../session/projects";

const LOOKS_MS = [500, 1500, 4000];

export class CatchUp {
  /** For the bundler to watch. */
  readonly signal = path.join(tmpdir(), `typewire-watch-${randomUUID()}`);
  #timers: NodeJS.Timeout[] = [];
  #due = false;

  constructor(private readonly projects: Projects) {}

  /** Also for a bundler that cannot watch a file before it exists. */
  touch(): void {
    try {
      writeFileSync(this.signal, randomUUID());
    } catch {
      // The change then waits for the next one.
    }
  }

  buildStarted(): void {
    this.#timers.splice(0).forEach(clearTimeout);
    this.#due = false;
  }

  buildEnded(): void {
    this.#timers.push(...LOOKS_MS.map((delay) => setTimeout(() => this.#look(), delay).unref()));
  }

  #look(): void {
    try {
      this.#due ||= this.projects.reload();
    } catch {
      // The build that meets this fault reports it.
      return;
    }
    if (this.#due) this.touch();
  }

  close(): void {
    this.buildStarted();
    rmSync(this.signal, { force: true });
  }
}
