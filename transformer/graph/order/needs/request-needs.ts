// Follows each step of a top level through the call graph and the binding graph, to the declarations that it needs.
import type { Code, Effect } from "../../../model/calls/code";
import { append, cached } from "../../../model/collections/maps";
import type { FileFacts, InjectableFact, RequestFact } from "../../../model/facts";
import { topOf } from "../../../model/flow";
import { allows, DIRECT, Doubt, MAY, MUST, UNKNOWN } from "../../../model/flow/doubts";
import type { Doubts } from "../../../model/flow/doubts";
import type { BindingGraph } from "../../binding-graph";
import type { DeferredLoads } from "../../loads/deferred";
import type { ProgramSet } from "../../programs/sets";
import type { Binding } from "../../resolution/bindings";
import { resolve } from "../../resolution/composite-requests";
import type { RequestSite, ResolvedLookup } from "../../resolution/composite-requests";
import type { Lookup } from "../../resolution/lookups";
import { CandidateIndex } from "./candidates";
import type { Candidate, Candidates } from "./candidates";
import { RequestPaths } from "./guesses";
import type { Moment, Need, Trail } from "./need";
import type { Roots } from "../roots";

/** A module that is reached by a guess is left to its own needs. */
const LEVELS: readonly Doubts[] = [MUST, MAY, MAY | Doubt.Later | Doubt.Repeated, UNKNOWN];

/** Code after an `await` still runs while the module is evaluated, if each call on the way to it is awaited. */
function onPath(before: Doubts, edge: Doubts): Doubts {
  const all = before | edge;
  return all & Doubt.Later && !(all & (Doubt.Detached | Doubt.Callback))
    ? (all & ~Doubt.Later) | Doubt.Conditional
    : all;
}

interface Edge extends Omit<Trail, "previous"> {
  readonly doubts: Doubts;
  readonly roots?: ProgramSet;
}

type Visit = Moment & { readonly trail: Trail };

export class RequestNeeds {
  readonly needs: Need[] = [];
  /** The lookups that a top level is certain to make. */
  readonly certain: Visit[] = [];
  /** The lookups for which a root that has no load is given nothing, since the programs disagree. */
  readonly disputed: Visit[] = [];
  readonly candidates: CandidateIndex;
  readonly #paths: RequestPaths;
  readonly #edges = new Map<Code | InjectableFact | RequestSite, readonly Edge[]>();
  /** The generic injectables that have been followed for a type that no program closes them to. */
  readonly #strays = new Set<InjectableFact>();
  readonly #bindings = new Map<InjectableFact, Binding>();
  readonly #declarations = new Map<FileFacts, Map<unknown, { index: number; step: number }>>();

  constructor(
    private readonly graph: BindingGraph,
    private readonly roots: Roots,
    private readonly deferred: DeferredLoads,
  ) {
    this.candidates = new CandidateIndex(graph, roots, deferred);
    this.#paths = new RequestPaths(graph.calls, graph.modules);
  }

