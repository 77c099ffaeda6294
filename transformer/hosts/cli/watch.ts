// `typewire build --watch`. The watchers only say that something may have changed; the sessions find out what.
import { watch } from "node:fs";
import type { FSWatcher } from "node:fs";
import { folderOf } from "../../model/source/paths";
import { everyFolder } from "../../session/files/watched-folders";
import { SetUpError } from "../../session";
import { kindOf } from "../../session/files/disk";
import { Build } from "./build";
import type { BuildOptions } from "./build-arguments";
import { counted } from "./terminal";
import type { Terminal } from "./terminal";

/** An editor saves a file in several steps, and a checkout touches many files. */
const SETTLE_MS = 60;
const PATIENCE_MS = 500;
/** For when the system has no watchers left. */
const POLL_MS = 1000;

/** A folder that is not there yet will appear in the nearest one that is. */
function existing(folder: string): string {
  return kindOf(folder) || !folder ? folder : existing(folderOf(folder));
}

class Watchers {
  #open: FSWatcher[] = [];
  #timer: NodeJS.Timeout | undefined;
  #latest = 0;

  constructor(private readonly changed: () => void) {}

  soon(delay = SETTLE_MS): void {
    // A file that is written all the time, such as a log, must not put the build off for ever.
    if (this.#timer && Date.now() > this.#latest) return;
    if (!this.#timer) this.#latest = Date.now() + PATIENCE_MS;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      this.changed();
    }, delay);
  }

  /** All are made anew, because a folder that was deleted and made again is no longer watched. */
  cover(folders: ReadonlySet<string>): void {
    const old = this.#open;
    this.#open = [];
    for (const folder of folders) {
      try {
        this.#open.push(watch(folder, () => this.soon()).on("error", () => this.soon(POLL_MS)));
      } catch {
        this.soon(POLL_MS);
      }
    }
    for (const watcher of old) watcher.close();
  }
}

export function buildAndWatch(options: BuildOptions, terminal: Terminal): void {
  const build = new Build(options, terminal);
  let fault: string | undefined;
  let covered = new Set<string>();

  const report = (text: string, errors: number): void =>
    terminal.write(
      `${text}${new Date().toLocaleTimeString()} - Found ${counted(errors, "error")}. Watching for file changes.\n`,
    );

  function round(): void {
    try {
      const { idle, text, errors } = build.round();
      if (!idle || fault) report(text, errors);
      fault = undefined;
    } catch (error) {
      if (!(error instanceof SetUpError)) throw error;
      if (fault !== error.message) report(`error: ${error.message}\n`, 1);
      fault = error.message;
    }
    const { files, folders } = build.workspace.watched();
    const packages = `${folderOf(build.workspace.named[0])}/node_modules`;
    const wanted = new Set([...new Set([...files.map(folderOf), ...everyFolder(folders), packages])].map(existing));
    // What happened in a folder before it was watched has been missed.
    if ([...wanted].some((folder) => !covered.has(folder))) watchers.soon();
    watchers.cover((covered = wanted));
  }

  const watchers = new Watchers(round);
  round();
}
