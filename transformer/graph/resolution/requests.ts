// Gives each request to whoever makes it, and looks it up in the programs that do.
import type { FileFacts, InjectableFact, Need, RequestFact } from "../../model/facts";
import { append } from "../maps";
import type { Programs } from "../programs/entries";
import { union } from "../programs/sets";
import type { ProgramSet } from "../programs/sets";
import { resolve } from "./composite-requests";
import type { Resolution, Site } from "./composite-requests";
import type { Answers } from "./lookups";
import { unconditional } from "./sources";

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
  /** It is in no test, though its owner may exist only in some runs. */
  readonly live: boolean;
}

/** A request with one of its answers. It has several if programs differ on it, or if only the run can choose. */
export interface Ask extends Origin, Omit<Resolution, "decided"> {}

/** The programs in which a request finds nothing and goes on without. */
function passedOver(resolutions: readonly Resolution[]): ProgramSet {
  const empty = ({ lookup, answer, decided }: Resolution): boolean =>
    decided && lookup.optional && answer.verdict === "none";
  return union(resolutions.filter(empty).map((resolution) => resolution.programs));
}

/** An alias needs something to be an alias of. */
export function targetOf({ alias, at, options: { namespace } }: InjectableFact): Need {
  const list = (options: object) => ({ kind: "list", id: alias, options }) as const;
  const shape =
    namespace === undefined ? list({}) : ({ kind: "either", first: list({ namespace }), second: list({}) } as const);
  return { shape: { kind: "provider", inner: shape }, at };
}

export class Collector {
  readonly asks: Ask[] = [];
  /** For each class that `construct` or `invoke` may build unregistered, the programs in which it does. */
  readonly #standIns = new Map<string | undefined, ProgramSet>();
  readonly #inBody = new Map<string, RequestFact[]>();

  constructor(
    private readonly programs: Programs,
    private readonly answers: Answers,
  ) {}

  #add({ site, file, owner, form, always, binding, live }: Origin, among: ProgramSet): Resolution[] {
    const resolutions = resolve(site, among, this.answers, owner);
    for (const { lookup, answer, programs, timing, passes, promised, member, decided } of resolutions) {
      this.asks.push({
        site,
        file,
        owner,
        form,
        always,
        binding: binding && decided,
        live: live && decided,
        lookup,
        answer,
        programs,
        timing,
        passes,
        promised,
        member,
      });
    }
    return resolutions;
  }

  #request(site: RequestFact, origin: Omit<Origin, "site" | "form">, among: ProgramSet): void {
    const made = site.standIn === undefined ? among : among & (this.#standIns.get(site.standIn) ?? 0n);
    const resolutions = this.#add({ site, form: site.async ? "async" : "sync", ...origin }, made);
    if (!site.buildable || !resolutions.length) return;
    const { id } = resolutions[0].lookup;
    this.#standIns.set(id, (this.#standIns.get(id) ?? 0n) | passedOver(resolutions));
  }

  /** Adds the requests that building an injectable makes, and gives them. */
  injectable(owner: InjectableFact, file: FileFacts): Ask[] {
    const from = this.asks.length;
    const among = this.programs.of(file).possible;
    const origin = { file, owner, binding: unconditional({ file, injectable: owner }), live: !file.test };
    const wire = (site: Need): Resolution[] => this.#add({ site, form: "parameter", always: true, ...origin }, among);
    const wired = (owner.alias === undefined ? owner.needs : [targetOf(owner)]).map((need) => need && wire(need));
    for (const body of owner.bodies) {
      for (const site of this.#inBody.get(body) ?? []) {
        // A default runs only if nothing is passed, and what a subclass passes to its base is not known.
        const passed = site.parameter !== undefined && body !== owner.bodies[0];
        const argument = site.parameter === undefined || passed ? undefined : wired[site.parameter];
        // The caller of a Provider may leave out an argument that has a default.
        const given = argument && owner.needs[site.parameter!]!.shape.kind === "given";
        const made = argument && !given ? passedOver(argument) : among;
        this.#request(site, { ...origin, always: site.always && !passed && !given }, made);
      }
    }
    return this.asks.slice(from);
  }

  /** Adds the requests of every file that some program may evaluate, in the order of `files`. */
  files(files: readonly FileFacts[]): void {
    const built = new Set<string | undefined>();
    for (const file of files) {
      for (const request of file.requests) if (request.body !== undefined) append(this.#inBody, request.body, request);
      for (const { bodies } of file.injectables) for (const body of bodies) built.add(body);
    }
    for (const file of files) {
      for (const owner of file.injectables) this.injectable(owner, file);
      const origin = { file, owner: undefined, binding: !file.test, live: !file.test };
      for (const site of file.requests) {
        if (!built.has(site.body))
          this.#request(site, { ...origin, always: site.always }, this.programs.of(file).possible);
      }
    }
  }
}
