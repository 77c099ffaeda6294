// The changes that `typewire init` will make, and what it leaves to the user. Nothing is written until all are known.
import { isUtf8 } from "node:buffer";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { CannotEdit } from "./editing/text";
import type { Project } from "./project";

export interface FileChange {
  readonly isNew: boolean;
  /** Each completes "It now". */
  readonly summaries: string[];
  text: string;
}

export interface ByHand {
  readonly file: string;
  readonly reason: string;
  readonly lines: readonly string[];
}

export interface Edit {
  readonly summary: string;
  /** What the user must write where the file cannot be edited. */
  readonly lines: readonly string[];
  /** Gives the text as it is if there is nothing to do. It may throw `CannotEdit`. */
  change(text: string): string;
}

const MARK = "\ufeff";

export class Plan {
  readonly tools: string[] = [];
  readonly changes = new Map<string, FileChange>();
  readonly byHand: ByHand[] = [];
  /** Development packages to install. */
  readonly installs = new Set<string>();
  readonly advice: string[] = [];

  constructor(readonly project: Project) {}

  create(file: string, summary: string, text: string): void {
    this.changes.set(file, { isNew: true, summaries: [summary], text });
  }

  edit(file: string, { summary, lines, change }: Edit): void {
    const known = this.changes.get(file);
    try {
      const before = known?.text ?? this.project.read(file);
      if (before === undefined) throw new CannotEdit("it cannot be read");
      const text = change(before);
      if (text === before) return;
      if (!known && !isUtf8(readFileSync(this.#path(file)))) throw new CannotEdit("it is not in UTF-8");
      this.changes.set(file, { isNew: known?.isNew ?? false, summaries: [...(known?.summaries ?? []), summary], text });
    } catch (error) {
      if (!(error instanceof CannotEdit)) throw error;
      this.byHand.push({ file, reason: error.message, lines });
    }
  }

  /** A file keeps its byte order mark. */
  write(file: string): void {
    const target = this.#path(file);
    const marked = existsSync(target) && readFileSync(target, "utf8").startsWith(MARK);
    writeFileSync(target, (marked ? MARK : "") + this.changes.get(file)!.text);
  }

  #path(file: string): string {
    return path.resolve(this.project.folder, file);
  }
}
