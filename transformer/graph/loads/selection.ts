// Which of the files that a load finds it imports: none that runs elsewhere, and with `only: "needed"` no more than the
// requests can get.
import type { LoadSelection } from "../../model/changes/arrangement";
import { cached } from "../../model/collections/maps";
import { components, leadingTo, reach } from "../../model/collections/traversal";
import type { FileFacts, LoadFact, ProjectFacts } from "../../model/facts";
import { hasExports, topOf } from "../../model/flow";
import { UNKNOWN } from "../../model/flow/doubts";
import { codes, note, warning } from "../../model/problems";
import type { Problem } from "../../model/problems";
import { lifetime } from "../binding-graph";
import type { BindingGraph, Project } from "../binding-graph";
import { pathName } from "../messages/names";
import { isFile } from "../programs/module-graph";
import type { Module } from "../programs/module-graph";
import { membersOf, only, propagate, union } from "../programs/sets";
import type { ProgramSet } from "../programs/sets";
import { declaringFilesOf } from "./declaring-files";

/** What a file is, if it runs elsewhere. */
type Elsewhere = "a program of its own" | "a story" | "a worker";

export function withSelection(project: ProjectFacts, selection: LoadSelection): ProjectFacts {
  if (!selection.size) return project;
  const narrowed = (file: FileFacts): FileFacts => {
    const taken = selection.get(file.file);
    return taken ? { ...file, loads: file.loads.map((load, at) => ({ ...load, files: taken[at] })) } : file;
  };
  return { ...project, files: project.files.map(narrowed) };
}

function selectionOf(
  project: ProjectFacts,
  takes: (load: LoadFact, caller: FileFacts) => readonly string[],
): LoadSelection {
  const selection = new Map<string, (readonly string[])[]>();
  for (const caller of project.files) {
    const lists = caller.loads.map((load) => takes(load, caller));
    if (lists.some((paths, at) => paths.length < caller.loads[at].files.length)) selection.set(caller.file, lists);
  }
  return selection;
}

/** Those of `found` that nothing imports, that load for themselves and that do work at their top level. */
function programsAmong({ modules, triggers, facts }: Project, found: readonly FileFacts[]): FileFacts[] {
  const suspects = found.filter((file) => file.flow?.works && !modules.isImported(file));
  if (!suspects.length) return [];
  const callers = new Set(
    facts.files.flatMap((file) => file.loads.flatMap((load) => triggers.of(load, UNKNOWN))).map(({ file }) => file),
  );
  // A loaded file may well import a value from the file that loads it. Only a script imports that file for its load.
  const { writtenImportsOf } = modules;
  const loading = leadingTo(components(suspects, writtenImportsOf), writtenImportsOf, (file) => callers.has(file));
  const importsLoad = (file: FileFacts): boolean =>
    topOf(file).some(
      (step) => step.kind === "import" && step.effect && loading.has(modules.byPath.get(step.file ?? "")!),
    );
  const asksFor = (file: FileFacts): boolean =>
    loading.has(file) && file.requests.some((request) => request.body === undefined);
  return suspects.filter(
    (file) => file.loads.length > 0 || callers.has(file) || (!hasExports(file) && (importsLoad(file) || asksFor(file))),
  );
}

/** A path that names no source may name what is emitted, in another folder. */
function workersAmong({ files }: ProjectFacts): FileFacts[] {
  const stem = (path: string): string => path.replace(/\.[cm]?[jt]sx?$/, "");
  const name = (path: string): string => stem(path.slice(path.lastIndexOf("/")));
  return files.flatMap(({ workers = [], file: starter }) =>
    workers.flatMap((path) => {
      const alike = files.filter(({ file }) => name(file) === name(path));
      const found = alike.length === 1 ? alike : alike.filter(({ file }) => stem(file) === stem(path));
      return found.filter(({ file }) => file !== starter);
    }),
  );
}

/** The files that a load finds and that run elsewhere, by path. */
function runElsewhere(program: Project): Map<string, Elsewhere> {
  const { facts, modules } = program;
  const lists = new Set(facts.files.flatMap((file) => file.loads.map((load) => load.files)));
  const found = new Set(modules.named([...new Set([...lists].flat())]));
  const kinds: [Elsewhere, FileFacts[]][] = [
    ["a story", [...found].filter(({ file }) => /\.stories\.[^/]*$/.test(file))],
    ["a worker", workersAmong(facts).filter((file) => found.has(file))],
    ["a program of its own", programsAmong(program, [...found])],
  ];
  return new Map(kinds.flatMap(([kind, files]) => files.map(({ file }) => [file, kind] as const)));
}

/** What the programs of a project have a use for. */
class Uses {
  readonly #reached: ReadonlyMap<Module, ProgramSet>;
  /** Files that reach no load. A framework may import them by their paths, beside any program. */
  readonly strays: readonly FileFacts[];
  readonly #singletons: readonly FileFacts[];