  #ofSite(site: RequestSite, doubts: Doubts, owner?: InjectableFact): Edge[] {
    const { programs, resolutions } = this.graph;
    const byLookup = new Map<Lookup, ResolvedLookup[]>();
    for (const found of resolve(site, programs.all, resolutions, owner)) append(byLookup, found.lookup, found);
    return [...byLookup.values()].map((same) => {
      const sure = same.every(({ decided }) => decided) && (site as RequestFact).standIn === undefined;
      // Nothing says when a `Provider` is called.
      const timing = same[0].timing === "provider" ? Doubt.Guessed : 0;
      const roots = same.reduce((all, { programs: among }) => all | among, ~this.roots.exact);
      return { node: this.candidates.of(same), site, doubts: doubts | timing | (sure ? 0 : Doubt.Conditional), roots };
    });
  }

  #ofEffects(effects: readonly Effect[]): Edge[] {
    return effects.flatMap((effect): Edge | Edge[] => {
      if (effect.kind === "call") return { node: effect.callee, doubts: effect.doubts };
      return effect.kind === "request" ? this.#ofSite(effect.file.requests[effect.index], effect.doubts) : [];
    });
  }

  /** By the place of each injectable, since the graph makes closed copies of a generic one. */
  #declarationOf({ file, injectable }: Binding): { index: number; step: number } {
    const declarations = cached(this.#declarations, file, () => {
      const found = new Map(file.injectables.map(({ at }, index) => [at as unknown, { index, step: 0 }]));
      topOf(file).forEach(
        (step, at) => step.kind === "declare" && (found.get(file.injectables[step.index].at)!.step = at),
      );
      return found;
    });
    return declarations.get(injectable!.at)!;
  }

  #ofInjectable(injectable: InjectableFact): Edge[] {
    const { calls, derived, dependenciesOf } = this.graph;
    const binding = this.#bindings.get(injectable)!;
    // The needs of a generic injectable may grow without end.
    if (binding.typeArguments && !derived.has(injectable) && this.#strays.has(binding.origin!)) return [];
    if (binding.typeArguments && !derived.has(injectable)) this.#strays.add(binding.origin!);
    const sites = new Map<RequestSite, Doubts>(
      injectable.needs.flatMap((need) => (need ? [[need, Doubt.Conditional]] : [])),
    );
    for (const { site, always, enforced } of dependenciesOf(injectable))
      sites.set(site, always && enforced ? 0 : Doubt.Conditional);
    const { file } = binding;
    const { index } = this.#declarationOf(binding);
    const target = file.flow?.declarations[index]?.target;
    const given = target === undefined ? undefined : calls.targets.of(file, target);
    const instance =
      given && calls.targets.functionOf(injectable.form === "value" ? given : calls.targets.resultOf(given));
    const code = (nodes: readonly (Code | undefined)[], doubts: Doubts): Edge[] =>
      nodes.flatMap((node) => (node ? { node, doubts } : []));
    return [
      ...[...sites].flatMap(([site, doubts]) => this.#ofSite(site, doubts, injectable)),
      ...code(
        injectable.bodies.map((id) => calls.function(id)),
        0,
      ),
      ...code(
        ["when", "init"].map((name) => calls.optionOf(file, index, name)),
        Doubt.Conditional,
      ),
      // An instance that is a function may be called by whoever gets it.
      ...code([instance], Doubt.Guessed),
    ];
  }

  /** Notes what must have run for a request to get a candidate. */
  #register(visit: Visit, { binding, roots: among, refusing }: Candidate): void {
    const { roots, deferred } = this;
    const { requester } = visit;
    const { file, injectable } = binding;
    const add = (need: Pick<Need, "file" | "step" | "reason" | "roots">): void =>
      void (need.roots && this.needs.push({ ...visit, ...need }));
    let wanted = visit.roots & among;
    if (injectable!.placement === "function") {
      for (const { file: caller, index } of this.graph.triggers.of(binding.origin ?? injectable!, DIRECT))
        add({ file: caller, step: index, reason: { kind: "called", binding }, roots: wanted & roots.having(caller) });
      return;
    }
    // Of the loads that may not have run, only one that is sure to run elsewhere can be overtaken.
    const loads = deferred.covering(file);
    let waiting = deferred.waiting(file) & wanted;
    for (const { caller, files, sure, triggers } of loads) {
      if (files.has(requester)) waiting &= ~deferred.waiting(requester);
      if (sure && triggers.every((item) => item.file !== requester)) waiting &= ~roots.having(caller);
    }
    for (const { load, caller, triggers } of loads) {
      let left = waiting & roots.having(caller);
      for (const { file: runner, index } of triggers) {
        add({
          file: runner,
          step: index,
          reason: { kind: "loaded", binding, load },
          roots: left & roots.having(runner),
        });
        left &= ~roots.having(runner);
      }
    }
    wanted &= ~waiting;
    if (loads.length && !roots.of(requester) && wanted & ~deferred.waiting(requester)) deferred.early.add(file);
    add({
      file,
      step: this.#declarationOf(binding).step,
      reason: { kind: "declared", binding, refusing },
      roots: wanted,
    });
  }

  /** A default namespace moves an injectable into the sight of some requests, and out of that of others. */
  #namespaces(visit: Visit, { id, options }: Lookup): void {
    const { namespaces, bindingIndex } = this.graph;
    for (const binding of namespaces.any ? bindingIndex.find(id, { ...options, namespace: undefined }) : []) {
      let left = visit.roots;
      for (const { caller, load } of namespaces.loadsOf(binding)) {
        const step = topOf(caller).findIndex((item) => item.kind === "load" && caller.loads[item.index] === load);
        const roots = left & this.roots.having(caller);
        const concerns =
          options.namespace === undefined || (load.defaultNamespace ?? options.namespace) === options.namespace;
        if (step < 0 || !roots) continue;
        if (concerns)
          this.needs.push({ ...visit, file: caller, step, reason: { kind: "loaded", binding, load }, roots });
        left &= ~roots;
      }
    }
  }

  #ofCandidates(visit: Visit, candidates: Candidates): Edge[] {
    const { lookup, resolutions } = candidates;
    const { all, disputed } = this.candidates.for(visit.requester, candidates);
    if (visit.doubts === MUST) this.certain.push(visit);
    if (visit.roots & disputed && allows(MAY, visit.doubts))
      this.disputed.push({ ...visit, roots: visit.roots & disputed });
    this.#namespaces(visit, lookup);
    const found = resolutions.every(({ verdict }) => verdict !== "open");
    const doubts = lookup.options.lazy ? Doubt.Guessed : found ? 0 : Doubt.Conditional;
    return all.map((candidate) => {
      const { binding, roots } = candidate;
      this.#register(visit, candidate);
      this.#bindings.set(binding.injectable!, binding);
      return { node: binding.injectable!, doubts, roots };
    });
  }

  #edgesOf(visit: Visit): readonly Edge[] {
    const { node } = visit.trail;
    if (node.tag === "candidates") return this.#ofCandidates(visit, node);
    return cached(this.#edges, node, () =>
      node.tag === "injectable" ? this.#ofInjectable(node) : this.#ofEffects(this.#paths.effectsOf(node)),
    );
  }

  /** The code that a step runs. The requests of a package's top level count as those of the step that imports it. */
  #codeOf(file: FileFacts, index: number): Code | undefined {
    const { calls, modules } = this.graph;
    const step = topOf(file)[index];
    if (step.kind !== "import")
      return step.kind === "define" || step.kind === "declare" ? undefined : calls.statementsOf(file)[index];
    const imported = modules.byPath.get(step.file ?? "");
    return imported && !modules.own.has(imported) ? calls.moduleOf(imported) : undefined;
  }

  /** Adds the needs of a module's top level. What an earlier step has reached as surely is not followed again. */
  follow(requester: FileFacts): void {
    const seen = new Map<Trail["node"], ProgramSet[]>();
    topOf(requester).forEach((_step, index) => {
      const node = this.#codeOf(requester, index);
      if (!node) return;
      const waiting: Visit[][] = LEVELS.map(() => []);
      waiting[0].push({ requester, index, doubts: MUST, roots: this.roots.having(requester), trail: { node } });
      waiting.forEach((visits, level) => {
        for (const next of visits) {
          const before = cached(seen, next.trail.node, () => LEVELS.map(() => 0n));
          const visit = { ...next, roots: next.roots & ~before[level] };
          if (!visit.roots) continue;
          for (let at = level; at < LEVELS.length; at++) before[at] |= visit.roots;
          for (const { node: to, site, doubts, roots = -1n } of this.#edgesOf(visit)) {
            const all = onPath(visit.doubts, doubts);
            const weaker = LEVELS.findIndex((allowed, at) => at >= level && allows(allowed, all));
            const trail = { node: to, site, previous: visit.trail };
            waiting[weaker]?.push({ requester, index, doubts: all, roots: visit.roots & roots, trail });
          }
        }
      });
    });
  }
}
