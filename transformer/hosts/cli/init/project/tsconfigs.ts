// Tsconfig files as the plan has them. The compiler is not asked: it may not be installed, and it reads only the disk.
import { createRequire } from "node:module";
import path from "node:path";
import { kindOf } from "../../../../session/files/disk";
import { asObject, asStrings, objectIn } from "../editing/json";
import type { Json } from "../editing/json";
import type { Plan } from "../plan";
import { ancestors } from "./folders";
import { matcher } from "./globs";
import { sourcesAt } from "./sources";

/** The file that `-p` or a reference names, which may be given by its folder. */
export function tsconfigAt(named: string): string {
  return kindOf(named) === "folder" || (!kindOf(named) && !named.endsWith(".json"))
    ? path.join(named, "tsconfig.json")
    : named;
}

function baseOf(plan: Plan, specifier: string, file: string): string | undefined {
  const isPath = /^\.\.?[\\/]/.test(specifier) || path.isAbsolute(specifier);
  const places = ancestors(path.dirname(file)).map((folder) => path.join(folder, "node_modules"));
  const found = (isPath ? [path.dirname(file)] : places)
    .map((folder) => path.resolve(folder, specifier))
    .flatMap((stem) => [stem, `${stem}.json`, path.join(stem, "tsconfig.json")])
    .find((candidate) => plan.isFile(candidate));
  try {
    // A package may map the name in its `exports`.
    return found ?? createRequire(file).resolve(specifier);
  } catch {
    return undefined;
  }
}

export class Tsconfig {
  /** False if it, or a file that it extends, is missing. */
  complete = true;
  /** The file itself, then those that it extends, in the order in which they override one another. */
  readonly #chain: { readonly file: string; readonly json: Json }[] = [];

  constructor(
    private readonly plan: Plan,
    readonly file: string,
  ) {
    this.#read(file);
  }

  /** The one that tsc takes in a folder. */
  static nearest(plan: Plan, folder: string): Tsconfig {
    return new Tsconfig(plan, plan.findAbove(folder, ["tsconfig.json"]) ?? path.join(folder, "tsconfig.json"));
  }

  #read(file: string | undefined): void {
    if (!file || !this.plan.isFile(file)) this.complete = false;
    if (!file || this.#chain.some((item) => item.file === file)) return;
    const json = objectIn(this.plan.read(file));
    this.#chain.push({ file, json });
    for (const specifier of asStrings(json.extends).reverse()) this.#read(baseOf(this.plan, specifier, file));
  }

  /** A setting, and the folder of the file that makes it. */
  setting(...keys: string[]): { value: unknown; folder: string } | undefined {
    return this.#chain
      .map(({ file, json }) => ({
        value: keys.reduce<unknown>((object, key) => asObject(object)[key], json),
        folder: path.dirname(file),
      }))
      .find(({ value }) => value !== undefined);
  }

  option(name: string): unknown {
    return this.setting("compilerOptions", name)?.value;
  }

  /** The absolute paths that a setting holds. */
  paths(...keys: string[]): string[] | undefined {
    const found = this.setting(...keys);
    const own = path.dirname(this.file);
    return found && asStrings(found.value).map((item) => path.resolve(found.folder, item.replace("${configDir}", own)));
  }

  get plugins(): readonly unknown[] {
    const plugins = this.option("plugins");
    return Array.isArray(plugins) ? plugins : [];
  }

  /** Whether it has no files of its own, and only lists other projects. */
  get isSolution(): boolean {
    const { references } = this.#chain[0].json;
    const listed = [this.paths("files"), this.paths("include")];
    return Array.isArray(references) && listed.some(Boolean) && listed.every((paths) => !paths?.length);
  }

  /** The projects that `tsc -b` builds for it: itself and all that it refers to, less those that only list others. */
  get projects(): Tsconfig[] {
    const found = new Map<string, Tsconfig>([[this.file, this]]);
    for (const config of found.values()) {
      const { references } = config.#chain[0].json;
      for (const reference of Array.isArray(references) ? references : []) {
        const file = tsconfigAt(path.resolve(config.file, "..", String(asObject(reference).path)));
        if (!found.has(file)) found.set(file, new Tsconfig(this.plan, file));
      }
    }
    return [...found.values()].filter((config) => !config.isSolution);
  }

  /** The TypeScript files that it lists. */
  get sources(): string[] {
    if (!this.plan.isFile(this.file)) return [];
    const folder = path.dirname(this.file);
    const files = this.paths("files");
    const include = this.paths("include") ?? (files ? [] : [folder]);
    const isExcluded = matcher(this.paths("exclude") ?? this.paths("compilerOptions", "outDir") ?? [], folder, true);
    const relative = include.map((item) => path.relative(folder, item).replaceAll(path.sep, "/") || ".");
    return [...(files ?? []), ...sourcesAt(relative, folder).filter((file) => !isExcluded(file))];
  }
}
