import type { Compiler } from "../../compiler/compiler";

function noting<T>(answers: Map<string, T>, ask: (path: string) => T): (path: string) => T {
  return (path) => {
    if (!answers.has(path)) answers.set(path, ask(path));
    return answers.get(path) as T;
  };
}

/** What analysis has read beside the program, such as package.json files and manifests, and what it has looked for in vain. */
export class DiskRecord {
  readonly #exists = new Map<string, boolean>();
  readonly #texts = new Map<string, string | undefined>();

  /** The same compiler, reading the disk through this record. */
  recording(compiler: Compiler): Compiler {
    const fileExists = noting(this.#exists, (path) => compiler.fileExists(path));
    const readFile = noting(this.#texts, (path) => compiler.readFile(path));
    return { ...compiler, fileExists, readFile };
  }

  holds(compiler: Compiler): boolean {
    for (const [path, exists] of this.#exists) if (compiler.fileExists(path) !== exists) return false;
    for (const [path, text] of this.#texts) if (compiler.readFile(path) !== text) return false;
    return true;
  }
}
