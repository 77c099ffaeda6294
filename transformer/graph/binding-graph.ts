// The binding graph: a project's requests, each linked to what it gets. The rules, the order and the drawing all read it.
import type { FileFacts, InjectableFact, ProjectFacts, TypeQuestions } from "../model/facts";
import { CallGraph } from "../model/calls/call-graph";
import { Triggers } from "../model/calls/triggers";
import { ModuleGraph } from "./programs/module-graph";
import { resolutionsOf } from "./resolution/lookups";
import type { Resolutions } from "./resolution/lookups";
import { derive } from "./composition/derived";
import type { Derivation, Node } from "./composition/derived";
import { lateLoadsOf } from "./programs/late-loads";
import { hintIndex } from "./resolution/hints";
import type { HintIndex } from "./resolution/hints";
import { DependencyCollector } from "./resolution/dependencies";
import type { Dependency } from "./resolution/dependencies";
import { BindingIndex } from "./resolution/binding-index";
import { append } from "../model/collections/maps";
import { namespacesOf } from "./programs/namespaces";
import type { Namespaces } from "./programs/namespaces";
import { only } from "./programs/sets";
import type { ProgramSet } from "./programs/sets";
import { findPrograms } from "./programs/entries";
import type { Programs } from "./programs/entries";

/** The facts of a project, with the indexes that do not depend on what its requests get. */
export interface Project {
  readonly facts: ProjectFacts;
  readonly types: TypeQuestions;
  /** The project's files, then those of its packages. */
  readonly files: readonly FileFacts[];
  /** The paths of the project's own files, where an error can be shown. */
  readonly own: ReadonlySet<string>;
  readonly modules: ModuleGraph;
  readonly calls: CallGraph;
  readonly triggers: Triggers;
}

export type { Node };

export interface BindingGraph extends Project, Derivation {
  readonly programs: Programs;
  readonly bindingIndex: BindingIndex;
  readonly namespaces: Namespaces;
  readonly resolutions: Resolutions;
  readonly hints: HintIndex;
  /** Those that are declared, then those that are derived. */
  readonly injectables: readonly InjectableFact[];
  readonly dependenciesOf: (owner: InjectableFact) => readonly Dependency[];
  /** The result of an analysis of this graph, worked out at the first call. A sound project needs few of them. */
  readonly memo: <Result>(analysis: (graph: BindingGraph) => Result) => Result;
}

/** The answers where no checker is at hand. They lead to no finding and to no hint. */
const NO_TYPES: TypeQuestions = { fits: () => true, lookalikes: () => [], implementers: () => [] };

/** With `esModules`, the host makes an ES module of every file. */
export function projectOf(facts: ProjectFacts, types = NO_TYPES, esModules = false): Project {
  const files = [...facts.files, ...facts.libraries];
  const calls = new CallGraph(files);
  const own = new Set(facts.files.map(({ file }) => file));
  const modules = new ModuleGraph(facts, esModules);
  return { facts, types, files, own, modules, calls, triggers: new Triggers(calls, facts.files) };
}

/** Links each request to what it gets. With `entries`, the programs are those that start at these files. */
export function link(project: Project, entries?: readonly FileFacts[]): BindingGraph {
  const { facts, files, triggers } = project;
  const programs = findPrograms(facts, triggers, entries);
  const bindingIndex = new BindingIndex(files);
  const namespaces = namespacesOf(files, programs);
  const resolutions = resolutionsOf(programs, bindingIndex, namespaces, lateLoadsOf(files, programs));
  const collector = new DependencyCollector(programs, resolutions);
  collector.files(files);
  const derivation = derive(collector, programs);
  const { dependencies, derived } = derivation;
  const byOwner = new Map<InjectableFact, Dependency[]>();
  for (const dependency of dependencies) if (dependency.owner) append(byOwner, dependency.owner, dependency);
  const results = new Map<unknown, unknown>();
  const graph: BindingGraph = {
    ...{ ...project, ...derivation, programs, bindingIndex, namespaces, resolutions },
    hints: hintIndex(files, derived),
    injectables: [...files.flatMap((file) => file.injectables), ...derived.keys()],
    dependenciesOf: (owner) => byOwner.get(owner) ?? [],
    memo<Result>(analysis: (graph: BindingGraph) => Result): Result {
      if (!results.has(analysis)) results.set(analysis, analysis(graph));
      return results.get(analysis) as Result;
    },
  };
  return graph;
}

/** The programs that evaluate the file of a package's request, if that is a source file and is not installed. */
export function evaluatedAsSource({ programs }: BindingGraph, { file, site }: Dependency): ProgramSet {
  // What comes from a manifest has no place of its own, and the program that has no entry is said to hold any file.
  const isSource = site.at.end > 0 && !file.file.includes("/node_modules/");
  return isSource ? programs.of(file).checked & ~only(programs.entries.length) : 0n;
}

export type Lifetime = "value" | "singleton" | "scoped" | "transient";

/** The lifetime of an injectable's instances, if the compiler knows it. */
export function lifetime({ form, options, unknown }: InjectableFact): Lifetime | undefined {
  if (form === "value") return "value";
  if (unknown.includes("singleton") || unknown.includes("scoped")) return undefined;
  return options.scoped ? "scoped" : options.singleton ? "singleton" : "transient";
}
