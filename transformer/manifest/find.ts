// Finds and reads the manifest that describes a file of a compiled package.
import type { Compiler } from "../compiler/compiler";
import type { Package } from "../model/source/package";
import { folderOf, leavesFolder, pathKey, relativePath, resolvePath } from "../model/source/paths";
import { MANIFEST_NAME } from "./format";
import { parseManifest } from "./parse";
import type { Parsed } from "./parse";

/** A manifest, or the lack of one that should be there. Each is one object, however often it is looked up. */
export type Found = (Parsed | { readonly state: "missing" }) & { readonly home: Package; readonly folder: string };
export type Library = Extract<Found, { state: "read" }>;

export class Manifests {
  readonly #byFolder = new Map<string, Found | undefined>();
  readonly #byEntries = new Map<Package, readonly Found[]>();
  readonly #missing = new Map<Package, Found>();

  constructor(private readonly compiler: Compiler) {}

  /** The nearest one in or above a folder, within its package. */
  above(home: Package, folder: string): Found | undefined {
    const key = pathKey(folder, this.compiler.caseSensitive);
    if (!this.#byFolder.has(key)) {
      const inner = folder.length > home.directory.length;
      this.#byFolder.set(key, this.#at(home, folder) ?? (inner ? this.above(home, folderOf(folder)) : undefined));
    }
    return this.#byFolder.get(key);
  }

  /** Those beside or above the files that package.json names. */
  ofEntries(home: Package): readonly Found[] {
    if (!this.#byEntries.has(home)) {
      const inside = home.entries.filter((entry) => !leavesFolder(entry));
      const folders = new Set(inside.map((entry) => folderOf(resolvePath(home.directory, entry))));
      const found = [...folders].flatMap((folder) => this.above(home, folder) ?? []);
      this.#byEntries.set(home, [...new Set(found)]);
    }
    return this.#byEntries.get(home)!;
  }

  /** The manifest of a file, wherever its declarations were moved to. Nothing if the package was built without typewire. */
  of(home: Package, file: string): Found | undefined {
    const found = this.above(home, folderOf(file)) ?? this.ofEntries(home)[0];
    return found ?? (home.usesTypewire || this.isWiredOutput(file) ? this.#lack(home) : undefined);
  }

  /** A project that this one refers to wrote the file, and has typewire among its plugins. */
  isWiredOutput(file: string): boolean {
    const { wiredOutputs = [], caseSensitive } = this.compiler;
    return wiredOutputs.some((folder) => !leavesFolder(relativePath(folder, file, caseSensitive)));
  }

  #lack(home: Package): Found {
    if (!this.#missing.has(home)) this.#missing.set(home, { state: "missing", home, folder: home.directory });
    return this.#missing.get(home)!;
  }

  #at(home: Package, folder: string): Found | undefined {
    const path = `${folder}/${MANIFEST_NAME}`;
    if (!this.compiler.fileExists(path)) return undefined;
    return { ...parseManifest(this.compiler.readFile(path) ?? ""), home, folder };
  }
}
