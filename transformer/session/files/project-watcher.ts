// Notices changes to a project, for a runtime whose watch mode follows only the files that it has loaded itself.
import { watch } from "node:fs";
import { folderOf, isTypeScript } from "../../model/source/paths";
import { kindOf } from "./disk";
import { findTsconfig } from "./tsconfig";
import { everyFolder } from "./watched-folders";
import { SetUpError } from "../set-up-error";
import { loadToolchain } from "../toolchain";

/** An editor makes a file in several steps. */
const SETTLE_MS = 50;

export interface Listed {
  /** Sources and tsconfig files. */
  readonly files: readonly string[];
  /** The folders in or below which a new file may join. */
  readonly folders: readonly string[];
}

/** What a tsconfig and those that it refers to list. It makes no program. */
export function listProjects(tsconfig: string): Listed {
  const toolchain = loadToolchain(folderOf(tsconfig));
  try {
    const waiting = new Set([tsconfig]);
    const listed = { files: [] as string[], folders: [] as string[] };
    for (const next of waiting) {
      const { configFiles, fileNames, folders, references } = toolchain.readConfig(next);
      listed.files.push(...configFiles, ...fileNames);
      listed.folders.push(...folders);
      for (const reference of references) waiting.add(findTsconfig(reference, "."));
    }
    return listed;
  } finally {
    toolchain.close();
  }
}

/**
 * Calls `changed` when a file joins or leaves the list, and with `edits` also when one is written to. It does not keep
 * the process alive.
 */
export function watchProjects(tsconfig: string, first: Listed, edits: boolean, changed: () => void): void {
  const watched = new Set<string>();
  let listed = first;
  let edited = false;
  let timer: NodeJS.Timeout | undefined;

  function compare(): void {
    const before = listed.files.join("\n");
    cover();
    try {
      listed = listProjects(tsconfig);
    } catch (error) {
      if (!(error instanceof SetUpError)) throw error;
    }
    if (edited || listed.files.join("\n") !== before) changed();
    edited = false;
  }

  function seen(event: string, path: string): void {
    const written = edits && listed.files.includes(path);
    // A folder that is deleted and made again needs a new watcher.
    const moved = event === "rename" && (watched.delete(path) || isTypeScript(path) || kindOf(path) === "folder");
    if (!written && !moved) return;
    edited ||= written;
    clearTimeout(timer);
    timer = setTimeout(compare, SETTLE_MS).unref();
  }

  function cover(): void {
    for (const folder of [...everyFolder(listed.folders), ...(edits ? listed.files.map(folderOf) : [])]) {
      if (watched.has(folder) || kindOf(folder) !== "folder") continue;
      watched.add(folder);
      watch(folder, { persistent: false }, (event, name) => seen(event, `${folder}/${name}`)).on("error", () =>
        watched.delete(folder),
      );
    }
  }

  cover();
}
