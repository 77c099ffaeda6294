// A project's requests with their answers: the graph that the rules and the renderers read.
import type { FileFacts, InjectableFact, Need, ProjectFacts, RequestFact } from "../model/facts";
import { answersOf, unconditional } from "./answers";
import type { Answers } from "./answers";
import { catalogueOf } from "./catalogue";
import type { Catalogue } from "./catalogue";
import { append, cached } from "./maps";
import { namespacesOf } from "./namespaces";
import type { Namespaces } from "./namespaces";
import { union } from "./program-sets";
import type { ProgramSet } from "./program-sets";
import { findPrograms } from "./programs";
import type { Programs } from "./programs";
import { resolve } from "./shapes";
import type { Resolution, Site } from "./shapes";

/** Who makes a request, and how. */
interface Origin {
  readonly site: Site;
  /** The file of `owner`, else of the request. */
  readonly file: FileFacts;
  /** The injectable whose construction makes it. */
  readonly owner: InjectableFact | undefined;
  /** A wired parameter is served as its owner is: it waits for an async injectable if the owner's request does. */
  readonly form: "parameter" | "sync" | "async";
  /** Each construction of `owner` makes it. */
  readonly always: boolean;
  /** The rules apply: it is in no test, and its owner exists in every run. */
  readonly binding: boolean;
}

/** A request with one of its answers. It has several if programs differ on it, or if only the run can choose. */
export interface Ask extends Origin, Omit<Resolution, "decided"> {}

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

function formOf(request: RequestFact): Origin["form"] {
  return request.async ? "async" : "sync";
}

function collectAsks(files: readonly FileFacts[], programs: Programs, answers: Answers): Ask[] {
  const inBody = new Map<string, RequestFact[]>();
  const built = new Set<string | undefined>();
  for (const file of files) {
    for (const request of file.requests) if (request.body !== undefined) append(inBody, request.body, request);
    for (const { bodies } of file.injectables) for (const body of bodies) built.add(body);
  }

  const asks: Ask[] = [];
  const add = ({ site, file, owner, form, always, binding }: Origin, among: ProgramSet): void => {
    for (const { lookup, answer, programs, timing, decided } of resolve(site, among, answers)) {
      asks.push({ site, file, owner, form, always, binding: binding && decided, lookup, answer, programs, timing });
    }
  };
  const unanswered = (need: Need, among: ProgramSet): ProgramSet => {
    const resolutions = resolve(need, among, answers);
    return among & ~union(resolutions.filter(({ answer }) => answer.verdict !== "none").map((item) => item.programs));
  };
  const addOwned = (owner: InjectableFact, file: FileFacts, among: ProgramSet): void => {
    const binding = unconditional({ file, injectable: owner });
    for (const site of owner.needs)
      if (site) add({ site, file, owner, form: "parameter", always: true, binding }, among);
    for (const body of owner.bodies) {
      for (const site of inBody.get(body) ?? []) {
        // A default runs only if nothing is passed, and what a subclass passes to its base is not known.
        const passed = site.parameter !== undefined && body !== owner.bodies[0];
        const need = site.parameter === undefined || passed ? undefined : owner.needs[site.parameter];
        const origin = { site, file, owner, form: formOf(site), always: site.always && !passed, binding };
        add(origin, need ? unanswered(need, among) : among);
      }
    }
  };

  for (const file of files) {
    const among = programs.of(file).possible;
    if (!among) continue;
    for (const owner of file.injectables) addOwned(owner, file, among);
    for (const site of file.requests) {
      if (built.has(site.body)) continue;
      add({ site, file, owner: undefined, form: formOf(site), always: site.always, binding: !file.test }, among);
    }
  }
  return asks;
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
