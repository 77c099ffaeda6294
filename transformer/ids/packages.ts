import type { Compiler } from "../compiler/compiler";
import { folderOf, leavesFolder, relativePath } from "../model/paths";

export interface Package {
  readonly name: string;
  readonly directory: string;
}

/** The name of a project whose package.json has none. */
const NAMELESS = "app";

/** Finds the package that a file belongs to. */
export class Packages {
  readonly #byFolder = new Map<string, Package | undefined>();

  constructor(private readonly compiler: Compiler) {}

  of(file: string): Package {
    return this.#around(folderOf(file)) ?? { name: NAMELESS, directory: this.compiler.directory };
  }

  #around(folder: string): Package | undefined {
    if (!this.#byFolder.has(folder)) {
      this.#byFolder.set(folder, this.#at(folder) ?? (folder ? this.#around(folderOf(folder)) : undefined));
    }
    return this.#byFolder.get(folder);
  }

  #at(directory: string): Package | undefined {
    const { compiler } = this;
    const path = `${directory}/package.json`;
    if (!compiler.fileExists(path)) return undefined;
    const name = nameIn(compiler.readFile(path) ?? "");
    if (name) return { name, directory };
    // One with no name only sets the module format of a folder, unless it is the project's own.
    const holdsProject = !leavesFolder(relativePath(directory, compiler.directory, compiler.caseSensitive));
    return holdsProject ? { name: NAMELESS, directory } : undefined;
  }
}

function nameIn(text: string): string | undefined {
  try {
    const { name } = JSON.parse(text.replace(/^\uFEFF/, "")) as { name?: unknown };
    return typeof name === "string" ? name : undefined;
  } catch {
    return undefined;
  }
}
