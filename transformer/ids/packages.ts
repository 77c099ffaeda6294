import { posix } from "node:path";
import type { Compiler } from "../compiler/compiler";
import { aliasesIn } from "../model/source/package";
import type { Package } from "../model/source/package";
import { folderOf, leavesFolder, pathKey, relativePath, withSlashes } from "../model/source/paths";

/** The name of a project whose package.json has none. */
const NAMELESS = "app";

type Json = Readonly<Record<string, unknown>>;

const asJson = (value: unknown): Json => (typeof value === "object" && value !== null ? (value as Json) : {});

function parse(text: string): Json {
  try {
    return asJson(JSON.parse(text.replace(/^\uFEFF/, "")));
  } catch {
    return {};
  }
}

/** The paths in a field, under any conditions. */
function pathsIn(field: unknown, except?: string): string[] {
  const values = [field];
  for (const value of values)
    for (const [key, inner] of Object.entries(asJson(value))) if (key !== except) values.push(inner);
  return values.filter((value) => typeof value === "string").map((path) => posix.normalize(`./${withSlashes(path)}`));
}

function describe(directory: string, json: Json): Package {
  const { name, version, types, typings, main, module, exports } = json;
  const hasSubpaths = Object.keys(asJson(exports)).some((key) => key.startsWith("."));
  const plain = pathsIn([types, typings, main, module]);
  const entries = [...plain, ...pathsIn(exports)];
  const lists = (...fields: string[]): boolean => fields.some((field) => "typewire" in asJson(json[field]));
  const needed = ["dependencies", "peerDependencies"];
  return {
    name: typeof name === "string" && name ? name : NAMELESS,
    version: typeof version === "string" ? version : undefined,
    directory,
    mains: [...plain, ...pathsIn(hasSubpaths ? asJson(exports)["."] : exports)],
    entries,
    hasTypes: entries.some((path) => /\.d\.[cm]?ts$/.test(path)),
    runsSources: pathsIn([main, module, exports], "types").some((path) => /(?<!\.d)\.[cm]?tsx?$/.test(path)),
    typewire: lists(...needed, "devDependencies") ? "typewire" : aliasesIn(json)[0],
    usesTypewire: lists(...needed) || aliasesIn(json, needed).length > 0,
  };
}

/** Finds the package that a file belongs to. */
export class Packages {
  readonly #byFolder = new Map<string, Package | undefined>();
  readonly #loose: Package;

  constructor(private readonly compiler: Compiler) {
    this.#loose = describe(compiler.directory, {});
  }

  of(file: string): Package {
    return this.#around(folderOf(file)) ?? this.#loose;
  }

  /** The package that Node would find by this name from another. */
  dependency(from: Package, name: string): Package | undefined {
    if (name === from.name) return from;
    for (let folder = from.directory; ; folder = folderOf(folder)) {
      const path = `${folder}/node_modules/${name}/package.json`;
      // pnpm keeps a package's own dependencies beside the folder that the link leads to.
      if (this.compiler.fileExists(path)) return this.of(this.compiler.realPath(path));
      if (!folder) return undefined;
    }
  }

  /** The name under which a package, or else the workspace around it, installs typewire. */
  typewireFor(from: Package): string {
    for (
      let home: Package | undefined = from;
      home;
      home = home.directory ? this.#around(folderOf(home.directory)) : undefined
    ) {
      if (home.typewire) return home.typewire;
    }
    return "typewire";
  }

  #around(folder: string): Package | undefined {
    const key = pathKey(folder, this.compiler.caseSensitive);
    if (!this.#byFolder.has(key)) {
      this.#byFolder.set(key, this.#at(folder) ?? (folder ? this.#around(folderOf(folder)) : undefined));
    }
    return this.#byFolder.get(key);
  }

  #at(directory: string): Package | undefined {
    const { compiler } = this;
    const path = `${directory}/package.json`;
    const json = compiler.fileExists(path) ? parse(compiler.readFile(path) ?? "") : undefined;
    if (json?.name) return describe(directory, json);
    const installed = /\/node_modules\/((?:@[^/]+\/)?[^/@.][^/]*)$/.exec(directory)?.[1];
    if (installed) return describe(directory, { ...json, name: installed });
    // One with no name only sets the module format of a folder, unless it is the project's own.
    const holdsProject = !leavesFolder(relativePath(directory, compiler.directory, compiler.caseSensitive));
    return json && holdsProject ? describe(directory, json) : undefined;
  }
}
