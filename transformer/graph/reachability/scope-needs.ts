// Which requests cannot be served without a scope.
import type { Code } from "../../model/calls/code";
import { allows, Doubt } from "../../model/flow/doubts";
import type { FileFacts, InjectableFact, RequestFact } from "../../model/facts";
import { append } from "../../model/collections/maps";
import { EVERY } from "../programs/sets";
import type { ProgramSet } from "../programs/sets";
import { components, leadingTo } from "../../model/collections/traversal";
import { unavoidable } from "./certainty";
import type { RequestSite } from "../resolution/composite-requests";
import type { Resolution } from "../resolution/lookups";
import type { Dependency } from "../resolution/dependencies";
import { spreadUp } from "./spread";
import type { Spread } from "./spread";
import { lifetime } from "../binding-graph";
import type { BindingGraph, Node } from "../binding-graph";

export interface ScopeNeeds {
  /** Through the requests that each construction is known to make. */
  readonly sure: Spread;
  /** Also through guard clauses that throw, conditional injectables and `indirect`. */
  readonly likely: Spread;
  /** The requests of the classes and functions that an injectable's construction runs, each as if it were its own. */
  readonly indirect: readonly Dependency[];
  /** The requests that a function or a class makes, by itself and through what it always runs. */
  madeBy(code: Code): Dependency[];
}

/** Whether the owner keeps what the request gets. Where there is no scope, a scoped value is merely absent. */
export function keeps({ timing, lookup, resolution }: Dependency): boolean {
  return timing !== "provider" && (resolution.targets.length > 0 || !(lookup.optional || lookup.dynamic));
}

function onlyInScope({ candidates }: Resolution): boolean {
  return candidates.length > 0 && candidates.every(({ supply }) => supply?.kind === "scoped");
}

/** The calls that run before their caller returns, in its scope. */
const IN_SCOPE = Doubt.Detached | Doubt.Virtual;

/** The `when` function of an injectable. */
export function conditionOf({ calls }: BindingGraph, file: FileFacts, index: number): Code | undefined {
  return file.injectables[index].unknown.includes("when") ? calls.optionOf(file, index, "when") : undefined;
}

/** Follows calls and `new` to the requests that may need a scope. A default counts if a call leaves its argument out. */
function follower(graph: BindingGraph, needy: Spread): (starts: readonly Code[]) => Dependency[] {
  const { calls } = graph;
  const atSite = new Map<RequestSite, Dependency[]>();
  for (const dependency of graph.dependencies) {
    // Each subclass that inherits a request has it too.
    const first = atSite.get(dependency.site)?.[0] ?? dependency;
    if (dependency.form !== "parameter" && needy.at(dependency) && first.owner === dependency.owner)
      append(atSite, dependency.site, dependency);
  }
  const inBody = new Map<Code | undefined, Dependency[]>();
  for (const [site, all] of atSite)
    for (const dependency of all) append(inBody, calls.function((site as RequestFact).body ?? ""), dependency);
  inBody.delete(undefined);
  if (!inBody.size) return () => [];
  const callsOf = (code: Code) =>
    calls
      .effectsOf(code)
      .flatMap((effect) => (effect.kind === "call" && allows(IN_SCOPE, effect.doubts) ? effect : []));
  const next = (code: Code): Code[] => callsOf(code).map(({ callee }) => callee);
  const starts = graph.files.flatMap((file) =>
    file.injectables.flatMap(({ bodies }, index) =>
      [...bodies.map((id) => calls.function(id)), conditionOf(graph, file, index)].flatMap((code) => code ?? []),
    ),
  );
  const leading = leadingTo(components(starts, next), next, (code) => inBody.has(code));
  return (first) => {
    const passed = new Map(first.map((code) => [code, 0]));
    for (const code of passed.keys()) {
      for (const { callee, passed: count = Infinity } of callsOf(code))
        if (leading.has(callee)) passed.set(callee, Math.min(count, passed.get(callee) ?? Infinity));
    }
    return [...passed].flatMap(([code, count]) =>
      (inBody.get(code) ?? []).filter(({ site }) => ((site as RequestFact).parameter ?? Infinity) >= count),
    );
  };
}

/** Absent where nothing is scoped. */
export function scopeNeedsOf(graph: BindingGraph): ScopeNeeds | undefined {
  const { injectables, dependencies, bindingIndex, programs } = graph;
  const seeds = new Map<Node, ProgramSet>();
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
      follow(owner.bodies.flatMap((id) => graph.calls.function(id) ?? [])).flatMap(
        (dependency): Dependency | Dependency[] => {
          const site = dependency.site as RequestFact;
          if (owner.bodies.includes(site.body!) || !unavoidable(graph, dependency)) return [];
          return {
            ...dependency,
            file,
            owner,
            enforced: false,
            programs: dependency.programs & programs.of(file).possible,
          };
        },
      ),
    ),
  );
  const likely = spreadUp(
    [...dependencies, ...indirect],
    seeds,
    (dependency, owner) => dependency.live && unavoidable(graph, dependency) && passes(dependency, owner),
  );
  return { sure, likely, indirect, madeBy: (code) => follow([code]) };
}
