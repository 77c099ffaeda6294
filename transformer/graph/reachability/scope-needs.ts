// Which requests cannot be served without a scope.
import { callsOf, isUnguarded } from "../../model/code/calls";
import { GUESSED } from "../../model/code";
import type { Routine } from "../../model/code";
import type { InjectableFact, RequestFact } from "../../model/facts";
import { append, cached } from "../maps";
import { EVERY } from "../programs/sets";
import type { ProgramSet } from "../programs/sets";
import { components, leadingTo, reach } from "../traversal";
import { unavoidable } from "./certainty";
import type { RequestSite } from "../resolution/composite-requests";
import type { Resolution } from "../resolution/lookups";
import type { Dependency } from "../resolution/dependencies";
import { spreadUp } from "./spread";
import type { Spread, Vertex } from "./spread";
import { lifetime } from "../binding-graph";
import type { BindingGraph } from "../binding-graph";

export interface ScopeNeeds {
  /** Through the requests that each construction is known to make. */
  readonly sure: Spread;
  /** Also through guard clauses that throw, conditional injectables and `indirect`. */
  readonly likely: Spread;
  /** The requests of the classes and functions that an injectable's construction runs, each as if it were its own. */
  readonly indirect: readonly Dependency[];
  /** The requests that a function or a class makes, by itself and through what it always runs. */
  madeBy(body: string): Dependency[];
}

/** Whether the owner keeps what the request gets. Where there is no scope, a scoped value is merely absent. */
export function keeps({ timing, lookup, resolution }: Dependency): boolean {
  return timing !== "provider" && (resolution.targets.length > 0 || !(lookup.optional || lookup.dynamic));
}

function onlyInScope({ candidates }: Resolution): boolean {
  return candidates.length > 0 && candidates.every(({ supply }) => supply?.kind === "scoped");
}

/** Follows calls and `new` to the requests that may need a scope. */
function follower(graph: BindingGraph, needy: Spread) {
  const dependenciesAt = new Map<RequestSite, Dependency[]>();
  for (const dependency of graph.dependencies)
    if (dependency.form !== "parameter" && needy.at(dependency)) append(dependenciesAt, dependency.site, dependency);
  const calls = dependenciesAt.size ? callsOf(graph.facts) : undefined;
  const routines = (bodies: readonly string[]): Routine[] => bodies.flatMap((body) => calls?.routine(body) ?? []);
  const next = (routine: Routine): Routine[] =>
    calls!
      .ofRoutine(routine)
      .flatMap((effect) =>
        effect.kind === "run" && effect.likelihood !== GUESSED && isUnguarded(effect) ? effect.routine : [],
      );
  const inBody = new Map<string | undefined, Dependency[]>();
  for (const [site, dependencies] of dependenciesAt) {
    // Each subclass that inherits a request has it too.
    for (const dependency of dependencies)
      if (dependency.owner === dependencies[0].owner) append(inBody, (site as RequestFact).body, dependency);
  }
  const starts = routines(
    graph.injectables.flatMap((injectable) => [
      ...injectable.bodies,
      graph.hints.ofInjectable(injectable).condition?.body ?? "",
    ]),
  );
  const leading = leadingTo(components(starts, next), next, ({ body }) => inBody.has(body));
  return (bodies: readonly string[]): Dependency[] => {
    const reached = reach(routines(bodies), (routine) => next(routine).filter((other) => leading.has(other)));
    return [...new Set([...bodies, ...[...reached].map(({ body }) => body)])].flatMap((body) => inBody.get(body) ?? []);
  };
}

/** Whether an injectable's own `new` leaves a parameter of that class to its default. */
function leavesOut({ hints }: BindingGraph, owner: InjectableFact, { asker, parameter }: RequestFact): boolean {
  return hints.ofInjectable(owner).constructs?.some(([name, count]) => name === asker && count <= parameter!) ?? false;
}

function explore(graph: BindingGraph): ScopeNeeds | undefined {
  const { injectables, dependencies, bindingIndex, programs } = graph;
  const seeds = new Map<Vertex, ProgramSet>();
  for (const item of injectables) if (lifetime(item) === "scoped") seeds.set(item, EVERY);
  if (!bindingIndex.resolves)
    for (const { resolution } of dependencies) if (onlyInScope(resolution)) seeds.set(resolution, EVERY);
  if (!seeds.size) return undefined;

  const passes = (dependency: Dependency, owner: InjectableFact): boolean =>
    lifetime(owner) === "transient" && keeps(dependency);
  const sure = spreadUp(
    dependencies,
    seeds,
    (dependency, owner) => dependency.enforced && dependency.always && passes(dependency, owner),
  );
  const follow = follower(graph, sure);
  const indirect = graph.files.flatMap((file) =>
    (file.test ? [] : file.injectables).flatMap((owner) =>
      follow(owner.bodies).flatMap((dependency): Dependency | Dependency[] => {
        const site = dependency.site as RequestFact;
        if (owner.bodies.includes(site.body!) || !unavoidable(graph, dependency)) return [];
        if (site.parameter !== undefined && !leavesOut(graph, owner, site)) return [];
        return {
          ...dependency,
          file,
          owner,
          enforced: false,
          programs: dependency.programs & programs.of(file).possible,
        };
      }),
    ),
  );
  const likely = spreadUp(
    [...dependencies, ...indirect],
    seeds,
    (dependency, owner) => dependency.live && unavoidable(graph, dependency) && passes(dependency, owner),
  );
  return { sure, likely, indirect, madeBy: (body) => follow([body]) };
}

const known = new WeakMap<BindingGraph, { needs: ScopeNeeds | undefined }>();

/** Absent where nothing is scoped. */
export function scopeNeedsOf(graph: BindingGraph): ScopeNeeds | undefined {
  return cached(known, graph, () => ({ needs: explore(graph) })).needs;
}
