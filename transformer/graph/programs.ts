// A project may hold several programs: a server, a worker, scripts. This finds them and the files that each evaluates.
import type { FileFacts, ProjectFacts } from "../model/facts";
import { append, cached } from "./maps";
import { components, gather, reach, sources } from "./traversal";
import type { Successors } from "./traversal";

export interface Program {
  /** The files that it starts from. Entry files that reach the same injectables are one program. */
  readonly entries: readonly FileFacts[];
  /** The files that each run evaluates. */
  readonly certain: ReadonlySet<FileFacts>;
  /** The files that a run may evaluate. */
  readonly possible: ReadonlySet<FileFacts>;
  /** The files whose requests are checked against it. */
  readonly checked: ReadonlySet<FileFacts>;
}

/** What evaluating a file evaluates. */
interface Imports {
  readonly certain: Successors<FileFacts>;
  readonly possible: Successors<FileFacts>;
}

interface Entry {
  readonly file: FileFacts;
  /** Another file imports it dynamically, so anything may have been evaluated before it. */
  readonly open: boolean;
}

function importsOf(files: readonly FileFacts[]): Imports {
  const byPath = new Map(files.map((file) => [file.file, file]));
  const successors = (onlyCertain: boolean): Successors<FileFacts> => {
    const known = new Map<FileFacts, FileFacts[]>();
    return (file) =>
      cached(known, file, () =>
        file.imports
          .filter((item) => item.certain || !onlyCertain)
          .map((item) => item.file)
          .concat(...file.loads.map((load) => load.files))
          .map((path) => byPath.get(path))
          .filter((other) => other !== undefined),
      );
  };
  return { certain: successors(true), possible: successors(false) };
}

function hasWiring(file: FileFacts): boolean {
  return file.injectables.length > 0 || file.requests.length > 0;
}

/** The files that nothing imports for certain, and that reach a load or make a request at top level. */
function findEntries(own: readonly FileFacts[], imports: Imports): Entry[] {
  const survey = (next: Successors<FileFacts>) => {
    const parts = components(own, next);
    return { roots: sources(parts, next), loads: gather(parts, next, (file) => (file.loads.length ? 1n : 0n)) };
  };
  const certain = survey(imports.certain);
  const possible = survey(imports.possible);
  const unimported = new Set(possible.roots.flat());
  const asksAtOnce = (file: FileFacts): boolean => file.requests.some((request) => request.body === undefined);
  return certain.roots.flatMap((root) => {
    const file = root.find((member) => member.loads.length) ?? root[0];
    const open = !unimported.has(file);
    const runs = open ? certain.loads.get(file) : possible.loads.get(file) || root.some(asksAtOnce);
    return runs ? [{ file, open }] : [];
  });
}

/** A set of bits for each file: two entries that gather the same bits give each request the same answer. */
function traitBits(files: readonly FileFacts[]): (file: FileFacts) => bigint {
  const bits = new Map<unknown, bigint>();
  const bit = (trait: unknown): bigint => cached(bits, trait, () => 1n << BigInt(bits.size));
  const namespaced = files.some((file) => file.loads.some((load) => load.defaultNamespace !== undefined));
  return (file) =>
    (file.injectables.length || file.supplies.length || (namespaced && file.loads.length) ? bit(file) : 0n) |
    (file.starts ? bit("starts") : 0n) |
    (file.requests.some((request) => request.async) ? bit("awaits") : 0n);
}

/** Sorts entries into sets that reach the same injectables, with no walk per entry. */
function alike(entries: Entry[], files: readonly FileFacts[], imports: Imports, tested: Set<FileFacts>): Entry[][] {
  if (entries.length === 1) return [entries];
  const bits = traitBits(files);
  const starts = entries.map((entry) => entry.file);
  const reached = [imports.certain, imports.possible].map((next) => gather(components(starts, next), next, bits));
  const sets = new Map<string, Entry[]>();
  for (const entry of entries) {
    const traits = reached.map((gathered) => gathered.get(entry.file)!.toString(32));
    append(sets, [entry.open, tested.has(entry.file), ...traits].join(), entry);
  }
  return [...sets.values()];
}

/**
 * The files that no entry reaches, as those of a library or those that a framework imports. They may run beside any
 * other file, so only what one of them imports is known to run together.
 */
function remainder(strays: FileFacts[], files: readonly FileFacts[], imports: Imports): Program {
  const parts = components(strays, imports.certain);
  const wired = gather(parts, imports.certain, (file) => (hasWiring(file) ? 1n : 0n));
  const roots = sources(parts, imports.certain).filter(([file]) => wired.get(file));
  const certain = reach(roots.length === 1 ? roots[0] : [], imports.certain);
  return { entries: [], certain, possible: new Set(files), checked: new Set(strays) };
}

/** The programs of a project: at least one. Each file that has wiring and is no test is checked in one or more. */
export function findPrograms(project: ProjectFacts): Program[] {
  const files = [...project.files, ...project.libraries];
  const imports = importsOf(files);
  const own = project.files.filter((file) => !file.test);
  const tests = project.files.filter((file) => file.test);
  const tested = reach(tests, imports.possible);

  const programs = alike(findEntries(own, imports), files, imports, tested).map((set): Program => {
    const entries = set.map((entry) => entry.file);
    const checked = reach(entries, imports.possible);
    // A test that imports the entry runs the program, and may change it first.
    const beside = set[0].open ? files : tested.has(entries[0]) ? tested : [];
    return { entries, certain: reach(entries, imports.certain), possible: new Set([...checked, ...beside]), checked };
  });

  const covered = new Set(programs.flatMap((program) => [...program.checked]));
  const strays = own.filter((file) => !covered.has(file));
  return programs.length && !strays.some(hasWiring) ? programs : [...programs, remainder(strays, files, imports)];
}
