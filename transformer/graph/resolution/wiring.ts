// A project's requests with their answers: the graph that the rules and the renderers read.
import type { FileFacts, InjectableFact, ProjectFacts } from "../../model/facts";
import { answersOf } from "./lookups";
import type { Answers } from "./lookups";
import { collectAsks } from "./requests";
import type { Ask } from "./requests";
import { catalogueOf } from "./catalogue";
import type { Catalogue } from "./catalogue";
import { append, cached } from "../maps";
import { namespacesOf } from "../programs/namespaces";
import type { Namespaces } from "../programs/namespaces";
import { findPrograms } from "../programs/entries";
import type { Programs } from "../programs/entries";

export interface Wiring {
  readonly facts: ProjectFacts;
  /** The project's files, then those of its packages. */
  readonly files: readonly FileFacts[];
  /** The paths of the project's own files, where an error can be shown. */
  readonly own: ReadonlySet<string>;
  readonly programs: Programs;
  readonly catalogue: Catalogue;
  readonly namespaces: Namespaces;
  readonly answers: Answers;
  /** In the order of `files`. */
  readonly asks: readonly Ask[];
  readonly asksOf: (owner: InjectableFact) => readonly Ask[];
}

function wire(facts: ProjectFacts): Wiring {
  const files = [...facts.files, ...facts.libraries];
  const own = new Set(facts.files.map(({ file }) => file));
  const programs = findPrograms(facts);
  const catalogue = catalogueOf(files);
  const namespaces = namespacesOf(files, programs);
  const answers = answersOf(programs, catalogue, namespaces);
  const asks = collectAsks(files, programs, answers);
  const byOwner = new Map<InjectableFact, Ask[]>();
  for (const ask of asks) if (ask.owner) append(byOwner, ask.owner, ask);
  const asksOf = (owner: InjectableFact): Ask[] => byOwner.get(owner) ?? [];
  return { facts, files, own, programs, catalogue, namespaces, answers, asks, asksOf };
}

const wirings = new WeakMap<ProjectFacts, Wiring>();

/** Facts never change, so the wiring is worked out once for each set of them. */
export function wiringOf(facts: ProjectFacts): Wiring {
  return cached(wirings, facts, () => wire(facts));
}

export type Lifetime = "value" | "singleton" | "scoped" | "transient";

/** The lifetime of an injectable's instances, if the compiler knows it. */
export function lifetime({ form, options, unknown }: InjectableFact): Lifetime | undefined {
  if (form === "value") return "value";
  if (unknown.includes("singleton") || unknown.includes("scoped")) return undefined;
  return options.scoped ? "scoped" : options.singleton ? "singleton" : "transient";
}
