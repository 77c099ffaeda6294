// The projects of a host that runs files, behind the cache on disk. While the record of the host's own project holds, no
// compiler is loaded. Whatever the record cannot answer goes to the open projects.
/* eslint-disable @typescript-eslint/no-require-imports -- a run from the cache loads none of the compiler's side */
import { realpathSync } from "node:fs";
import type { Edit } from "../../model/changes/edits";
import { folderOf, isTypeScript, resolvePath, withSlashes } from "../../model/source/paths";
import type { SessionSettings } from "..";
import type { ModuleFormat, Transpiled } from "../engine";
import { attempt, readText } from "../files/disk";
import { findTsconfig } from "../files/tsconfig";
import { formatReports } from "../format";
import type * as ProjectsModule from "../projects";
import { SetUpError } from "../set-up-error";
import type * as BodyEditModule from "./body-edit";
import { debug, timed } from "./debug";
import { firstChanged } from "./inputs";
import type * as RecordModule from "./record";
import type { FileRecord, ProjectRecord } from "./record";
import { Store } from "./store";
import type { Journal } from "./store";

/** A file of the recorded project, as it is now. */
export interface KnownFile extends FileRecord {
  readonly path: string;
}

/** With more edited files than this, to look at each takes longer than to open the project. */
const MAX_EDITED = 50;

/** A record that holds, and the answers that have been worked out under it. */
interface Current {
  readonly record: ProjectRecord;
  readonly journal: Journal;
  readonly edited: ReadonlyMap<string, { readonly text: string; readonly edits: readonly Edit[] }>;
}

export class CachedProjects {
  readonly #cwd: string;
  #projects: ProjectsModule.Projects | undefined;
  #bodyEdits: BodyEditModule.BodyEdits | undefined;
  /** `null` once it is known that there is none. */
  #current: Current | null | undefined;
  #warned = false;

  constructor(private readonly settings: SessionSettings) {
    this.#cwd = resolvePath(withSlashes(process.cwd()), settings.cwd ?? ".");
  }

  get projects(): ProjectsModule.Projects {
    return (this.#projects ??= new (require("../projects") as typeof ProjectsModule).Projects(this.settings));
  }

  #editsOf(record: ProjectRecord): BodyEditModule.BodyEdits {
    return (this.#bodyEdits ??= new (require("./body-edit") as typeof BodyEditModule).BodyEdits(record));
  }

  /** The record with the edits since, or why it no longer holds. */
  #validated(store: Store): Current | string {
    const record = store.read<ProjectRecord>();
    if (!record) return "the cache has nothing for it";
    const changed = firstChanged(record.inputs);
    if (changed) return `${changed} has changed`;
    const journal = store.journal(record.generation);
    const edited = new Map<string, { text: string; edits: readonly Edit[] }>();
    for (const path in record.files) {
      const text = readText(path);
      if (text === record.files[path].text) continue;
      if (text === undefined || edited.size === MAX_EDITED) return `${path} has changed`;
      const known = journal.get<readonly Edit[]>(["edits", path, text]);
      const edits = known ?? this.#editsOf(record).editsFor(path, text);
      if (typeof edits === "string") return `${path} has changed, and ${edits}`;
      if (!known) journal.set(["edits", path, text], edits);
      debug(`${path} has changed only inside functions, and keeps its wiring`);
      edited.set(path, { text, edits });
    }
    return { record, journal, edited };
  }

