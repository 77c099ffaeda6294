// The files of a package as `typewire init` will leave them. Nothing is written until all changes are known.
import { isUtf8 } from "node:buffer";
import { existsSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import path from "node:path";
import { kindOf, readText } from "../../../session/files/disk";
import { CannotEdit, NotWired } from "./editing/text";
import { ancestors, isWithin } from "./project/folders";
import { isCompiledCopy, isGenerated } from "./project/generated";
import type { Project } from "./project/project";

export interface FileChange {
  readonly isNew: boolean;
  /** Each completes "It". */
  readonly summaries: readonly string[];
  readonly text: string;
}

export interface Edit {
  readonly summary: string;
  /** What the user must write where the file cannot be edited. */
  readonly lines: readonly string[];
  /** Gives the text as it is if there is nothing to do. It may throw `CannotEdit`. */
  change(text: string): string;
}

const MARK = "\ufeff";

/** Runs a step, and has a `CannotEdit` that it throws name the file and what the user must write in it. */
export function inFile<T>(file: string, lines: readonly string[] | undefined, step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (error instanceof CannotEdit) {
      error.file ??= file;
      error.lines ??= lines;
    }
    throw error;
  }
}

/** All its paths are absolute. */
export class Plan {
  /** Each change makes a new map, so an earlier one can be put back to undo what has followed. */
  changes: ReadonlyMap<string, FileChange> = new Map();

  constructor(readonly project: Project) {}

  read(file: string): string | undefined {
    return this.changes.get(file)?.text ?? readText(file);
  }

  isFile(file: string): boolean {
    return this.changes.has(file) || kindOf(file) === "file";
  }

  /** The first of these files that a folder has. A compiled copy stands for its source. */
  find(folder: string, names: readonly string[]): string | undefined {
    return names.map((name) => path.join(folder, name)).find((file) => this.isFile(file) && !isCompiledCopy(file));
  }

  /** As `find`, in the nearest folder that has one. */
  findAbove(folder: string, names: readonly string[]): string | undefined {
    return ancestors(folder)
      .map((item) => this.find(item, names))
      .find(Boolean);
  }

  /** Why a file is not for `init` to change, if it is not. */
  refusal(file: string): string | undefined {
    if (this.changes.has(file)) return undefined;
    const { folder } = this.project;
    const exists = existsSync(file);
    if (!isWithin(folder, file) || (exists && !isWithin(realpathSync(folder), realpathSync(file))))
      return "it is outside this package";
    if (isGenerated(file, folder)) return "it is generated, or Git ignores it";
    return exists && !isUtf8(readFileSync(file)) ? "it is not in UTF-8" : undefined;
  }

  /** Gives a file its new text, whether or not it exists. */
  set(file: string, summary: string, text: string): void {
    const refusal = this.refusal(file);
    if (refusal) throw Object.assign(new NotWired(refusal), { file });
    const known = this.changes.get(file);
    const summaries = [...new Set([...(known?.summaries ?? []), summary])];
    this.changes = new Map(this.changes).set(file, { isNew: known?.isNew ?? !existsSync(file), summaries, text });
  }

  edit(file: string, { summary, lines, change }: Edit): void {
    inFile(file, lines, () => {
      const before = this.read(file);
      if (before === undefined) throw new CannotEdit("it cannot be read");
      const text = change(before);
      if (text !== before) this.set(file, summary, text);
    });
  }

  /** A file keeps its byte order mark. */
  write(file: string): void {
    const marked = existsSync(file) && readFileSync(file, "utf8").startsWith(MARK);
    writeFileSync(file, (marked ? MARK : "") + this.changes.get(file)!.text);
  }
}
