// What the plugins of all bundlers share: the projects of a build, their problems, and the edited text of a file.
import path from "node:path";
import { applyToText } from "../../emit/apply-text";
import type { Edit } from "../../model/changes/edits";
import type { Problem } from "../../model/problems";
import { MANIFEST_NAME, SetUpError } from "../../session";
import type { Session, SessionSettings } from "../../session";
import { isComponent } from "../../session/components/scripts";
import type { Report } from "../../session/engine";
import { Projects, usesTypewire } from "../../session/projects";
import type { Served } from "../../session/projects";
import { componentEdits } from "./components";
import { CatchUp } from "./dev/catch-up";
import { Contents } from "./finish/contents";
import type { Output } from "./finish/contents";
import type { BundlerOptions } from "./options";

export interface Edited {
  readonly code: string;
  readonly map: { version: 3; sources: string[]; sourcesContent: string[]; names: string[]; mappings: string };
}

/** The file that a module's id names, unless it is virtual, no script, or wanted as something other than code. */
export function scriptOf(id: string): string | undefined {
  const [, file, query = ""] = /^([^\0]*?\.(?:[cm]?[jt]s|[jt]sx))(\?.*)?$/.exec(id) ?? [];
  // Plugins make up ids for declarations, and for the parts of a component: App.vue?vue&lang.ts.
  return /[?&](raw|url|worker|sharedworker)\b/.test(query) || /\.d\.[cm]?ts$|\?\w.*[&=]/.test(file) ? undefined : file;
}

/** The same for a whole Vue or Svelte component. */
export function componentOf(id: string): string | undefined {
  const [file, query = ""] = id.split("?", 2);
  const part = /(^|&)(raw|url|direct|type=\w+)(&|=|$)/.test(query);
  return isComponent(file) && !part && !id.includes("\0") ? file : undefined;
}

