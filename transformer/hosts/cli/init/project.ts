// What `typewire init` can see of a project: its files, its package.json and what is installed.
import { readdirSync } from "node:fs";
import path from "node:path";
import { SetUpError } from "../../../session";
import { kindOf, readText } from "../../../session/files/disk";
import { installedVersion } from "../../../session/toolchain";
import { valueAt } from "./editing/json";
import { CannotEdit } from "./editing/text";
import { membersOf } from "./members";

type Json = Readonly<Record<string, unknown>>;

const LOCK_FILES = { "pnpm-lock.yaml": "pnpm", "yarn.lock": "yarn", "bun.lock": "bun", "bun.lockb": "bun" } as const;
const ROOT_FILES = ["package.json", "deno.json", "deno.jsonc"];

export const asObject = (value: unknown): Json => (typeof value === "object" && value !== null ? (value as Json) : {});

function ancestors(folder: string): string[] {
  return folder === path.dirname(folder) ? [folder] : [folder, ...ancestors(path.dirname(folder))];
}

export class Project {
  readonly folder: string;
  readonly manifest: Json;
  /** The folders of the packages of its workspace, if it is the root of one. */
  readonly members: readonly string[];
  readonly #names: readonly string[];

  /** The nearest package in or above a folder. */
  constructor(start: string) {
    const folder = ancestors(start).find((item) => ROOT_FILES.some((name) => kindOf(path.join(item, name))));
    if (!folder) throw new SetUpError(`There is no package.json in ${start} or above it: run \`npm init\` first.`);
    this.folder = folder;
    this.#names = readdirSync(folder).sort();
    try {
      this.manifest = asObject(valueAt(this.read("package.json") ?? "{}", []));
    } catch (error) {
      if (!(error instanceof CannotEdit)) throw error;
      throw new SetUpError(`${path.join(folder, "package.json")} cannot be read: ${error.message}.`);
    }
    this.members = membersOf(folder, this.manifest.workspaces);
  }

  read(name: string): string | undefined {
    return readText(path.resolve(this.folder, name));
  }

  exists(name: string): boolean {
    return kindOf(path.resolve(this.folder, name)) !== undefined;
  }

  /** The names at the top of the project that match. */
  files(pattern: RegExp): string[] {
    return this.#names.filter((name) => pattern.test(name));
  }

  /** A tool's configuration modules, such as vite.config.ts and webpack.prod.config.js. */
  configs(tool: string): string[] {
    return this.files(new RegExp(`^${tool}(\\.\\w+)?\\.config(\\.\\w+)?\\.[cm]?[jt]s$`));
  }

  #range(name: string): unknown {
    return { ...asObject(this.manifest.dependencies), ...asObject(this.manifest.devDependencies) }[name];
  }

  uses(...packages: string[]): boolean {
    return packages.some((name) => this.#range(name) !== undefined);
  }

  isPeer(name: string): boolean {
    return name in asObject(this.manifest.peerDependencies);
  }

  /** The version that is installed, else the one that package.json asks for. */
  version(name: string): string | undefined {
    return installedVersion(name, this.folder) ?? /\d+\.\d+/.exec(String(this.#range(name)))?.[0];
  }

  get scripts(): [name: string, command: string][] {
    return Object.entries(asObject(this.manifest.scripts)).map(([name, command]) => [name, String(command)]);
  }

  /** Whether a script holds a command. */
  runs(command: RegExp): boolean {
    return this.scripts.some(([, text]) => command.test(text));
  }

  get packageManager(): string {
    const named = /^\w+/.exec(String(this.manifest.packageManager ?? ""))?.[0];
    const locks = ancestors(this.folder).flatMap((folder) =>
      Object.entries({ "package-lock.json": "npm", ...LOCK_FILES }).filter(([name]) => kindOf(path.join(folder, name))),
    );
    return named ?? locks[0]?.[1] ?? "npm";
  }

  /** Others import it, so they may provide what it lacks. */
  get isLibrary(): boolean {
    return ["exports", "types", "typings"].some((key) => key in this.manifest) || this.uses("tsup", "tsdown");
  }
}
