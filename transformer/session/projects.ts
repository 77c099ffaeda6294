// The projects behind a host that hands over one file at a time: a bundler, a loader or a test runner. Such a host
// has no program, so each file is served from the session of the tsconfig that it belongs to, or it is refused.
import { existsSync, realpathSync } from "node:fs";
import path from "node:path";
import type { Edit } from "../model/changes/edits";
import { folderOf, isTypeScript, withSlashes } from "../model/source/paths";
import type { Problem } from "../model/problems";
import { isComponent } from "./components/scripts";
import { rootsOf } from "./engine";
import type { ModuleFormat, ProjectConfig, Toolchain, Transpiled } from "./engine";
import { formatReports } from "./format";
import { openSession } from "./index";
import type { Session, SessionSettings } from "./index";
import { refusal, SetUpError } from "./set-up-error";
import { detached } from "./source-maps";
import { loadToolchain } from "./toolchain";
import { installedNames } from "./files/installed-names";
import { findTsconfig, isSolution } from "./files/tsconfig";

/** A file of a project, as it was analysed. */
export interface Served {
  readonly session: Session;
  readonly path: string;
  readonly text: string;
  readonly edits: readonly Edit[];
}

interface Listing {
  readonly config: ProjectConfig;
  readonly files: ReadonlySet<string>;
}

const hasTypes = (file: string): boolean => isTypeScript(file) || isComponent(file);

export { refusal };

