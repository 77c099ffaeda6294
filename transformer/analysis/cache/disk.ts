import type { Compiler, Listing } from "../../compiler/compiler";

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
  readonly #listings = new Map<string, Listing>();

  /** The same compiler, reading the disk through this record. */
  recording(compiler: Compiler): Compiler {
    const fileExists = noting(this.#exists, (path) => compiler.fileExists(path));
    const readFile = noting(this.#texts, (path) => compiler.readFile(path));
    const listingOf = noting(this.#listings, (path) => compiler.listingOf(path));
    return { ...compiler, fileExists, readFile, listingOf };
  }

  holds(compiler: Compiler): boolean {
    for (const [path, exists] of this.#exists) if (compiler.fileExists(path) !== exists) return false;
    for (const [path, text] of this.#texts) if (compiler.readFile(path) !== text) return false;
    return [...this.#listings].every(([path, old]) => JSON.stringify(compiler.listingOf(path)) === JSON.stringify(old));
  }
}
