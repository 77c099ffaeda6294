import { statSync } from "node:fs";

const ABSENT = "absent";
/** Some file systems keep times in coarse steps, so a file this young may change again and keep its stamp. */
const UNSETTLED_MS = 20;

function stampOf(path: string, readAt = Infinity): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return ABSENT;
    if (stats.isDirectory()) return "folder";
    const unsettled = stats.ctimeMs > readAt - UNSETTLED_MS && stats.ctimeMs <= Date.now() + UNSETTLED_MS;
    return unsettled ? "unsettled" : `${stats.mtimeMs} ${stats.ctimeMs} ${stats.size}`;
  } catch {
    return ABSENT;
  }
}

/** Remembers how each path was when it was read or looked for, to tell later which have changed. */
export class Stamps {
  readonly #stamps = new Map<string, string>();

  /** `readAt` is the earliest time at which the path may have been read. */
  note(path: string, readAt = Date.now()): void {
    if (!this.#stamps.has(path)) this.#stamps.set(path, stampOf(path, readAt));
  }

  /** The files that were there. */
  files(): string[] {
    return [...this.#stamps].filter(([, stamp]) => stamp !== ABSENT && stamp !== "folder").map(([path]) => path);
  }

  /** Forgets and gives the paths that have changed, and those of `suspects` that it knows. */
  takeChanged(suspects: ReadonlySet<string>): Set<string> {
    const changed = new Set<string>();
    for (const [path, stamp] of this.#stamps) if (suspects.has(path) || stampOf(path) !== stamp) changed.add(path);
    for (const path of changed) this.#stamps.delete(path);
    return changed;
  }
}
