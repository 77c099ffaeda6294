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
import type { Binding } from "../resolution/binding-index";
import { resolve } from "../resolution/composite-requests";
import type { ResolvedLookup, RequestSite } from "../resolution/composite-requests";
import { admits } from "../resolution/lookups";
import type { Resolution, Lookup } from "../resolution/lookups";
import { unconditional } from "../resolution/bindings";
import { bindingGraphOf } from "../binding-graph";
import type { BindingGraph } from "../binding-graph";
import { FunctionValues } from "./function-values";
import type { Deferred, DeferredLoad } from "./loads/deferred";
import { moduleLevelDeclarations } from "./module-level";
import { topOf } from "./modules";
import type { Modules } from "./modules";
import { bindingsOf } from "./providers";

/** One lookup of a request. */
export interface Asking extends Pick<ResolvedLookup, "lookup" | "resolution" | "timing"> {
  readonly site: RequestSite;
}

export type Vertex = Routine | RequestFact | Asking | Resolution | InjectableFact;

export interface Edge {
  readonly to: Vertex;
  readonly likelihood: Likelihood;
}

/** `file` must have taken the step at `index`: a declaration, the call of a function that declares, or a load. */
export interface Registering {
  readonly kind: "declared" | "called" | "loaded";
  readonly file: FileFacts;
  readonly index: number;
  readonly binding: Binding;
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
export const isResolution = (vertex: Vertex): vertex is Resolution => "verdict" in vertex;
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

  get graph(): BindingGraph {
    return bindingGraphOf(this.modules.project);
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
  optionsOf({ file, injectable }: Binding): Routine[] {
    const index = (): number => file.injectables.findIndex((item) => item.at === injectable!.at);
    return (file.code?.routines ?? []).filter((routine) => routine.of?.includes(index()));
  }
}

/** The needs of code in the program that `anchor` starts. */
export class Needs {
  readonly #lookups = new Map<Resolution, Lookup>();
  readonly #askings = new Map<Vertex, readonly Edge[]>();
  #among: { programs: ProgramSet; exact: boolean } | undefined;

  constructor(
    private readonly landmarks: Landmarks,
    private readonly anchor: FileFacts,
    readonly within: ReadonlySet<FileFacts>,
  ) {}

  /** A file that is no entry, as a test is not, has the answers of all programs. */
  get #programs(): { programs: ProgramSet; exact: boolean } {
    const { programs } = this.landmarks.graph;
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

  #asking(site: RequestSite, { lookup, resolution, timing }: Omit<Asking, "site">, always: boolean): Edge {
    this.#lookups.set(resolution, lookup);
    return { to: { site, lookup, resolution, timing }, likelihood: always ? CERTAIN : POSSIBLE };
  }

