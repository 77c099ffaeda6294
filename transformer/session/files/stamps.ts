import { statSync } from "node:fs";
import { readText } from "./disk";

const ABSENT = "absent";
const FOLDER = "folder";
/** File systems keep times in steps, so a file this young may change again and keep its times. */
const UNSETTLED_MS = 20;

interface Stamp {
  readonly times: string;
  /** Kept for a young file only. `null` is a text that is not known. */
  readonly text?: string | null;
}

function look(path: string): { times: string; changedAt: number } {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats?.isFile()) return { times: stats ? FOLDER : ABSENT, changedAt: 0 };
    return { times: `${stats.mtimeMs} ${stats.ctimeMs} ${stats.size}`, changedAt: stats.ctimeMs };
  } catch {
    return { times: ABSENT, changedAt: 0 };
  }
}

/** Remembers how each path was when it was read or looked for, to tell later which have changed. */
export class Stamps {
  readonly #stamps = new Map<string, Stamp>();

  /** Call it before the path is read, or else with `readSince`, the earliest time at which it may have been read. */
  note(path: string, readSince?: number): void {
    if (this.#stamps.has(path)) return;
    const { times, changedAt } = look(path);
    if (changedAt < (readSince ?? Date.now()) - UNSETTLED_MS) this.#stamps.set(path, { times });
    else this.#stamps.set(path, { times, text: readSince === undefined ? readText(path) : null });
  }

  /** For a file that the session has written itself. */
  renew(path: string): void {
    this.#stamps.delete(path);
    this.note(path);
  }

  paths(): string[] {
    return [...this.#stamps.keys()];
  }

  /** The files that were there. */
  files(): string[] {
    return [...this.#stamps].filter(([, { times }]) => times !== ABSENT && times !== FOLDER).map(([path]) => path);
  }

  /** Forgets and gives the paths that may have changed, and those of `suspects` that it knows. */
  takeChanged(suspects: ReadonlySet<string>): Set<string> {
    const changed = new Set<string>();
    for (const [path, { times, text }] of this.#stamps) {
      const now = look(path);
      if (suspects.has(path) || now.times !== times || (text !== undefined && text !== readText(path)))
        changed.add(path);
      else if (text !== undefined && now.changedAt < Date.now() - UNSETTLED_MS) this.#stamps.set(path, { times });
    }
    for (const path of changed) this.#stamps.delete(path);
    return changed;
  }
}