  #recorded(store: Store): Current | undefined {
    this.#bodyEdits?.close();
    this.#bodyEdits = undefined;
    const since = Date.now();
    const session = timed("opening the project", () => this.projects.home());
    timed("analysing and linking", () => session.problems);
    const { recordOf } = require("./record") as typeof RecordModule;
    const record = timed("recording", () => recordOf(session, this.projects.configFiles(), since));
    if (!record) return void debug("the project cannot be cached");
    store.write(record, record.generation);
    return { record, journal: store.journal(record.generation), edited: new Map() };
  }

  /** The project is recorded only for a file that is its own, so a run of another project's files does not wait for it. */
  #open(path: string): Current | null {
    const tsconfig = attempt(() => findTsconfig(this.settings.tsconfig, this.#cwd));
    const store = tsconfig && Store.open(folderOf(tsconfig), [tsconfig, this.settings.options, this.settings.target]);
    if (!store) return null;
    const found = timed("validating the cache", () => this.#validated(store));
    if (typeof found !== "string") return found;
    debug(`the project is analysed, because ${found}`);
    return (this.projects.isAtHome(path) && this.#recorded(store)) || null;
  }

  /** A file as the record has it. `null` is a file of no project. With `undefined`, the open projects must be asked. */
  #find(file: string): KnownFile | null | undefined {
    const named = withSlashes(file);
    const path = this.#current?.record.files[named] ? named : withSlashes(attempt(() => realpathSync(file)) ?? file);
    if (path.includes("/node_modules/")) return null;
    if (this.#current === undefined && isTypeScript(path)) this.#current = this.#open(path);
    if (!this.#current) return undefined;
    const { record, edited } = this.#current;
    const own = record.files[path];
    if (own?.listed) return { ...own, ...edited.get(path), path };
    return own || record.hasReferences || !/\.[cm]?jsx?$/.test(path) ? undefined : null;
  }

  /** As `Projects.serveChecked`, from the record: it throws the file's errors, and prints the project's warnings once. */
  known(file: string, given: string, warn: (text: string) => void = console.warn): KnownFile | null | undefined {
    const known = this.#find(file);
    if (!known) return known;
    if (known.text !== given.replace(/^\uFEFF/, "")) {
      // The disk has changed under this process, or another tool has changed the text.
      if (readText(known.path) !== known.text) this.#current = null;
      return undefined;
    }
    const { problems } = this.#current!.record;
    const format = (severity: string, keeps: (file: string | undefined) => boolean): string => {
      const chosen = problems.filter((problem) => problem.severity === severity && keeps(problem.at?.file));
      return formatReports(chosen, { colour: false, cwd: this.#cwd, textOf: readText }).trimEnd();
    };
    const warnings = this.#warned ? "" : format("warning", () => true);
    this.#warned = true;
    if (warnings) warn(warnings);
    const errors = format("error", (at) => known.loads || at === undefined || at === known.path);
    if (errors) throw new SetUpError(errors);
    return known;
  }

  /** As `Projects.serveChecked`, without the warnings that the record has given already. */
  serveChecked(
    file: string,
    given: string,
    warn: (text: string) => void = console.warn,
  ): ProjectsModule.Served | undefined {
    const served = this.projects.serve(file, given);
    const isTold = this.#warned && served?.session.config.path === this.#current?.record.tsconfig;
    return served && this.projects.serveChecked(file, given, isTold ? () => {} : warn);
  }

  /** The edits of a file, from the record or else from its project. */
  editsFor(file: string, given: string, warn?: (text: string) => void): readonly Edit[] {
    const known = this.known(file, given, warn);
    return (known === undefined ? this.serveChecked(file, given, warn) : known)?.edits ?? [];
  }

  /** The JavaScript of a known file, in the form that `finish` gives it for the name `file`. */
  transpile(
    file: string,
    { path, text, edits }: KnownFile,
    format: ModuleFormat,
    finish: (output: Transpiled) => string,
  ): string {
    const { record, journal, edited } = this.#current!;
    const known = journal.get<string>(["output", file, format, text]);
    if (known !== undefined) return known;
    const old = edited.has(path) && journal.get<string>(["output", file, format, record.files[path].text]);
    const alone = old && this.#editsOf(record).transpile(path, text, edits, (output) => finish(output) === old);
    const code = finish(alone || this.#transpiled(path, format));
    journal.set(["output", file, format, text], code);
    return code;
  }

  #transpiled(path: string, format: ModuleFormat): Transpiled {
    const { record, edited } = this.#current!;
    const session = this.projects.home();
    const known = (file: string) => edited.get(file) ?? record.files[file];
    const editsFor = (file: string): readonly Edit[] =>
      known(file)?.text === session.textOf(file) ? known(file).edits : session.wiring.editsFor(file);
    return session.transpile(path, format, editsFor);
  }

  /** Keeps which file an import of a known file names. `question` is all else that the answer depends on. */
  resolve(importer: string, question: readonly string[], ask: () => string | undefined): string | undefined {
    if (!this.#find(importer)) return ask();
    const { record, journal } = this.#current!;
    const key = ["import", folderOf(withSlashes(importer)), ...question];
    const known = journal.get<string | null>(key);
    if (known !== undefined) return known ?? undefined;
    const answer = ask();
    const path = answer && withSlashes(answer);
    // The record's inputs cover the files of the program and the installed packages.
    if (path ? path in record.files || path in record.inputs : !/^[.#/]/.test(question[0]))
      journal.set(key, answer ?? null);
    return answer;
  }

  /** The tsconfig of a known file, as far as resolving its imports needs it. */
  configOf(file: string): { readonly path: string; readonly options: ProjectRecord["options"] } | undefined {
    return this.#find(file)
      ? { path: this.#current!.record.tsconfig, options: this.#current!.record.options }
      : undefined;
  }
}
