// What must have been evaluated for a piece of code to run: the declarations that its requests get, and the values of
// other modules that it reads.
import { callsOf } from "../../model/code/calls";
import type { Reading } from "../../model/code/bindings";
import type { Calls, Effect } from "../../model/code/calls";
import { CERTAIN, GUESSED, POSSIBLE } from "../../model/code";
import type { Likelihood, Routine } from "../../model/code";
import type { FileFacts, InjectableFact, LoadFact, RequestFact } from "../../model/facts";
import { append, cached } from "../maps";
import type { ProgramSet } from "../programs/sets";
import type { Source } from "../resolution/catalogue";
import { resolve } from "../resolution/composite-requests";
import type { Resolution, Site } from "../resolution/composite-requests";
import { admits } from "../resolution/lookups";
import type { Answer, Lookup } from "../resolution/lookups";
import { unconditional } from "../resolution/sources";
import { wiringOf } from "../resolution/wiring";
import type { Wiring } from "../resolution/wiring";
import { FunctionValues } from "./function-values";
import type { Deferred, DeferredLoad } from "./loads/deferred";
import { moduleLevelDeclarations } from "./module-level";
import { topOf } from "./modules";
import type { Modules } from "./modules";
import { sourcesOf } from "./providers";

/** One lookup of a request. */
export interface Asking extends Pick<Resolution, "lookup" | "answer" | "timing"> {
  readonly site: Site;
}

export type Vertex = Routine | RequestFact | Asking | Answer | InjectableFact;

export interface Edge {
  readonly to: Vertex;
  readonly likelihood: Likelihood;
}

/** `file` must have taken the step at `index`: a declaration, the call of a function that declares, or a load. */
export interface Registering {
  readonly kind: "declared" | "called" | "loaded";
  readonly file: FileFacts;
  readonly index: number;
  readonly source: Source;
  readonly load?: LoadFact;
  /** The load gives the source this default namespace, whenever `file` is evaluated. */
  readonly namespace?: string;
}

export type Need = Registering | (Reading & { readonly likelihood: Likelihood });

export interface Expansion {
  readonly edges: readonly Edge[];
  readonly needs: readonly Need[];
}

export const isAsking = (vertex: Vertex): vertex is Asking => "lookup" in vertex;
export const isAnswer = (vertex: Vertex): vertex is Answer => "verdict" in vertex;
export const isRoutine = (vertex: Vertex): vertex is Routine => "steps" in vertex;
export const isInjectable = (vertex: Vertex): vertex is InjectableFact => "placement" in vertex;

/** What does not depend on the program. */
export class Landmarks {
  readonly calls: Calls;
  readonly values: FunctionValues;
  /** By the place of each, since the graph makes closed copies of a generic injectable. */
  readonly #declared = new Map<FileFacts, Map<unknown, number>>();
  /** The loads that give each path a default namespace. */
  readonly namespaced = new Map<string, { caller: FileFacts; load: LoadFact; index: number }[]>();

  constructor(
    readonly modules: Modules,
    readonly deferred: Deferred,
    parts: readonly FileFacts[][],
  ) {
    this.calls = callsOf(modules.project);
    this.values = new FunctionValues(modules, this.calls, parts);
    for (const caller of modules.project.files) {
      caller.loads.forEach((load, at) => {
        if (load.defaultNamespace === undefined) return;
        const index = topOf(caller).findIndex((step) => step.kind === "load" && step.index === at);
        if (index >= 0) for (const path of load.files) append(this.namespaced, path, { caller, load, index });
      });
    }
  }

  get wiring(): Wiring {
    return wiringOf(this.modules.project);
  }

  /** The index of the step that declares an injectable of the top level. */
  declaredAt(file: FileFacts, injectable: InjectableFact): number {
    const steps = cached(this.#declared, file, () => {
      const found = new Map<unknown, number>();
      topOf(file).forEach(
        (step, index) => step.kind === "declare" && found.set(file.injectables[step.index].at, index),
      );
      return found;
    });
    return steps.get(injectable.at) ?? 0;
  }

  /** The `when` and `init` functions of an injectable, and the function that it may give. */
  optionsOf({ file, injectable }: Source): Routine[] {
    const index = (): number => file.injectables.findIndex((item) => item.at === injectable!.at);
    return (file.code?.routines ?? []).filter((routine) => routine.of?.includes(index()));
  }
}

