// What the plugins of all bundlers share: the projects of a build, their problems, and the edited text of a file.
import { applyToText } from "../../emit/apply-text";
import type { Edit } from "../../model/edits";
import type { Problem } from "../../model/problems";
import { SetUpError } from "../../session";
import type { Session } from "../../session";
import { Projects } from "../../session/projects";
import type { Served } from "../../session/projects";
import type { BundlerOptions } from "./options";

export interface Edited {
  readonly code: string;
  readonly map: { version: 3; sources: string[]; sourcesContent: string[]; names: string[]; mappings: string };
}

/** The file that a module's id names, unless it is virtual, no script, or wanted as something other than code. */
export function scriptOf(id: string): string | undefined {
  const [, file, query = ""] = /^([^\0]*?\.(?:[cm]?[jt]s|[jt]sx))(\?.*)?$/.exec(id) ?? [];
  return /[?&](raw|url|worker|sharedworker)\b/.test(query) ? undefined : file;
}

/** Still TypeScript: the bundler strips the types, as it does for every other file. */
export function edited({ path, text, edits }: Served, more: readonly Edit[] = []): Edited | undefined {
  if (!edits.length && !more.length) return undefined;
  const result = applyToText(text, [...more, ...edits]);
  const map = { version: 3 as const, sources: [path], sourcesContent: [text], names: [], mappings: result.mappings() };
  return { code: result.text, map };
}

export function bundlerProjects({ tsconfig, ...options }: BundlerOptions, cwd: string, hot = false): Projects {
  return new Projects({ tsconfig, cwd, options, target: { importsSources: true, esModule: true, hot } });
}

export function problemsOf(session: Session, severity: Problem["severity"]): Problem[] {
  return session.problems.filter((problem) => problem.severity === severity);
}

/** The part of a plugin's context that Rollup and Vite have in common. */
export interface BuildContext {
  addWatchFile(file: string): void;
  warn(message: string): void;
}

/** The builds of Rollup or Vite, one after another. A project is reported whole when its first file is bundled. */
export class Builds {
  readonly #reported = new Set<Session>();

  constructor(
    readonly projects: Projects,
    private readonly watchedFolders: () => readonly string[],
  ) {}

  start(): void {
    this.#reported.clear();
    this.projects.refresh();
  }

  #watch(context: BuildContext): void {
    for (const path of [...this.projects.watchedFiles(), ...this.watchedFolders()]) context.addWatchFile(path);
  }

  serve(context: BuildContext, file: string, text: string): Served | undefined {
    let served: Served | undefined;
    try {
      served = this.projects.serve(file, text);
    } catch (error) {
      // A failed build must still learn of the change that mends it.
      this.#watch(context);
      throw error;
    }
    if (!served || this.#reported.has(served.session)) return served;
    const { session } = served;
    this.#reported.add(session);
    this.#watch(context);
    for (const warning of problemsOf(session, "warning")) context.warn(session.format([warning]).trimEnd());
    const errors = problemsOf(session, "error");
    if (errors.length) throw new SetUpError(session.format(errors).trimEnd());
    return served;
  }
}
