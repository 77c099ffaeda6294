// All that a result was made from, by content: the files that were read, and the listings of the folders in which a new
// file could change the program. TypeScript 7 does not say where it has looked in vain, so the listings stand for that.
import fs from "node:fs";
import type { Dirent } from "node:fs";
import { byCodeUnit, folderOf, resolvePath, withSlashes } from "../../model/source/paths";
import type { Session } from "..";
import { attempt, installedFolder, kindOf } from "../files/disk";
import { digest } from "./store";

/** By path, a digest. A path that ends in a slash is a listing, and what is not there has an empty digest. */
export type Inputs = Readonly<Record<string, string>>;

const MAY_BE_IMPORTED = /\.([cm]?[jt]sx?|json|vue|svelte)$/;

function entriesOf(folder: string): Dirent[] {
  const entries = attempt(() => fs.readdirSync(folder, { withFileTypes: true })) ?? [];
  return entries.filter(
    (entry) => !entry.name.startsWith(".") && (!entry.isFile() || MAY_BE_IMPORTED.test(entry.name)),
  );
}

function stateOf(path: string): string {
  if (!path.endsWith("/")) return kindOf(path) === "file" ? (attempt(() => digest(fs.readFileSync(path))) ?? "") : "";
  const target = (entry: Dirent): string | undefined =>
    entry.isSymbolicLink() ? attempt(() => fs.readlinkSync(path + entry.name)) : "";
  const names = entriesOf(path).map((entry) => `${entry.name} ${target(entry)}`);
  return names.length ? digest(names.sort().join("\0")) : "";
}

/** The first path that is no longer as it was. */
export function firstChanged(inputs: Inputs): string | undefined {
  return Object.keys(inputs).find((path) => stateOf(path) !== inputs[path]);
}

/** The folders in which the options have the compiler look for modules. */
function searchedFolders({ path, options }: Session["config"]): string[] {
  const { paths = {}, baseUrl, pathsBasePath, rootDirs = [], typeRoots = [] } = options;
  const base = (baseUrl ?? pathsBasePath ?? folderOf(path)) as string;
  const targets = Object.values(paths as Record<string, string[]>).flat();
  return [
    ...targets.map((target) => folderOf(resolvePath(base, target.replace(/\*.*/, "_")))),
    ...([baseUrl ?? [], rootDirs, typeRoots].flat() as string[]),
  ];
}

export class InputCollector {
  readonly #files = new Set<string>();
  /** Each is read at once, so that a file which comes later counts as a change. */
  readonly #listings = new Map<string, string>();
  readonly #climbed = new Set<string>();
  readonly #walked = new Set<string>();

  addFile(path: string): void {
    if (path.endsWith("/")) this.#addListing(path);
    else this.#files.add(path);
  }

  #addListing(folder: string): void {
    if (!this.#listings.has(folder)) this.#listings.set(folder, stateOf(folder));
  }

  /** A folder and all below it. `withFiles` takes in their contents too. */
  addTree(folder: string, withFiles = false): void {
    const real = attempt(() => fs.realpathSync(folder)) ?? folder;
    if (this.#walked.has(`${withFiles} ${real}`)) return;
    this.#walked.add(`${withFiles} ${real}`);
    this.#addListing(`${folder}/`);
    for (const { name } of attempt(() => fs.readdirSync(folder, { withFileTypes: true })) ?? []) {
      if (kindOf(`${folder}/${name}`) !== "folder") void (withFiles && this.addFile(`${folder}/${name}`));
      else if (name !== "node_modules" && !name.startsWith(".")) this.addTree(`${folder}/${name}`, withFiles);
    }
  }

  /** What decides how the imports of a file are resolved, and which imports resolve to it. */
  #addSurroundings(file: string): void {
    let inPackage = true;
    for (let folder = folderOf(file); folder; folder = folderOf(folder)) {
      if (inPackage) this.#addListing(`${folder}/`);
      if (this.#climbed.has(folder)) return;
      this.#climbed.add(folder);
      this.addFile(`${folder}/package.json`);
      const modules = `${folder}/node_modules/`;
      this.#addListing(modules);
      for (const { name } of entriesOf(modules)) if (name.startsWith("@")) this.#addListing(`${modules}${name}/`);
      if (kindOf(`${folder}/package.json`) || kindOf(`${folder}/tsconfig.json`)) inPackage = false;
    }
  }

  /**
   * Takes in all that a session has read, but for its sources. Gives false for a project that reads more than is tracked:
   * one with components, or with the sources of another package. It does so too if a file has come since it was opened.
   */
  addProject(session: Session): boolean {
    const { config, compiler } = session;
    const others = compiler.files().filter((file) => !session.has(file));
    if (config.components?.length || others.some((file) => !/\.d\.([^./]+\.)?[cm]?ts$|\.json$/.test(file)))
      return false;
    const installed = withSlashes(`${installedFolder("typescript", folderOf(config.path))}/package.json`);
    for (const file of [...others, ...session.pathsRead(), installed]) if (!session.has(file)) this.addFile(file);
    for (const file of [...compiler.files(), config.path]) this.#addSurroundings(file);
    for (const folder of [...config.folders, ...searchedFolders(config)]) this.addTree(folder);
    return session.listsSameFiles();
  }

  /** There are none if a file has changed `since` the work began, as the result may be of its old text. The work's own `outputs` may. */
  inputs(since: number, outputs: Inputs = {}): Inputs | undefined {
    const files = [...this.#files].map((path) => [path, stateOf(path)] as const);
    const isNewer = ([path, state]: readonly [string, string]): boolean =>
      state !== "" && !(path in outputs) && (attempt(() => fs.statSync(path).ctimeMs) ?? since) >= since;
    if (files.some(isNewer)) return undefined;
    return Object.fromEntries([...files, ...this.#listings].sort(([a], [b]) => byCodeUnit(a, b)));
  }
}