/** The needs of code in the program that `anchor` starts. */
export class Needs {
  readonly #lookups = new Map<Answer, Lookup>();
  readonly #askings = new Map<Vertex, readonly Edge[]>();
  #among: { programs: ProgramSet; exact: boolean } | undefined;

  constructor(
    private readonly landmarks: Landmarks,
    private readonly anchor: FileFacts,
    readonly within: ReadonlySet<FileFacts>,
  ) {}

  /** A file that is no entry, as a test is not, has the answers of all programs. */
  get #programs(): { programs: ProgramSet; exact: boolean } {
    const { programs } = this.landmarks.wiring;
    const { entry } = programs.of(this.anchor);
    return (this.#among ??= { programs: entry || programs.all, exact: entry !== 0n });
  }

  ofEffects(effects: readonly Effect[]): Expansion {
    const edges: Edge[] = [];
    const needs: Need[] = [];
    for (const effect of effects) {
      const { likelihood } = effect;
      if (effect.kind === "run") edges.push({ to: effect.routine, likelihood });
      else if (effect.kind === "request") edges.push({ to: effect.file.requests[effect.index], likelihood });
      else if (effect.kind === "value" && this.within.has(effect.file)) {
        if (effect.early !== "absent" || this.landmarks.modules.isCommonJs(effect.file)) needs.push(effect);
      }
    }
    return { edges, needs };
  }