  constructor(
    private readonly graph: BindingGraph,
    elsewhere: ReadonlyMap<string, Elsewhere>,
  ) {
    const { roots, writtenImportsOf } = graph.modules;
    const next = (module: Module): Module[] =>
      isFile(module)
        ? [...this.#importsOf(module), ...module.loads.map((load) => load.files)]
        : graph.modules.named(module);
    this.#reached = propagate<Module>(new Map(roots.map((root, index) => [root, only(index)])), next);
    const loading = leadingTo(components(roots, writtenImportsOf), writtenImportsOf, (file) => file.loads.length > 0);
    this.strays = roots.filter((root) => !root.test && !loading.has(root) && !elsewhere.has(root.file));
    this.#singletons = graph.facts.files.filter((file) =>
      file.injectables.some((item) => (lifetime(item) ?? "singleton") === "singleton"),
    );
  }

  #importsOf({ imports }: FileFacts): FileFacts[] {
    return this.graph.modules.named(imports.map((item) => item.file));
  }

  /** The roots that may evaluate a file, as bits by their index. */
  reaching(file: FileFacts): ProgramSet {
    return this.#reached.get(file) ?? 0n;
  }

  /** The indices of the roots that make the loads of a file. A test counts only where nothing else does. */
  rootsOf(path: string): number[] {
    const { roots, byPath } = this.graph.modules;
    const all = membersOf(this.reaching(byPath.get(path)!));
    return all.some((index) => !roots[index].test) ? all.filter((index) => !roots[index].test) : all;
  }

  /** `starts`, what they import, and what their requests get among the files of some roots. */
  live(starts: readonly FileFacts[], among: ProgramSet, follows: (load: LoadFact) => boolean): Set<FileFacts> {
    const { modules, memo } = this.graph;
    const taken = new Set<readonly FileFacts[]>();
    const fresh = (files: readonly FileFacts[]): FileFacts[] =>
      !taken.has(files) && taken.add(files) ? files.filter((file) => this.reaching(file) & among) : [];
    return reach(starts, (file) => [
      ...this.#importsOf(file),
      ...modules.named(file.loads.flatMap((load) => (follows(load) ? load.files : []))),
      ...memo(declaringFilesOf)(file).flatMap(({ files }) => fresh(files)),
      // `startContainer()` builds what nothing asks for.
      ...(file.starts ? fresh(this.#singletons) : []),
    ]);
  }

  /** Those of `skipped` that hold the only answer to a request of the root at `index`. */
  indispensable(index: number, skipped: ReadonlySet<string>): FileFacts[] {
    const needed = new Set<FileFacts>();
    for (let count = -1; count < needed.size;) {
      count = needed.size;
      for (const file of this.live([this.graph.modules.roots[index], ...needed], only(index), () => false)) {
        for (const { files, required } of this.graph.memo(declaringFilesOf)(file)) {
          if (!required || files.some((other) => this.reaching(other) & only(index) || needed.has(other))) continue;
          for (const other of files) if (skipped.has(other.file)) needed.add(other);
        }
      }
    }
    return [...needed];
  }
}

function runsAnyway(project: ProjectFacts, load: LoadFact, { file }: FileFacts, kind: Elsewhere): Problem {
  const fault = `This load runs ${pathName(project, file)}, which is ${kind}, since only it declares something that is asked for.`;
  return (kind === "a program of its own" ? warning : note)(
    codes.loadsProgram,
    load.at,
    fault,
    "Move its injectables to another file.",
  );
}

/** `link` gives the binding graph of a project. It is called only if a load leaves something out. */
export function selectLoads(
  program: Project,
  link: (project: ProjectFacts) => BindingGraph,
): { selection: LoadSelection; problems: Problem[] } {
  const project = program.facts;
  const elsewhere = runElsewhere(program);
  const problems: Problem[] = [];
  const lists = new Map<readonly string[], { skipped: string[]; all: Set<string> }>();
  const divided = ({ files }: LoadFact) =>
    cached(lists, files, () => ({
      skipped: files.filter((path) => elsewhere.has(path)),
      all: new Set(files),
    }));
  const skippedBy = (load: LoadFact, caller: FileFacts): Set<string> =>
    new Set(divided(load).skipped.filter((path) => path !== caller.file));
  const without = selectionOf(project, (load, caller) => {
    const skipped = elsewhere.size ? skippedBy(load, caller) : undefined;
    return skipped?.size ? load.files.filter((path) => !skipped.has(path)) : load.files;
  });
  if (!without.size && !project.files.some((file) => file.loads.some((load) => load.onlyNeeded)))
    return { selection: without, problems };

  const graph = link(withSelection(project, without));
  const uses = new Uses(graph, elsewhere);
  const selection = selectionOf(project, (load, caller) => {
    const skipped = skippedBy(load, caller);
    if (!skipped.size && !load.onlyNeeded) return load.files;
    const roots = uses.rootsOf(caller.file);
    const needed = new Set(skipped.size ? roots.flatMap((index) => uses.indispensable(index, skipped)) : []);
    for (const file of needed) problems.push(runsAnyway(project, load, file, elsewhere.get(file.file)!));
    for (const { file } of needed) skipped.delete(file);
    if (!load.onlyNeeded) return load.files.filter((path) => !skipped.has(path));
    const starts = [...roots.map((index) => graph.modules.roots[index]), ...uses.strays, ...needed];
    const live = uses.live(starts, union(roots.map(only)), (other) => !other.onlyNeeded);
    const paths = new Set([caller.file, ...[...live].map(({ file }) => file)]);
    return [...paths].filter((path) => divided(load).all.has(path) && !skipped.has(path)).sort();
  });
  return { selection, problems };
}
