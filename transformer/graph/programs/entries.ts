// A project may hold several programs: a server, a worker, scripts. This finds them and the files that each evaluates.
import type { FileFacts, LoadFact, ProjectFacts } from "../../model/facts";
import { cached } from "../../model/collections/maps";
import type { Triggers } from "../../model/calls/triggers";
import { DIRECT, Doubt } from "../../model/flow/doubts";
import { isFile } from "./module-graph";
import type { Module } from "./module-graph";
import { only, propagate, union } from "./sets";
import type { ProgramSet } from "./sets";
import { components, leadingTo, reach, rootComponents } from "../../model/collections/traversal";
import type { Successors } from "../../model/collections/traversal";

/** Which programs a file is part of. */
export interface Presence {
  /** Each run of these evaluates it. */
  readonly certain: ProgramSet;
  /** Those of `certain` in which its injectables register whichever loads run. */
  readonly hoisted: ProgramSet;
  /** A run of these may evaluate it. */
  readonly possible: ProgramSet;
  /** Its requests are checked against these. */
  readonly checked: ProgramSet;
  /** The programs for which a missing binding is reported. One with a computed import is left out if there is another, since it may load anything. */
  readonly holders: ProgramSet;
  /** Those that evaluate it only as part of another program, whose entry they import in a function or by `import()`. */
  readonly launchers: ProgramSet;
  /** The program that starts at it, if any. */
  readonly entry: ProgramSet;
  /** It is a test, or a test evaluates it. */
  readonly tested: boolean;
}

export interface Programs {
  /** At least one. Each file that is no test is checked in one or more. */
  readonly all: ProgramSet;
  /** The file that each starts at. The program of the files that no entry reaches comes last, and has none. */
  readonly entries: readonly FileFacts[];
  /** Those that have an entry and whose files are all known. */
  readonly closed: ProgramSet;
  of(file: FileFacts): Presence;
  /** A run may make the load late, or not at all. */
  readonly isLate: (load: LoadFact) => boolean;
}

/** What evaluating a module evaluates. */
interface Imports {
  readonly certain: Successors<Module>;
  readonly possible: Successors<Module>;
  /** As `certain`, without the late loads. */
  readonly hoisted: Successors<Module>;
}

interface Entry {
  readonly file: FileFacts;
  /** Any file may be evaluated with it. */
  readonly open: boolean;
}

const loads = (module: Module): boolean => isFile(module) && module.loads.length > 0;
const wires = (module: Module): boolean => isFile(module) && module.injectables.length + module.requests.length > 0;
const asksAtOnce = (file: FileFacts): boolean => file.requests.some((request) => request.body === undefined);

function importsOf(files: readonly FileFacts[], isLate: Programs["isLate"]): Imports {
  const byPath = new Map(files.map((file) => [file.file, file]));
  const named = (paths: readonly string[]): Module[] =>
    paths.map((path) => byPath.get(path)).filter((file) => file !== undefined);
  const successors = (onlyCertain: boolean, onlyHoisted = false): Successors<Module> => {
    const known = new Map<Module, Module[]>();
    const find = (module: Module): Module[] => {
      if (!isFile(module)) return named(module);
      const imported = module.imports.filter((item) => item.certain || !onlyCertain).map((item) => item.file);
      return named(imported).concat(
        module.loads.filter((load) => !onlyHoisted || !isLate(load)).map((load) => load.files),
      );
    };
    return (module) => cached(known, module, () => find(module));
  };
  const certain = successors(true);
  const doubtful = files.some((file) => file.imports.some((item) => !item.certain));
  const late = files.some((file) => file.loads.some(isLate));
  return {
    certain,
    possible: doubtful ? successors(false) : certain,
    hoisted: late ? successors(true, true) : certain,
  };
}

/** The files that nothing imports for certain, and that reach a load or make a request at top level. */
function findEntries(own: readonly FileFacts[], imports: Imports): Entry[] {
  const survey = (next: Successors<Module>) => {
    const parts = components(own, next);
    return { parts, roots: rootComponents(parts, next), loading: leadingTo(parts, next, loads) };
  };
  const certain = survey(imports.certain);
  const possible = imports.possible === imports.certain ? certain : survey(imports.possible);
  const unimported = new Set(possible.roots.flat());
  const unbounded = leadingTo(possible.parts, imports.possible, (module) => isFile(module) && !!module.computedImports);
  return certain.roots.flatMap((root) => {
    const members = root.filter(isFile);
    const file = members.find(loads) ?? members[0];
    if (!unimported.has(file)) return certain.loading.has(file) ? { file, open: true } : [];
    if (possible.loading.has(file)) return { file, open: unbounded.has(file) };
    // Beside a file that loads, one that does not may be a route that a framework imports by its path.
    return members.some(asksAtOnce) ? { file, open: possible.loading.size > 0 || unbounded.has(file) } : [];
  });
}