  #asking(site: Site, { lookup, answer, timing }: Omit<Asking, "site">, always: boolean): Edge {
    this.#lookups.set(answer, lookup);
    return { to: { site, lookup, answer, timing }, likelihood: always ? CERTAIN : POSSIBLE };
  }

  #ofRequest(site: RequestFact): Edge[] {
    const found = resolve(site, this.#programs.programs, this.landmarks.wiring.answers);
    return found.map((item) => this.#asking(site, item, item.decided && site.standIn === undefined));
  }

  #ofInjectable(injectable: InjectableFact): Edge[] {
    const { wiring, calls } = this.landmarks;
    const { programs, exact } = this.#programs;
    const asks = wiring.asksOf(injectable).filter((ask) => ask.programs & programs);
    const sites = asks.length || exact ? [] : injectable.needs.filter((need) => need !== undefined);
    const edges = [
      ...asks.map((ask) => this.#asking(ask.site, ask, ask.always && ask.binding)),
      ...sites.flatMap((site) =>
        resolve(site, programs, wiring.answers).map((item) => this.#asking(site, item, false)),
      ),
    ];
    const routines = injectable.bodies.flatMap((body) => calls.routine(body) ?? []);
    return [...edges, ...routines.map((to): Edge => ({ to, likelihood: CERTAIN }))];
  }

  /** The sources of an answer that this program has. */
  sourcesOf(answer: Answer): readonly Source[] {
    const sources = sourcesOf(answer).filter((source) => this.within.has(source.file));
    const lookup = this.#lookups.get(answer)!;
    if (this.#programs.exact || (sources.length && !this.anchor.test)) return sources;
    // What the programs choose may not be what a test has.
    const present = this.landmarks.wiring.catalogue
      .find(lookup.id, lookup.options)
      .filter((source) => source.injectable && this.within.has(source.file) && admits(lookup, source));
    // Beside one that is sure to be primary, a single request has no use for those that are sure not to be.
    const wins = (source: Source): boolean =>
      Boolean(source.options.primary) && unconditional(source) && !this.awaitedBy(source.file).length;
    const decided = lookup.kind !== "list" && present.some(wins);
    const losers = decided
      ? present.filter(({ options, unknown }) => !options.primary && !unknown.includes("primary"))
      : [];
    const lost = new Set(losers.map((source) => source.injectable));
    return [...sources, ...present.filter(({ file }) => file.test || !sources.length)].filter(
      ({ injectable }) => !lost.has(injectable),
    );
  }

  /** The loads of this program that a file's injectables wait for. */
  awaitedBy(file: FileFacts): readonly DeferredLoad[] {
    const { deferred } = this.landmarks;
    const loads = deferred.covering(file).filter(({ caller }) => this.within.has(caller));
    return loads.length && deferred.firmOf(this.anchor).has(file) ? [] : loads;
  }

  #registering(source: Source, asker: FileFacts): Registering[] {
    const { file, injectable } = source;
    const { modules, deferred } = this.landmarks;
    if (injectable!.placement === "function") {
      const triggers = moduleLevelDeclarations(modules.project).get(source.origin ?? injectable!) ?? [];
      return triggers.filter((item) => this.within.has(item.file)).map((item) => ({ kind: "called", ...item, source }));
    }
    const declared: Registering = {
      kind: "declared",
      file,
      index: this.landmarks.declaredAt(file, injectable!),
      source,
    };
    const loads = this.awaitedBy(file);
    const elsewhere = ({ sure, triggers }: DeferredLoad): boolean =>
      sure && triggers.every((item) => item.file !== asker);
    if (loads.some((load) => load.files.has(asker) && this.awaitedBy(asker).length)) return [declared];
    if (!loads.length || loads.some(elsewhere)) {
      if (deferred.covering(file).length && asker !== this.anchor) deferred.early.add(file);
      return [declared];
    }
    return loads.flatMap(({ load, triggers }) =>
      triggers
        .filter((item) => this.within.has(item.file))
        .slice(0, 1)
        .map((item): Registering => ({ kind: "loaded", ...item, source, load })),
    );
  }

  /** A default namespace moves an injectable into the sight of some requests, and out of that of others. */
  #namespacing(answer: Answer): Registering[] {
    const { namespaced, wiring } = this.landmarks;
    if (!namespaced.size) return [];
    const { id, options } = this.#lookups.get(answer)!;
    return wiring.catalogue.find(id, { ...options, namespace: undefined }).flatMap((source): Registering[] => {
      const { file, injectable } = source;
      if (!injectable || injectable.placement === "function" || injectable.options.namespace !== undefined) return [];
      const found = namespaced.get(file.file)?.find(({ caller }) => this.within.has(caller));
      if (!found) return [];
      const { caller, load, index } = found;
      if (options.namespace !== undefined && (load.defaultNamespace ?? options.namespace) !== options.namespace)
        return [];
      const namespace = load.conditional ? undefined : (load.defaultNamespace ?? undefined);
      return [{ kind: "loaded", file: caller, index, source, load, namespace }];
    });
  }

  /** `asker` is the module that is being evaluated. */
  of(vertex: Vertex, asker: FileFacts): Expansion {
    if (isRoutine(vertex)) return this.ofEffects(this.landmarks.values.ofRoutine(vertex));
    if (isAsking(vertex)) {
      // Nothing says when a `Provider` is called.
      return {
        edges: [{ to: vertex.answer, likelihood: vertex.timing === "provider" ? GUESSED : CERTAIN }],
        needs: [],
      };
    }
    if (!isAnswer(vertex)) {
      const find = (): Edge[] => (isInjectable(vertex) ? this.#ofInjectable(vertex) : this.#ofRequest(vertex));
      return { edges: cached(this.#askings, vertex, find), needs: [] };
    }
    const sources = this.sourcesOf(vertex);
    const built = this.#lookups.get(vertex)!.options.lazy ? GUESSED : vertex.verdict === "found" ? CERTAIN : POSSIBLE;
    return {
      edges: sources.flatMap((source): Edge[] => [
        { to: source.injectable!, likelihood: built },
        ...this.landmarks
          .optionsOf(source)
          .map((to): Edge => ({ to, likelihood: to.role === "option" ? POSSIBLE : GUESSED })),
      ]),
      needs: [...sources.flatMap((source) => this.#registering(source, asker)), ...this.#namespacing(vertex)],
    };
  }
}
