// A project's requests with their answers: the graph that the rules and the renderers read.
import type { FileFacts, InjectableFact, ProjectFacts } from "../model/facts";
import { resolutionsOf } from "./resolution/lookups";
import type { Resolutions } from "./resolution/lookups";
import { derive } from "./composition/derived";
import type { Derivation } from "./composition/derived";
import { lateLoadsOf } from "./programs/late-loads";
import { hintIndex } from "./resolution/hints";
import type { HintIndex } from "./resolution/hints";
import { DependencyCollector } from "./resolution/dependencies";
import type { Dependency } from "./resolution/dependencies";
import { BindingIndex } from "./resolution/binding-index";
import { append, cached } from "./maps";
import { namespacesOf } from "./programs/namespaces";
import type { Namespaces } from "./programs/namespaces";
import { only } from "./programs/sets";
import type { ProgramSet } from "./programs/sets";
import { findPrograms } from "./programs/entries";
import type { Programs } from "./programs/entries";

export interface BindingGraph extends Derivation {
  readonly facts: ProjectFacts;
  /** The project's files, then those of its packages. */
  readonly files: readonly FileFacts[];
  /** The paths of the project's own files, where an error can be shown. */
  readonly own: ReadonlySet<string>;
  readonly programs: Programs;
  readonly bindingIndex: BindingIndex;
  readonly namespaces: Namespaces;
  readonly resolutions: Resolutions;
  readonly hints: HintIndex;
  /** Those that are declared, then those that are derived. */
  readonly injectables: readonly InjectableFact[];
  readonly dependenciesOf: (owner: InjectableFact) => readonly Dependency[];
}

/** The wiring of a project that is taken to hold these programs. */
export function wire(facts: ProjectFacts, programs: Programs): BindingGraph {
  const files = [...facts.files, ...facts.libraries];
  const own = new Set(facts.files.map(({ file }) => file));
  const bindingIndex = new BindingIndex(files);
  const namespaces = namespacesOf(files, programs);
  const resolutions = resolutionsOf(programs, bindingIndex, namespaces, lateLoadsOf(files, programs));
  const collector = new DependencyCollector(programs, resolutions);
  collector.files(files);
  const derivation = derive(collector, programs);
  const { dependencies, derived } = derivation;
  const injectables = [...files.flatMap((file) => file.injectables), ...derived.keys()];
  const hints = hintIndex(files, derived);
  const byOwner = new Map<InjectableFact, Dependency[]>();
  for (const dependency of dependencies) if (dependency.owner) append(byOwner, dependency.owner, dependency);
  const dependenciesOf = (owner: InjectableFact): Dependency[] => byOwner.get(owner) ?? [];
  return {
    ...derivation,
    facts,
    files,
    own,
    programs,
    bindingIndex,
    namespaces,
    resolutions,
    hints,
    injectables,
    dependenciesOf,
  };
}

const wirings = new WeakMap<ProjectFacts, BindingGraph>();

/** Facts never change, so the wiring is worked out once for each set of them. */
export function bindingGraphOf(facts: ProjectFacts): BindingGraph {
  return cached(wirings, facts, () => wire(facts, findPrograms(facts)));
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
