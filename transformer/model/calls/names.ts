// The names of each file's top level and of its exports, through imports and re-exports.
import { cached } from "../collections/maps";
import type { FileFacts } from "../facts";
import { topOf } from "../flow";
import type { ValueRef, Variable } from "../flow";

/** Where an export comes from: a value of the file itself, or the same name in the file of an `export *`. */
export type Export = { readonly value: ValueRef } | { readonly from: FileFacts };

export class Names {
  readonly #files: ReadonlyMap<string, FileFacts>;
  readonly #variables = new Map<FileFacts, Map<string, Variable>>();
  readonly #exports = new Map<FileFacts, Map<string, Export>>();
  readonly #steps = new Map<FileFacts, Map<string, number>>();

  constructor(files: readonly FileFacts[]) {
    this.#files = new Map(files.map((file) => [file.file, file]));
  }

  fileAt(path: string | undefined): FileFacts | undefined {
    return path === undefined ? undefined : this.#files.get(path);
  }

  variable(file: FileFacts, name: string): Variable | undefined {
    return cached(this.#variables, file, () => new Map(file.flow!.variables.map((item) => [item.name, item]))).get(
      name,
    );
  }

  /** The declaration file of a package has no flow, and stands for the modules that it may be. */
  #starsOf({ flow, imports }: FileFacts): FileFacts[] {
    return (flow?.stars ?? imports.map((item) => item.file)).flatMap((path) => this.fileAt(path) ?? []);
  }

  exportsOf(file: FileFacts): ReadonlyMap<string, Export> {
    return cached(this.#exports, file, () => {
      const exports = new Map<string, Export>(file.flow?.exports.map(([name, value]) => [name, { value }]));
      const seen = new Set([file]);
      for (const from of this.#starsOf(file)) {
        const waiting = [from];
        for (const other of waiting) {
          if (seen.has(other)) continue;
          seen.add(other);
          for (const [name] of other.flow?.exports ?? []) if (!exports.has(name)) exports.set(name, { from });
          for (const next of this.#starsOf(other)) waiting.push(next);
        }
      }
      return exports;
    });
  }

  /** The index of the step of a file's top level that defines a name, or that imports a path. */
  stepOf(file: FileFacts, nameOrPath: string): number | undefined {
    const steps = cached(this.#steps, file, () => {
      const found = new Map<string, number>();
      topOf(file).forEach((step, index) => {
        const key = step.kind === "define" ? step.name : step.kind === "import" ? step.file : undefined;
        if (key !== undefined && !found.has(key)) found.set(key, index);
      });
      return found;
    });
    return steps.get(nameOrPath);
  }
}