/** A shebang, comments and directives, which must stay at the top. */
export function prologueOf(text: string): string {
  return /^(?:#!.*|\s|\/\/.*|\/\*[^]*?\*\/|(["'])use [\w :]+\1;?)*/.exec(text)![0];
}

/** Still TypeScript: the bundler strips the types, as it does for every other file. */
export function edited(
  { session, path, text, edits }: Omit<Served, "session"> & Partial<Served>,
  more: readonly Edit[] = [],
): Edited | undefined {
  if (!edits.length && !more.length) return undefined;
  const component = session?.componentAt(path);
  const all = [...more, ...edits];
  const result = applyToText(text, component ? componentEdits(path, component, all) : all);
  const map = { version: 3 as const, sources: [path], sourcesContent: [text], names: [], mappings: result.mappings() };
  return { code: result.text, map };
}

export function bundlerSettings({ tsconfig, ...options }: BundlerOptions, cwd: string, hot = false): SessionSettings {
  return { tsconfig, cwd, options, target: { importsSources: true, esModule: true, hot } };
}

export function bundlerProjects(options: BundlerOptions, cwd: string, hot = false): Projects {
  return new Projects(bundlerSettings(options, cwd, hot));
}

export function problemsOf(session: Session, severity: Problem["severity"]): Problem[] {
  return session.problems.filter((problem) => problem.severity === severity);
}

/** What a build says of a project. A fault of syntax comes first, since it may be the cause of the errors that follow. */
export function reportsOf(session: Session): Report[] {
  const { problems, wiring } = session;
  if (!problems.some(({ severity }) => severity === "error")) return [...problems];
  const using = wiring.facts.files.filter(({ file }) => usesTypewire(session.textOf(file)!));
  return [...using.flatMap(({ file }) => session.syntaxErrors(file)), ...problems];
}

/** A fault of the user's, without the stack that a bundler would print, and of a class that its cache can store. */
export function plainError(error: unknown): unknown {
  if (!(error instanceof SetUpError)) return error;
  // Rolldown prints the message and then the stack, less a head of this form.
  return Object.assign(new Error(error.message), { stack: `Error: ${error.message}`, hideStack: true });
}

/** A loader need not have seen a module that is in a bundle, so this goes by the ids of all modules. */
export function contentsOf(projects: Projects, ids: Iterable<string>): Contents {
  const contents = new Contents();
  for (const id of ids) {
    const file = scriptOf(id) ?? componentOf(id);
    try {
      const served = file && path.isAbsolute(file) && projects.find(file);
      if (served) contents.add(served);
    } catch (error) {
      // It has been reported with the module.
      if (!(error instanceof SetUpError)) throw error;
    }
  }
  return contents;
}

/** All that a compilation of webpack or Rspack has to report, once it has its modules. */
export function findingsOf(
  projects: Projects,
  compiler: { readonly outputPath: string; readonly options: { readonly output: { readonly library?: unknown } } },
  modules: Iterable<{ readonly resource?: string }>,
): { error: boolean; text: string }[] {
  const contents = contentsOf(
    projects,
    [...modules].map(({ resource = "" }) => resource),
  );
  return [
    ...contents.sessions().flatMap((session) => reportsOf(session).map((report) => ({ session, report }))),
    ...contents.problems({ folder: compiler.outputPath, library: Boolean(compiler.options.output.library) }),
  ].map(({ session, report }) => ({ error: report.severity === "error", text: session.format([report]).trimEnd() }));
}

/** The part of a plugin's context that Rollup and Vite have in common. */
export interface BuildContext {
  addWatchFile(file: string): void;
  warn(message: string): void;
  emitFile(file: { type: "asset"; fileName: string; source: string }): unknown;
}

function tell(context: BuildContext, reports: readonly { session: Session; report: Report }[]): void {
  const texts = (failing: boolean): string[] =>
    reports.flatMap(({ session, report }) =>
      (report.severity === "error") === failing ? session.format([report]).trimEnd() : [],
    );
  for (const text of texts(false)) context.warn(text);
  if (texts(true).length) throw plainError(new SetUpError(texts(true).join("\n")));
}

/** The builds of Rollup or Vite, one after another. A project is reported whole when its first file is bundled. */
export class Builds {
  readonly #reported = new Set<Session>();
  #catchUp: CatchUp | undefined;

  constructor(
    readonly projects: Projects,
    private readonly watchedFolders: () => readonly string[],
  ) {}

  start(watching: boolean): void {
    if (watching && !this.#catchUp) (this.#catchUp = new CatchUp(this.projects)).touch();
    this.#catchUp?.buildStarted();
    this.#reported.clear();
    this.projects.refresh();
  }

  end(): void {
    this.#catchUp?.buildEnded();
  }

  close(): void {
    this.#catchUp?.close();
    this.#catchUp = undefined;
    this.projects.close();
  }

  #watch(context: BuildContext): void {
    for (const item of [...this.projects.watchedFiles(), ...this.watchedFolders()]) context.addWatchFile(item);
    if (this.#catchUp) context.addWatchFile(this.#catchUp.signal);
  }

  serve(context: BuildContext, file: string, text: string): Served | undefined {
    let served: Served | undefined;
    try {
      served = this.projects.serve(file, text);
    } catch (error) {
      // A failed build must still learn of the change that mends it.
      this.#watch(context);
      throw plainError(error);
    }
    if (!served || this.#reported.has(served.session)) return served;
    const { session } = served;
    this.#reported.add(session);
    this.#watch(context);
    tell(
      context,
      reportsOf(session).map((report) => ({ session, report })),
    );
    return served;
  }

  /** Checks what only the whole bundle shows, and adds a library's manifest. */
  finish(context: BuildContext & { getModuleIds(): Iterable<string> }, output: Output): void {
    const contents = contentsOf(this.projects, context.getModuleIds());
    tell(context, contents.problems(output));
    const source = contents.manifest(output);
    if (source) context.emitFile({ type: "asset", fileName: MANIFEST_NAME, source });
  }
}