/**
 * What is certain to run with the files that no entry reaches, as those of a library or those that a framework
 * imports. They may run beside any other file or none, unless one of them imports all the others.
 */
function strayRoot(strays: readonly FileFacts[], imports: Imports): readonly Module[] {
  const parts = components(strays, imports.certain);
  const wired = leadingTo(parts, imports.certain, wires);
  const roots = rootComponents(parts, imports.certain).filter(([module]) => wired.has(module));
  return roots.length === 1 ? roots[0] : [];
}

/** For each module, the programs in which a doubtful import of a file that is no entry may evaluate it. */
function loosely(
  reached: ReadonlyMap<Module, ProgramSet>,
  starts: ReadonlyMap<Module, ProgramSet>,
  imports: Imports,
): Map<Module, ProgramSet> {
  const seeds = new Map<Module, ProgramSet>();
  if (imports.possible === imports.certain) return seeds;
  for (const [module, programs] of reached) {
    const certain = new Set(imports.certain(module));
    for (const target of imports.possible(module))
      if (!certain.has(target) && !starts.has(target)) seeds.set(target, (seeds.get(target) ?? 0n) | programs);
  }
  return propagate(seeds, imports.certain);
}

/** With `given`, the programs are those that start at these files and hold nothing that they do not reach. */
export function findPrograms(project: ProjectFacts, triggers: Triggers, given?: readonly FileFacts[]): Programs {
  const isLate = (load: LoadFact): boolean =>
    Boolean(load.conditional) && !triggers.of(load, DIRECT, Doubt.Detached).some(({ certain }) => certain);
  const imports = importsOf([...project.files, ...project.libraries], isLate);
  const own = project.files.filter((file) => !file.test);
  const entries = given?.map((file) => ({ file, open: false })) ?? findEntries(own, imports);
  const starts = new Map<Module, ProgramSet>(entries.map(({ file }, index) => [file, only(index)]));
  const among = (test: (entry: Entry) => boolean): ProgramSet =>
    union(entries.filter(test).map(({ file }) => starts.get(file)!));
  const reached = propagate(starts, imports.possible);

  const strays = own.filter((file) => !reached.has(file));
  const rest = given || (entries.length && !strays.some(wires)) ? 0n : only(entries.length);
  const roots = new Map(starts);
  if (rest) for (const module of strayRoot(strays, imports)) roots.set(module, rest);
  const certain = rest || imports.certain !== imports.possible ? propagate(roots, imports.certain) : reached;
  const hoisted = imports.hoisted === imports.certain ? certain : propagate(roots, imports.hoisted);
  const loose = loosely(reached, starts, imports);

  const open = rest | among((entry) => entry.open);
  const closed = among((entry) => !entry.open);
  // A test that imports an entry runs its program, and may change it first.
  const tests = project.files.filter((file) => file.test);
  const tested = reach<Module>(tests, imports.possible);
  const underTest = given ? 0n : among((entry) => tested.has(entry.file));

  const presence = (file: FileFacts): Presence => {
    const checked = reached.get(file) ?? (file.test ? 0n : rest);
    return {
      certain: certain.get(file) ?? 0n,
      hoisted: hoisted.get(file) ?? 0n,
      possible: checked | open | (tested.has(file) ? underTest : 0n),
      checked,
      holders: checked & closed || checked,
      launchers: (reached.get(file) ?? 0n) & ~(certain.get(file) ?? 0n) & ~(loose.get(file) ?? 0n),
      entry: starts.get(file) ?? 0n,
      tested: tested.has(file),
    };
  };
  const known = new Map<FileFacts, Presence>();
  return {
    all: open | closed,
    closed,
    isLate,
    entries: entries.map((entry) => entry.file),
    of: (file) => cached(known, file, () => presence(file)),
  };
}
