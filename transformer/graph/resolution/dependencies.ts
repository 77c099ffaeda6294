// Gives each request to whoever makes it, and looks it up in the programs that do.
import type { FileFacts, InjectableFact, ParameterRequest, RequestFact } from "../../model/facts";
import { append } from "../../model/collections/maps";
import type { Programs } from "../programs/entries";
import { union } from "../programs/sets";
import type { ProgramSet } from "../programs/sets";
import { resolve } from "./composite-requests";
import type { ResolvedLookup, RequestSite } from "./composite-requests";
import type { Resolutions } from "./lookups";
import { unconditional } from "./bindings";

/** Who makes a request, and how. */
interface Origin {
  readonly site: RequestSite;
  /** The file of `owner`, else of the request. */
  readonly file: FileFacts;
  /** The injectable whose construction makes it. */
  readonly owner: InjectableFact | undefined;
  /** A wired parameter is served as its owner is: it waits for an async injectable if the owner's request does. */
  readonly form: "parameter" | "sync" | "async";
  /** Each construction of `owner` makes it. */
  readonly always: boolean;
  /** The rules apply: it is in no test, and its owner exists in every run. */
  readonly enforced: boolean;
  /** It is in no test, though its owner may exist only in some runs. */
  readonly live: boolean;
}

/** A request with one of its answers. It has several if programs differ on it, or if only the run can choose. */
export interface Dependency extends Origin, Omit<ResolvedLookup, "decided"> {
  readonly tag: "dependency";
}

/** The programs in which a request finds nothing and goes on without. */
function passedOver(lookups: readonly ResolvedLookup[]): ProgramSet {
  const empty = ({ lookup, resolution, decided }: ResolvedLookup): boolean =>
    decided && lookup.optional && resolution.verdict === "none";
  return union(lookups.filter(empty).map((resolved) => resolved.programs));
}

/** An alias needs something to be an alias of. */
export function targetOf({ alias, at, options: { namespace } }: InjectableFact): ParameterRequest {
  const list = (options: object) => ({ kind: "list", id: alias, options }) as const;
  const shape =
    namespace === undefined ? list({}) : ({ kind: "either", first: list({ namespace }), second: list({}) } as const);
  return { shape: { kind: "provider", inner: shape }, at };
}

export class DependencyCollector {
  readonly dependencies: Dependency[] = [];
  /** For each class that `construct` or `invoke` may build unregistered, the programs in which it does. */
  readonly #standIns = new Map<string | undefined, ProgramSet>();
  readonly #inBody = new Map<string, RequestFact[]>();

  constructor(
    private readonly programs: Programs,
    private readonly resolutions: Resolutions,
  ) {}

  #add({ site, file, owner, form, always, enforced, live }: Origin, among: ProgramSet): ResolvedLookup[] {
    const lookups = resolve(site, among, this.resolutions, owner);
    for (const { lookup, resolution, programs, timing, passes, promised, member, decided } of lookups) {
      this.dependencies.push({
        tag: "dependency",
        site,
        file,
        owner,
        form,
        always,
        enforced: enforced && decided,
        live: live && decided,
        lookup,
        resolution,
        programs,
        timing,
        passes,
        promised,
        member,
      });
    }
    return lookups;
  }

  #request(site: RequestFact, origin: Omit<Origin, "site" | "form">, among: ProgramSet): void {
    const made = site.standIn === undefined ? among : among & (this.#standIns.get(site.standIn) ?? 0n);
    const lookups = this.#add({ site, form: site.async ? "async" : "sync", ...origin }, made);
    if (!site.buildable || !lookups.length) return;
    const { id } = lookups[0].lookup;
    this.#standIns.set(id, (this.#standIns.get(id) ?? 0n) | passedOver(lookups));
  }

  /** Adds the requests that building an injectable makes, and gives them. */
  injectable(owner: InjectableFact, file: FileFacts): Dependency[] {
    const from = this.dependencies.length;
    const among = this.programs.of(file).possible;
    const origin = { file, owner, enforced: unconditional({ file, injectable: owner }), live: !file.test };
    const wire = (site: ParameterRequest): ResolvedLookup[] =>
      this.#add({ site, form: "parameter", always: true, ...origin }, among);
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
    return this.dependencies.slice(from);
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
      const origin = { file, owner: undefined, enforced: !file.test, live: !file.test };
      for (const site of file.requests) {
        if (!built.has(site.body))
          this.#request(site, { ...origin, always: site.always }, this.programs.of(file).possible);
      }
    }
  }
}
