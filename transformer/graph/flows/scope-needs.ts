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
import type { Site } from "../resolution/composite-requests";
import type { Answer } from "../resolution/lookups";
import type { Ask } from "../resolution/requests";
import { flowUp } from "./spread";
import type { Flow, Vertex } from "./spread";
import { lifetime } from "../resolution/wiring";
import type { Wiring } from "../resolution/wiring";

export interface ScopeNeeds {
  /** Through the requests that each construction is known to make. */
  readonly sure: Flow;
  /** Also through guard clauses that throw, conditional injectables and `indirect`. */
  readonly likely: Flow;
  /** The requests of the classes and functions that an injectable's construction runs, each as if it were its own. */
  readonly indirect: readonly Ask[];
  /** The requests that a function or a class makes, by itself and through what it always runs. */
  madeBy(body: string): Ask[];
}

/** Whether the owner keeps what the request gets. Where there is no scope, a scoped value is merely absent. */
export function keeps({ timing, lookup, answer }: Ask): boolean {
  return timing !== "provider" && (answer.targets.length > 0 || !(lookup.optional || lookup.dynamic));
}

function onlyInScope({ candidates }: Answer): boolean {
  return candidates.length > 0 && candidates.every(({ supply }) => supply?.kind === "scoped");
}

/** Follows calls and `new` to the requests that may need a scope. */
function follower(wiring: Wiring, needy: Flow) {
  const asksAt = new Map<Site, Ask[]>();
  for (const ask of wiring.asks) if (ask.form !== "parameter" && needy.at(ask)) append(asksAt, ask.site, ask);
  const calls = asksAt.size ? callsOf(wiring.facts) : undefined;
  const routines = (bodies: readonly string[]): Routine[] => bodies.flatMap((body) => calls?.routine(body) ?? []);
  const next = (routine: Routine): Routine[] =>
    calls!
      .ofRoutine(routine)
      .flatMap((effect) =>
        effect.kind === "run" && effect.likelihood !== GUESSED && isUnguarded(effect) ? effect.routine : [],
      );
  const inBody = new Map<string | undefined, Ask[]>();
  for (const [site, asks] of asksAt) {
    // Each subclass that inherits a request has it too.
    for (const ask of asks) if (ask.owner === asks[0].owner) append(inBody, (site as RequestFact).body, ask);
  }
  const starts = routines(
    wiring.injectables.flatMap((injectable) => [
      ...injectable.bodies,
      wiring.hints.ofInjectable(injectable).condition?.body ?? "",
    ]),
  );
  const leading = leadingTo(components(starts, next), next, ({ body }) => inBody.has(body));
  return (bodies: readonly string[]): Ask[] => {
    const reached = reach(routines(bodies), (routine) => next(routine).filter((other) => leading.has(other)));
    return [...new Set([...bodies, ...[...reached].map(({ body }) => body)])].flatMap((body) => inBody.get(body) ?? []);
  };
}

/** Whether an injectable's own `new` leaves a parameter of that class to its default. */
function leavesOut({ hints }: Wiring, owner: InjectableFact, { asker, parameter }: RequestFact): boolean {
  return hints.ofInjectable(owner).constructs?.some(([name, count]) => name === asker && count <= parameter!) ?? false;
}

function explore(wiring: Wiring): ScopeNeeds | undefined {
  const { injectables, asks, catalogue, programs } = wiring;
  const seeds = new Map<Vertex, ProgramSet>();
  for (const item of injectables) if (lifetime(item) === "scoped") seeds.set(item, EVERY);
  if (!catalogue.resolves) for (const { answer } of asks) if (onlyInScope(answer)) seeds.set(answer, EVERY);
  if (!seeds.size) return undefined;

  const passes = (ask: Ask, owner: InjectableFact): boolean => lifetime(owner) === "transient" && keeps(ask);
  const sure = flowUp(asks, seeds, (ask, owner) => ask.binding && ask.always && passes(ask, owner));
  const follow = follower(wiring, sure);
  const indirect = wiring.files.flatMap((file) =>
    (file.test ? [] : file.injectables).flatMap((owner) =>
      follow(owner.bodies).flatMap((ask): Ask | Ask[] => {
        const site = ask.site as RequestFact;
        if (owner.bodies.includes(site.body!) || !unavoidable(wiring, ask)) return [];
        if (site.parameter !== undefined && !leavesOut(wiring, owner, site)) return [];
        return { ...ask, file, owner, binding: false, programs: ask.programs & programs.of(file).possible };
      }),
    ),
  );
  const likely = flowUp(
    [...asks, ...indirect],
    seeds,
    (ask, owner) => ask.live && unavoidable(wiring, ask) && passes(ask, owner),
  );
  return { sure, likely, indirect, madeBy: (body) => follow([body]) };
}

const known = new WeakMap<Wiring, { needs: ScopeNeeds | undefined }>();

/** Absent where nothing is scoped. */
export function scopeNeedsOf(wiring: Wiring): ScopeNeeds | undefined {
  return cached(known, wiring, () => ({ needs: explore(wiring) })).needs;
}
