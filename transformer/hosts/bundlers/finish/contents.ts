// The files of each project that one build has bundled, and what follows from them once the build has them all.
import path from "node:path";
import type { Problem } from "../../../model/problems";
import type { Session } from "../../../session";
import type { Served } from "../../../session/projects";
import { isLibrary, manifestOf } from "./manifest";
import { unloadedIn } from "./unloaded";

/** Where a bundler writes. */
export interface Output {
  readonly folder: string | undefined;
  /** The bundler has been told that it builds a library. */
  readonly library?: boolean;
}

function isLibraryOf(session: Session, { folder, library }: Output): boolean {
  return folder !== undefined && (library || isLibrary(session, folder));
}

export class Contents {
  readonly #files = new Map<Session, Set<string>>();

  add({ session, path }: Served): void {
    this.#files.set(session, (this.#files.get(session) ?? new Set<string>()).add(path));
  }

  sessions(): Session[] {
    return [...this.#files.keys()];
  }

  /** A library has none of these: its user does the loading. */
  problems(output: Output): { session: Session; report: Problem }[] {
    const loads = ([session, files]: [Session, Set<string>]): boolean =>
      session.wiring.facts.files.some((facts) => facts.loads.length && files.has(facts.file));
    if ([...this.#files].some(loads)) return [];
    return [...this.#files].flatMap(([session, files]) =>
      isLibraryOf(session, output) ? [] : unloadedIn(session, files).map((report) => ({ session, report })),
    );
  }

  /** The text of typewire.json, if this is a library. It describes the project that lies closest to the output. */
  manifest(output: Output): string | undefined {
    const distance = ({ compiler }: Session): number => path.relative(compiler.directory, output.folder ?? ".").length;
    const [session, files] = [...this.#files].sort(([a], [b]) => distance(a) - distance(b))[0] ?? [];
    return session && isLibraryOf(session, output) ? manifestOf(session, output.folder!, files) : undefined;
  }
}
