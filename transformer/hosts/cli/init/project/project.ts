// What `typewire init` can see of a package: its package.json and what is installed.
import { readdirSync } from "node:fs";
import path from "node:path";
import { withSlashes } from "../../../../model/source/paths";
import { kindOf, readText } from "../../../../session/files/disk";
import { installedNames } from "../../../../session/files/installed-names";
import { SetUpError } from "../../../../session/set-up-error";
import { installedVersion } from "../../../../session/toolchain";
import { asObject, objectIn, valueAt } from "../editing/json";
import type { Json } from "../editing/json";
import { CannotEdit } from "../editing/text";
import { ancestors } from "./folders";
import { membersOf } from "./members";

const LOCK_FILES = {
  "package-lock.json": "npm",
  "pnpm-lock.yaml": "pnpm",
  "yarn.lock": "yarn",
  "bun.lock": "bun",
  "bun.lockb": "bun",
};
const ROOT_FILES = ["package.json", "deno.json", "deno.jsonc"];

export class Project {
  readonly folder: string;
  readonly manifest: Json;
  /** The folders of the packages of its workspace, if it is the root of one. */
  readonly members: readonly string[];
  /** The names under which it may import typewire. */
  readonly typewireNames: readonly string[];
  /** The file that holds its tasks and imports, if it is a project of Deno. */
  readonly denoConfig: string | undefined;
  readonly #names: readonly string[];
  readonly #ranges: Json;

  /** The nearest package in or above a folder. */
  constructor(start: string) {
    const folder = ancestors(path.resolve(start)).find((item) =>
      ROOT_FILES.some((name) => kindOf(path.join(item, name))),
    );
    if (!folder) throw new SetUpError(`There is no package.json in ${start} or above it: run \`npm init\` first.`);
    this.folder = folder;
    this.#names = readdirSync(folder).sort();
    try {
      this.manifest = asObject(valueAt(readText(this.path("package.json")) ?? "{}", []));
    } catch (error) {
      if (!(error instanceof CannotEdit)) throw error;
      throw new SetUpError(`${this.path("package.json")} cannot be read: ${error.message}.`);
    }
    this.members = membersOf(folder, this.manifest.workspaces);
    this.typewireNames = installedNames(folder);
    [this.denoConfig] = this.files(/^deno\.jsonc?$/);
    this.#ranges = {
      ...asObject(objectIn(this.denoConfig && readText(this.denoConfig)).imports),
      ...asObject(this.manifest.dependencies),
      ...asObject(this.manifest.devDependencies),
    };
  }

  path(name: string): string {
    return path.resolve(this.folder, name);
  }

  /** A path as messages give it. */
  shown(file: string): string {
    return withSlashes(path.relative(this.folder, file));
  }

  exists(name: string): boolean {
    return kindOf(this.path(name)) !== undefined;
  }

  /** The paths at the top of the package whose names match. */
  files(pattern: RegExp): string[] {
    return this.#names.filter((name) => pattern.test(name)).map((name) => this.path(name));
  }

  /** A tool's configuration modules, such as vite.config.ts and webpack.prod.config.js. */
  configs(tool: string): string[] {
    return this.files(new RegExp(`^${tool}(\\.\\w+)?\\.config(\\.(?!d\\.)\\w+)?\\.[cm]?[jt]s$`));
  }

  /** Whether package.json asks for one of these. */
  uses(...packages: string[]): boolean {
    return packages.some((name) => Object.hasOwn(this.#ranges, name));
  }

  isPeer(name: string): boolean {
    return name in asObject(this.manifest.peerDependencies);
  }

  /** Whether a package is installed, or will be by the next install. */
  has(name: string): boolean {
    return this.uses(name) || installedVersion(name, this.folder) !== undefined;
  }

  /** The version that is installed, else the one that package.json asks for. */
  version(name: string): string | undefined {
    return (
      installedVersion(name, this.folder) ?? /^(?:npm:.+@)?[~^=v]?(\d+(\.\d+)*)/.exec(`${this.#ranges[name]}`)?.[1]
    );
  }

  /** The first number of `version`. */
  major(name: string): number | undefined {
    const version = this.version(name);
    return version === undefined ? undefined : Number.parseInt(version);
  }

  /** Whether a specifier names one of typewire's entry points, such as `register`. */
  namesEntry(specifier: string, entry: string): boolean {
    const plain = specifier.replace(/^npm:([^@/]+)(@[^/]*)?/, "$1");
    return this.typewireNames.some(
      (name) => plain === `${name}/${entry}` || plain.includes(`/${name}/dist/transformer/hosts/${entry}`),
    );
  }

  get scripts(): [name: string, command: string][] {
    return Object.entries(asObject(this.manifest.scripts)).flatMap(([name, command]) =>
      typeof command === "string" ? [[name, command]] : [],
    );
  }

  /** Until its packages are installed, none of its tools can run. */
  get isInstalled(): boolean {
    return ancestors(this.folder).some((folder) =>
      ["node_modules", ".pnp.cjs"].some((name) => kindOf(path.join(folder, name))),
    );
  }

  get packageManager(): string {
    if (!this.exists("package.json")) return "deno";
    const named = /^\w+/.exec(String(this.manifest.packageManager ?? ""))?.[0];
    const locks = ancestors(this.folder).flatMap((folder) =>
      Object.entries(LOCK_FILES).filter(([name]) => kindOf(path.join(folder, name))),
    );
    return named ?? locks[0]?.[1] ?? "npm";
  }

  /** Others import it, so they may provide what it lacks. */
  get isLibrary(): boolean {
    return ["exports", "types", "typings"].some((key) => key in this.manifest) || this.uses("tsup", "tsdown");
  }

  /** The TypeScript to install, if the package has none that typewire can use. */
  get compilerToInstall(): string | undefined {
    if (!this.has("typescript")) return "typescript@5.9";
    const [major, minor] = this.version("typescript")?.split(".").map(Number) ?? [];
    if (major < 4 || (major === 4 && minor < 9)) return "typescript@5.9";
    return major === 7 && minor === 0 ? "typescript@7.1" : undefined;
  }
}
