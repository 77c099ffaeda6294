// Each program's requests with their answers: the graph that the rules and the renderers read.
import type { FileFacts, InjectableFact, ProjectFacts, RequestFact } from "../model/facts";
import { answersOf, unconditional } from "./answers";
import type { Answers } from "./answers";
import { catalogue } from "./catalogue";
import type { Catalogue } from "./catalogue";
import { append, cached } from "./maps";
import { findPrograms } from "./programs";
import type { Program } from "./programs";
import { resolve } from "./shapes";
import type { Resolution, Site } from "./shapes";

/** Who makes a request, and how. */
interface Origin {
  readonly site: Site;
  /** The file of `owner`, else of the request. */
  readonly file: FileFacts;
  /** The injectable whose construction makes it. */
  readonly owner?: InjectableFact;
  /** A wired parameter is served as its owner is: it waits for an async injectable if the owner's request does. */
  readonly form: "parameter" | "sync" | "async";
  /** Each construction of `owner` makes it. */
  readonly always: boolean;
  /** The rules apply: it is in no test, and its owner exists in every run. */
  readonly binding: boolean;
}

export interface Ask extends Origin, Resolution {}

export interface Wiring {
  readonly project: Project;
  readonly program: Program;
  readonly answers: Answers;
  /** The requests of every file that the program may evaluate. */
  readonly asks: readonly Ask[];
  readonly asksOf: (owner: InjectableFact) => readonly Ask[];
}

/** What all the programs of a project share. */
export interface Project {
  readonly facts: ProjectFacts;
  readonly catalogue: Catalogue;
  /** The paths of the project's own files, where an error can be shown. */
  readonly own: ReadonlySet<string>;
  /** In how many programs a file is checked. */
  readonly holders: ReadonlyMap<FileFacts, number>;
}

function originsByFile(files: readonly FileFacts[]): Map<FileFacts, Origin[]> {
  const inBody = new Map<string, RequestFact[]>();
  const built = new Set<string | undefined>();
  for (const file of files) {
    for (const request of file.requests) if (request.body !== undefined) append(inBody, request.body, request);
    for (const { bodies } of file.injectables) for (const body of bodies) built.add(body);
  }
  const form = (request: RequestFact): Origin["form"] => (request.async ? "async" : "sync");

  const ownedBy = (owner: InjectableFact, file: FileFacts): Origin[] => {
    const binding = unconditional({ file, injectable: owner });
    const origins: Origin[] = [];
    for (const site of owner.needs)
      if (site) origins.push({ site, file, owner, form: "parameter", always: true, binding });
    for (const body of owner.bodies) {
      for (const site of inBody.get(body) ?? []) {
        // A default runs only if nothing is passed, and what a subclass passes to its base is not known.
        const runs = site.parameter === undefined || (body === owner.bodies[0] && !owner.needs[site.parameter]);
        origins.push({ site, file, owner, form: form(site), always: site.always && runs, binding });
      }
    }
    return origins;
  };
  const inFile = (file: FileFacts): Origin[] => [
    ...file.injectables.flatMap((owner) => ownedBy(owner, file)),
    ...file.requests
      .filter((site) => !built.has(site.body))
      .map((site) => ({ site, file, owner: undefined, form: form(site), always: site.always, binding: !file.test })),
  ];
  return new Map(files.map((file) => [file, inFile(file)]));
}

function wire(project: Project, program: Program, origins: Map<FileFacts, Origin[]>): Wiring {
  const answers = answersOf(program, project.catalogue);
  const asks: Ask[] = [];
  const byOwner = new Map<InjectableFact, Ask[]>();
  // By path, so that the result does not depend on the order of imports.
  for (const file of [...program.possible].sort((a, b) => (a.file < b.file ? -1 : 1))) {
    for (const { site, owner, form, always, binding } of origins.get(file)!) {
      for (const { lookup, answer, timing, decided } of resolve(site, answers)) {
        const ask = { site, file, owner, form, always, binding: binding && decided, lookup, answer, timing, decided };
        asks.push(ask);
        if (owner) append(byOwner, owner, ask);
      }
    }
  }
  return { project, program, answers, asks, asksOf: (owner) => byOwner.get(owner) ?? [] };
}

const wirings = new WeakMap<ProjectFacts, readonly Wiring[]>();

/** The wiring of each program of a project. Facts never change, so it is worked out once for each set of them. */
export function wiringsOf(facts: ProjectFacts): readonly Wiring[] {
  return cached(wirings, facts, () => {
    const programs = findPrograms(facts);
    const holders = new Map<FileFacts, number>();
    for (const { checked } of programs) for (const file of checked) holders.set(file, (holders.get(file) ?? 0) + 1);
    const project = { facts, catalogue: catalogue(facts), own: new Set(facts.files.map(({ file }) => file)), holders };
    const origins = originsByFile([...facts.files, ...facts.libraries]);
    return programs.map((program) => wire(project, program, origins));
  });
}

/** The lifetime of an injectable's instances, if the compiler knows it. */
export function lifetime({
  form,
  options,
  unknown,
}: InjectableFact): "value" | "singleton" | "scoped" | "transient" | undefined {
  if (form === "value") return "value";
  if (unknown.includes("singleton") || unknown.includes("scoped")) return undefined;
  return options.scoped ? "scoped" : options.singleton ? "singleton" : "transient";
}
