// Gives each request to whoever makes it, and looks it up in the programs that do.
import type { FileFacts, InjectableFact, Need, RequestFact } from "../../model/facts";
import { unconditional } from "./lookups";
import type { Answers } from "./lookups";
import { append } from "../maps";
import { union } from "../programs/sets";
import type { ProgramSet } from "../programs/sets";
import type { Programs } from "../programs/entries";
import { resolve } from "./composite-requests";
import type { Resolution, Site } from "./composite-requests";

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

/** The programs in which a request finds nothing and goes on without. */
function passedOver(resolutions: readonly Resolution[]): ProgramSet {
  const empty = ({ lookup, answer, decided }: Resolution): boolean =>
    decided && lookup.optional && answer.verdict === "none";
  return union(resolutions.filter(empty).map((resolution) => resolution.programs));
}

class Collector {
  readonly asks: Ask[] = [];
  /** For each class that `construct` or `invoke` may build unregistered, the programs in which it does. */
  readonly #standIns = new Map<string | undefined, ProgramSet>();

  constructor(private readonly answers: Answers) {}

  #add({ site, file, owner, form, always, binding }: Origin, among: ProgramSet): Resolution[] {
    const resolutions = resolve(site, among, this.answers);
    for (const { lookup, answer, programs, timing, decided } of resolutions) {
      this.asks.push({
        site,
        file,
        owner,
        form,
        always,
        binding: binding && decided,
        lookup,
        answer,
        programs,
        timing,
      });
    }
    return resolutions;
  }

  request(site: RequestFact, origin: Omit<Origin, "site" | "form">, among: ProgramSet): void {
    const made = site.standIn === undefined ? among : among & (this.#standIns.get(site.standIn) ?? 0n);
    const resolutions = this.#add({ site, form: site.async ? "async" : "sync", ...origin }, made);
    if (!site.buildable || !resolutions.length) return;
    const { id } = resolutions[0].lookup;
    this.#standIns.set(id, (this.#standIns.get(id) ?? 0n) | passedOver(resolutions));
  }

  injectable(owner: InjectableFact, file: FileFacts, inBody: Map<string, RequestFact[]>, among: ProgramSet): void {
    const binding = unconditional({ file, injectable: owner });
    const wire = (site: Need): Resolution[] =>
      this.#add({ site, file, owner, form: "parameter", always: true, binding }, among);
    const wired = owner.needs.map((need) => need && wire(need));
    for (const body of owner.bodies) {
      for (const site of inBody.get(body) ?? []) {
        // A default runs only if nothing is passed, and what a subclass passes to its base is not known.
        const passed = site.parameter !== undefined && body !== owner.bodies[0];
        const argument = site.parameter === undefined || passed ? undefined : wired[site.parameter];
        this.request(
          site,
          { file, owner, always: site.always && !passed, binding },
          argument ? passedOver(argument) : among,
        );
      }
    }
  }
}

/** The requests of every file that some program may evaluate, in the order of `files`. */
export function collectAsks(files: readonly FileFacts[], programs: Programs, answers: Answers): Ask[] {
  const inBody = new Map<string, RequestFact[]>();
  const built = new Set<string | undefined>();
  for (const file of files) {
    for (const request of file.requests) if (request.body !== undefined) append(inBody, request.body, request);
    for (const { bodies } of file.injectables) for (const body of bodies) built.add(body);
  }
  const collector = new Collector(answers);
  for (const file of files) {
    const among = programs.of(file).possible;
    for (const owner of file.injectables) collector.injectable(owner, file, inBody, among);
    for (const site of file.requests) {
      if (!built.has(site.body))
        collector.request(site, { file, owner: undefined, always: site.always, binding: !file.test }, among);
    }
  }
  return collector.asks;
}