  #ofRequest(site: RequestFact): Edge[] {
    const found = resolve(site, this.#programs.programs, this.landmarks.graph.resolutions);
    return found.map((item) => this.#asking(site, item, item.decided && site.standIn === undefined));
  }

  #ofInjectable(injectable: InjectableFact): Edge[] {
    const { graph, calls } = this.landmarks;
    const { programs, exact } = this.#programs;
    const dependencies = graph.dependenciesOf(injectable).filter((dependency) => dependency.programs & programs);
    const sites = dependencies.length || exact ? [] : injectable.needs.filter((need) => need !== undefined);
    const edges = [
      ...dependencies.map((dependency) =>
        this.#asking(dependency.site, dependency, dependency.always && dependency.enforced),
      ),
      ...sites.flatMap((site) =>
        resolve(site, programs, graph.resolutions).map((item) => this.#asking(site, item, false)),
      ),
    ];
    const routines = injectable.bodies.flatMap((body) => calls.routine(body) ?? []);
    return [...edges, ...routines.map((to): Edge => ({ to, likelihood: CERTAIN }))];
  }

  /** The sources of an answer that this program has. */
  bindingsOf(resolution: Resolution): readonly Binding[] {
    const bindings = bindingsOf(resolution).filter((binding) => this.within.has(binding.file));
    const lookup = this.#lookups.get(resolution)!;
    if (this.#programs.exact || (bindings.length && !this.anchor.test)) return bindings;
    // What the programs choose may not be what a test has.
    const present = this.landmarks.graph.bindingIndex
      .find(lookup.id, lookup.options)
      .filter((binding) => binding.injectable && this.within.has(binding.file) && admits(lookup, binding));
    // Beside one that is sure to be primary, a single request has no use for those that are sure not to be.
    const wins = (binding: Binding): boolean =>
      Boolean(binding.options.primary) && unconditional(binding) && !this.awaitedBy(binding.file).length;
    const decided = lookup.kind !== "list" && present.some(wins);
    const losers = decided
      ? present.filter(({ options, unknown }) => !options.primary && !unknown.includes("primary"))
      : [];
    const lost = new Set(losers.map((binding) => binding.injectable));
    return [...bindings, ...present.filter(({ file }) => file.test || !bindings.length)].filter(
      ({ injectable }) => !lost.has(injectable),
    );
  }

  /** The loads of this program that a file's injectables wait for. */
  awaitedBy(file: FileFacts): readonly DeferredLoad[] {
    const { deferred } = this.landmarks;
    const loads = deferred.covering(file).filter(({ caller }) => this.within.has(caller));
    return loads.length && deferred.firmOf(this.anchor).has(file) ? [] : loads;
  }

  #registering(binding: Binding, asker: FileFacts): Registering[] {
    const { file, injectable } = binding;
    const { modules, deferred } = this.landmarks;
    if (injectable!.placement === "function") {
      const triggers = moduleLevelDeclarations(modules.project).get(binding.origin ?? injectable!) ?? [];
      return triggers
        .filter((item) => this.within.has(item.file))
        .map((item) => ({ kind: "called", ...item, binding }));
    }
    const declared: Registering = {
      kind: "declared",
      file,
      index: this.landmarks.declaredAt(file, injectable!),
      binding,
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
        .map((item): Registering => ({ kind: "loaded", ...item, binding, load })),
    );
  }

  /** A default namespace moves an injectable into the sight of some requests, and out of that of others. */
  #namespacing(resolution: Resolution): Registering[] {
    const { namespaced, graph } = this.landmarks;
    if (!namespaced.size) return [];
    const { id, options } = this.#lookups.get(resolution)!;
    return graph.bindingIndex.find(id, { ...options, namespace: undefined }).flatMap((binding): Registering[] => {
      const { file, injectable } = binding;
      if (!injectable || injectable.placement === "function" || injectable.options.namespace !== undefined) return [];
      const found = namespaced.get(file.file)?.find(({ caller }) => this.within.has(caller));
      if (!found) return [];
      const { caller, load, index } = found;
      if (options.namespace !== undefined && (load.defaultNamespace ?? options.namespace) !== options.namespace)
        return [];
      const namespace = load.conditional ? undefined : (load.defaultNamespace ?? undefined);
      return [{ kind: "loaded", file: caller, index, binding, load, namespace }];
    });
  }

  /** `asker` is the module that is being evaluated. */
  of(vertex: Vertex, asker: FileFacts): Expansion {
    if (isRoutine(vertex)) return this.ofEffects(this.landmarks.values.ofRoutine(vertex));
    if (isAsking(vertex)) {
      // Nothing says when a `Provider` is called.
      return {
        edges: [{ to: vertex.resolution, likelihood: vertex.timing === "provider" ? GUESSED : CERTAIN }],
        needs: [],
      };
    }
    if (!isResolution(vertex)) {
      const find = (): Edge[] => (isInjectable(vertex) ? this.#ofInjectable(vertex) : this.#ofRequest(vertex));
      return { edges: cached(this.#askings, vertex, find), needs: [] };
    }
    const bindings = this.bindingsOf(vertex);
    const built = this.#lookups.get(vertex)!.options.lazy ? GUESSED : vertex.verdict === "found" ? CERTAIN : POSSIBLE;
    return {
      edges: bindings.flatMap((binding): Edge[] => [
        { to: binding.injectable!, likelihood: built },
        ...this.landmarks
          .optionsOf(binding)
          .map((to): Edge => ({ to, likelihood: to.role === "option" ? POSSIBLE : GUESSED })),
      ]),
      needs: [...bindings.flatMap((binding) => this.#registering(binding, asker)), ...this.#namespacing(vertex)],
    };
  }
}
