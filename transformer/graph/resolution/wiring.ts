// A project's requests with their answers: the graph that the rules and the renderers read.
import type { FileFacts, InjectableFact, ProjectFacts } from "../../model/facts";
import { answersOf } from "./lookups";
import type { Answers } from "./lookups";
import { derive } from "../composition/derived";
import type { Derivation } from "../composition/derived";
import { lateLoadsOf } from "../programs/late-loads";
import { hintIndex } from "./hints";
import type { HintIndex } from "./hints";
import { Collector } from "./requests";
import type { Ask } from "./requests";
import { Catalogue } from "./catalogue";
import { append, cached } from "../maps";
import { namespacesOf } from "../programs/namespaces";
import type { Namespaces } from "../programs/namespaces";
import { only } from "../programs/sets";
import type { ProgramSet } from "../programs/sets";
import { findPrograms } from "../programs/entries";
import type { Programs } from "../programs/entries";

export interface Wiring extends Derivation {
  readonly facts: ProjectFacts;
  /** The project's files, then those of its packages. */
  readonly files: readonly FileFacts[];
  /** The paths of the project's own files, where an error can be shown. */
  readonly own: ReadonlySet<string>;
  readonly programs: Programs;
  readonly catalogue: Catalogue;
  readonly namespaces: Namespaces;
  readonly answers: Answers;
  readonly hints: HintIndex;
  /** Those that are declared, then those that are derived. */
  readonly injectables: readonly InjectableFact[];
  readonly asksOf: (owner: InjectableFact) => readonly Ask[];
}

/** The wiring of a project that is taken to hold these programs. */
export function wire(facts: ProjectFacts, programs: Programs): Wiring {
  const files = [...facts.files, ...facts.libraries];
  const own = new Set(facts.files.map(({ file }) => file));
  const catalogue = new Catalogue(files);
  const namespaces = namespacesOf(files, programs);
  const answers = answersOf(programs, catalogue, namespaces, lateLoadsOf(files, programs));
  const collector = new Collector(programs, answers);
  collector.files(files);
  const derivation = derive(collector, programs);
  const { asks, derived } = derivation;
  const injectables = [...files.flatMap((file) => file.injectables), ...derived.keys()];
  const hints = hintIndex(files, derived);
  const byOwner = new Map<InjectableFact, Ask[]>();
  for (const ask of asks) if (ask.owner) append(byOwner, ask.owner, ask);
  const asksOf = (owner: InjectableFact): Ask[] => byOwner.get(owner) ?? [];
  return { ...derivation, facts, files, own, programs, catalogue, namespaces, answers, hints, injectables, asksOf };
}

const wirings = new WeakMap<ProjectFacts, Wiring>();

/** Facts never change, so the wiring is worked out once for each set of them. */
export function wiringOf(facts: ProjectFacts): Wiring {
  return cached(wirings, facts, () => wire(facts, findPrograms(facts)));
}

/** The programs that evaluate the file of a package's request, if that is a source file and is not installed. */
export function evaluatedAsSource({ programs }: Wiring, { file, site }: Ask): ProgramSet {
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