/** Judged from the text alone. A marker that comes through another module is missed here, and throws when it is called. */
export function usesTypewire(text: string, names: readonly string[] = ["typewire"]): boolean {
  const imports = text.matchAll(/^\s*import\s+(?!type\b)[^"';]*["']([^"']*?)(\/(config|http|testing))?["']/gm);
  return (
    [...imports].some(([, name]) => names.includes(name)) ||
    (/\*\s*@autowired\b/.test(text) && /\b(Autowired|Named)</.test(text))
  );
}

/** The errors that keep a file from running: its own, and in a file that loads the container, all of the project's. */
export function errorsOf({ session, path: file }: Served): Problem[] {
  const errors = session.problems.filter(({ severity }) => severity === "error");
  const loads = errors.length > 0 && session.wiring.facts.files.some((item) => item.file === file && item.loads.length);
  return errors.filter(({ at }) => loads || !at || at.file === file);
}

function withToolchain<T>(tsconfig: string, use: (toolchain: Toolchain) => T): T {
  const toolchain = loadToolchain(folderOf(tsconfig));
  try {
    return use(toolchain);
  } finally {
    toolchain.close();
  }
}

function tsconfigsAbove(folder: string): string[] {
  const parent = path.dirname(folder);
  const own = existsSync(path.join(folder, "tsconfig.json")) ? [findTsconfig(folder, folder)] : [];
  return parent === folder ? own : [...own, ...tsconfigsAbove(parent)];
}

const realPath = (file: string): string => withSlashes(existsSync(file) ? realpathSync(file) : file);

export class Projects {
  readonly #sessions = new Map<string, Session>();
  readonly #listings = new Map<string, Listing>();
  readonly #warned = new WeakSet<readonly Problem[]>();
  readonly #cwd: string;
  readonly #names: readonly string[];

  constructor(private readonly settings: SessionSettings) {
    this.#cwd = path.resolve(settings.cwd ?? ".");
    this.#names = installedNames(this.#cwd);
  }

  #listing(tsconfig: string): Listing {
    if (!this.#listings.has(tsconfig)) {
      const config = withToolchain(tsconfig, (toolchain) => toolchain.readConfig(tsconfig));
      this.#listings.set(tsconfig, { config, files: new Set(rootsOf(config)) });
    }
    return this.#listings.get(tsconfig)!;
  }

  /** The host's own tsconfig and those that it refers to, then the same for each tsconfig above the file. */
  *#candidates(file: string): Generator<Listing> {
    const { tsconfig } = this.settings;
    const own = tsconfig === undefined ? tsconfigsAbove(this.#cwd).slice(0, 1) : [findTsconfig(tsconfig, this.#cwd)];
    const seen = new Set<string>();
    for (const top of [...own, ...(hasTypes(file) ? tsconfigsAbove(path.dirname(file)) : [])]) {
      const waiting = [top];
      for (const next of waiting) {
        if (seen.has(next)) continue;
        seen.add(next);
        const listing = this.#listing(next);
        if (!isSolution(listing.config)) yield listing;
        waiting.push(...listing.config.references.map((reference) => findTsconfig(reference, this.#cwd)));
      }
    }
  }

  #open({ config: { path: tsconfig } }: Listing): Session {
    if (!this.#sessions.has(tsconfig)) this.#sessions.set(tsconfig, openSession({ ...this.settings, tsconfig }));
    return this.#sessions.get(tsconfig)!;
  }

  #owner(file: string): Session | undefined {
    let first: Listing | undefined;
    for (const listing of this.#candidates(file)) {
      if (listing.files.has(file)) return this.#open(listing);
      first ??= listing;
    }
    // A file that no tsconfig lists is in a project all the same if one of its files imports it.
    if (first && isTypeScript(file)) this.#open(first);
    return [...this.#sessions.values()].find((session) => session.has(file));
  }

  /** The session of the host's own tsconfig. */
  home(): Session {
    const [listing] = this.#candidates(this.#cwd);
    if (!listing)
      throw refusal(`There is no tsconfig.json in or above ${this.#cwd}.`, "Add one that includes the app.");
    return this.#open(listing);
  }

  /** Whether the host's own tsconfig lists a file, which is named by its real path. */
  isAtHome(file: string): boolean {
    const [listing] = this.#candidates(this.#cwd);
    return listing?.files.has(file) ?? false;
  }

  /** The tsconfig files that have been read, and those that they extend. */
  configFiles(): string[] {
    return [...this.#listings.values()].flatMap(({ config }) => config.configFiles);
  }

  /** How many projects are open. */
  get size(): number {
    return this.#sessions.size;
  }

  /** A file as its project has it, if any project does. */
  find(file: string): Served | undefined {
    if (/[\\/]node_modules[\\/]/.test(file) && /\/node_modules\//.test(realPath(file))) return undefined;
    const real = realPath(file);
    const session = this.#owner(real);
    const known = session?.pathOf(real);
    if (!session || known === undefined) return undefined;
    return { session, path: known, text: session.textOf(known)!, edits: session.wiring.editsFor(known) };
  }

  /**
   * As `find`, for a file of which the host holds `given`. Edits fit the analysed text only, so another text is
   * refused, as is a file of no project. Either is let through if it needs nothing of typewire.
   */
  serve(file: string, given: string): Served | undefined {
    const served = this.#matching(file, given);
    // Another tool would show these in the edited text.
    const errors =
      served &&
      (served.edits.length || usesTypewire(served.text, this.#names)) &&
      served.session.syntaxErrors(served.path);
    if (errors && errors.length) throw new SetUpError(served.session.format(errors).trimEnd());
    return served;
  }

  #matching(file: string, given: string): Served | undefined {
    const text = given.replace(/^\uFEFF/, "");
    let served = this.find(file);
    if (served?.text === text) return served;
    const needed = (): boolean => Boolean(served?.edits.length) || (hasTypes(file) && usesTypewire(text, this.#names));
    if (!needed()) return undefined;
    // The file may be newer than the program.
    this.refresh([file]);
    served = this.find(file);
    if (served?.text === text) return served;
    if (!needed()) return undefined;
    const name = withSlashes(path.relative(this.#cwd, file));
    throw served
      ? refusal(
          `${name} was changed before typewire saw it, so its types are not known.`,
          "Put typewire before the other plugins and loaders that change TypeScript files, and add it only once.",
        )
      : refusal(
          `${name} uses typewire but is in no TypeScript project, so its types are not known.`,
          existsSync(file)
            ? `Add it to "include" in tsconfig.json, or give typewire a tsconfig that includes it.`
            : "It is no file on disk: move that code to a .ts file.",
        );
  }

  /** As `serve`, for a host that runs files as they are asked for: it throws the file's errors and prints warnings. */
  serveChecked(file: string, given: string, warn: (text: string) => void = console.warn): Served | undefined {
    const served = this.serve(file, given);
    if (!served) return undefined;
    const { session } = served;
    if (!this.#warned.has(session.problems)) {
      this.#warned.add(session.problems);
      const warnings = session.problems.filter(({ severity }) => severity === "warning");
      if (warnings.length) warn(session.format(warnings).trimEnd());
    }
    const errors = errorsOf(served);
    if (errors.length) throw new SetUpError(session.format(errors).trimEnd());
    return served;
  }

  /** The JavaScript of a file of no project, under the options of the nearest one. */
  transpileAlone(file: string, text: string, format: ModuleFormat): Transpiled {
    const [listing] = this.#candidates(realPath(file));
    if (!listing) throw refusal(`There is no tsconfig.json in a folder above ${file}.`, "Add one that includes it.");
    const { config } = listing;
    const emitted = withToolchain(config.path, (toolchain) => toolchain.transpileAlone(file, text, config, format));
    const errors = emitted.syntaxErrors.map((error) => ({ ...error, at: { ...error.at!, file } }));
    if (!errors.length) return detached(emitted, file, text);
    throw new SetUpError(formatReports(errors, { colour: false, cwd: this.#cwd, textOf: () => text }).trimEnd());
  }

  /** Catches up with the disk. */
  refresh(changed: readonly string[] = []): void {
    this.#listings.clear();
    for (const session of this.#sessions.values()) session.refresh(changed);
  }

  /** Takes in what has changed, as `refresh` does, and says whether anything has. */
  reload(): boolean {
    return [...this.#sessions.values()].filter((session) => session.reload()).length > 0;
  }

  watchedFiles(): string[] {
    const sessions = [...this.#sessions.values()];
    return [...new Set([...this.configFiles(), ...sessions.flatMap((session) => session.watchedFiles())])];
  }

  watchedFolders(): string[] {
    return [...new Set([...this.#sessions.values()].flatMap((session) => session.watchedFolders()))];
  }

  /** The next file opens its project again. */
  close(): void {
    for (const session of this.#sessions.values()) session.close();
    this.#sessions.clear();
    this.#listings.clear();
  }
}
