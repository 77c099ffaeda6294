// Applies random operations to typewire and to the reference model, and compares every answer, down to the identity of
// each instance, every error code and every disposal.
import assert from "node:assert/strict";
import fc from "fast-check";
import { createContainer, createScope, InjectionError, scopedValue, withScope } from "typewire";
import type { Context } from "typewire";
import { resetInjectionContainer, resetSingletons } from "typewire/testing";
import type { Override } from "typewire/testing";
import { test } from "./case.js";
import { answer, lineage, Refusal } from "./reference.js";
import type { Answer, Container, Lifetime, Place, Scope, Source, Type } from "./reference.js";
import { clearers, overriders, recipes, requests } from "./subject.js";
import type { Made, Value } from "./subject.js";

const types: Type[] = ["Leaf", "Value", "Branch", "Root"];
const lifetimes: Lifetime[] = ["transient", "transient", "singleton", "singleton", "scoped"];
const outcomes = new Map<string, number>();

/** A place in the model, and the contexts to enter, outermost first, to be there in earnest. */
interface Location extends Place {
  contexts: Context[];
  owner: Container | Scope;
}

class Run {
  readonly root: Container = { sources: [], overrides: [], owned: [] };
  readonly containers = [this.root];
  readonly locations: Location[] = [{ container: this.root, contexts: [], owner: this.root }];
  readonly overrides: [Source, Override][] = [];
  readonly disposed: number[] = [];
  /** Pairs each instance of the model with a real one, both ways. */
  readonly twins = new Map<unknown, unknown>();
  tags = 0;

  source(type: Type, at: Location, rest: Partial<Source> = {}): Source {
    return { type, tag: ++this.tags, lifetime: "ready", needs: [], home: at.container, ...rest };
  }

  compare(real: unknown, model: Answer): void {
    if (!model) return assert.equal(real, undefined);
    if (Array.isArray(model)) {
      assert.equal((real as unknown[]).length, model.length);
      return model.forEach((item, index) => this.compare((real as unknown[])[index], item));
    }
    const { tag, ...parts } = real as Made;
    assert.equal(tag, model.tag);
    assert.ok((this.twins.get(model) ?? real) === real, `instance of ${tag} was built anew`);
    assert.ok((this.twins.get(real) ?? model) === model, `instance of ${tag} was reused`);
    this.twins.set(model, real).set(real, model);
    this.compare(Object.values(parts), model.parts as Answer);
  }
}

function enter<R>([first, ...rest]: Context[], body: () => R): R {
  return first ? first.run(() => enter(rest, body)) : body();
}

type Operation = (run: Run, at: Location, pick: <T>(items: readonly T[]) => T) => unknown;

const operations: Record<string, Operation> = {
  register(run, at, pick) {
    const { type, needs, ready, register } = pick(recipes);
    const lifetime = ready ? "ready" : pick(lifetimes);
    const rarely = () => pick([false, false, true]);
    const chosen = { primary: rarely(), fallback: rarely(), order: pick([0, 0, 1, -1]) };
    const source = run.source(type, at, { ...chosen, lifetime, needs, disposes: !ready && rarely() });
    const dispose = source.disposes ? ({ tag }: Made) => run.disposed.push(tag) : undefined;
    register(source.tag, { ...chosen, singleton: lifetime === "singleton", scoped: lifetime === "scoped", dispose });
    at.container.sources.push(source);
  },
  async inject(run, at, pick) {
    const [need, request] = pick(requests);
    // The second call meets the plan that the first one left.
    for (let call = 0; call < 2; call++) {
      const [real, model] = await Promise.allSettled([(async () => request())(), (async () => answer(need, at))()]);
      if (model.status === "rejected" && !(model.reason instanceof Refusal)) throw model.reason;
      if (real.status === "rejected" && !(real.reason instanceof InjectionError)) throw real.reason;
      const outcome = model.status === "rejected" ? model.reason.message : "served";
      assert.equal(real.status === "rejected" ? real.reason.code : "served", outcome);
      if (real.status === "fulfilled" && model.status === "fulfilled") run.compare(real.value, model.value);
      outcomes.set(outcome, (outcomes.get(outcome) ?? 0) + 1);
    }
  },
  override(run, at, pick) {
    const source = run.source(pick(types), at, { isOverride: true });
    run.overrides.push([source, overriders[source.type](source.tag)]);
    at.container.overrides.push(source);
  },
  restore(run, _at, pick) {
    if (!run.overrides.length) return;
    const [source, override] = pick(run.overrides);
    override.restore();
    source.home.overrides = source.home.overrides.filter((other) => other !== source);
    for (const other of run.containers.flatMap((container) => container.sources)) {
      if (other.instance?.sources.has(source)) other.instance = undefined;
    }
  },
  openScope(run, { container, scope: parent }) {
    const scope: Scope = { parent, container, instances: new Map(), owned: [] };
    run.locations.push({ container, scope, contexts: [createScope()], owner: scope });
  },
  openChild(run, { container: parent, scope, contexts }) {
    const container: Container = { parent, sources: [], overrides: [], owned: [] };
    run.containers.push(container);
    run.locations.push({ container, scope, contexts: [...contexts, createContainer()], owner: container });
  },
  supply(run, at) {
    if (!at.scope) return;
    at.scope.value = run.source("Value", at);
    scopedValue<Value>({ tag: at.scope.value.tag });
  },
  async dispose(run, { contexts, owner }) {
    if (owner === run.root) return;
    await contexts.at(-1)!.dispose();
    owner.disposed = true;
    assert.deepEqual(run.disposed.splice(0), owner.owned.toReversed());
    const open = run.locations.filter((other) => !other.contexts.includes(contexts.at(-1)!));
    run.locations.splice(0, Infinity, ...open);
  },
  reset(_run, { container }) {
    resetSingletons();
    for (const source of container.sources) if (source.lifetime === "singleton") source.instance = undefined;
  },
  clear(run, at, pick) {
    if (at.container !== run.root) return;
    const type = pick(types);
    clearers[type]();
    run.root.sources = run.root.sources.filter((source) => source.type !== type);
  },
};

const weights = {
  register: 8,
  inject: 16,
  override: 1,
  restore: 3,
  openScope: 2,
  openChild: 2,
  supply: 1,
  dispose: 1,
  reset: 1,
  clear: 1,
};

const step = fc.record({
  name: fc.oneof(...Object.entries(weights).map(([name, weight]) => ({ arbitrary: fc.constant(name), weight }))),
  choices: fc.array(fc.noBias(fc.nat(2519)), { minLength: 8, maxLength: 8 }),
});

async function play(steps: { name: string; choices: number[] }[]): Promise<void> {
  resetInjectionContainer();
  const run = new Run();
  for (const { name, choices } of steps) {
    let next = 0;
    const pick = <T>(items: readonly T[]): T => items[choices[next++] % items.length];
    // Half of all steps are in the root, where the plans are.
    const at = pick([run.locations[0], pick(run.locations)]);
    if (name !== "inject" && lineage(at.container).some((container) => container.disposed)) continue;
    await enter(at.contexts, () => operations[name](run, at, pick));
  }
}

test("answers, errors and disposals are those of the reference model", async () => {
  // A type counts as scoped from the first time that any scope supplies it.
  withScope(() => scopedValue<Value>({ tag: 0 }));
  const numRuns = Number(process.env.TYPEWIRE_RUNS ?? 400);
  await fc.assert(fc.asyncProperty(fc.array(step, { maxLength: 120, size: "max" }), play), {
    seed: 4,
    numRuns,
    includeErrorInReport: true,
  });
  const expected = ["ambiguous", "captive", "disposed", "no-scope", "not-found", "served"];
  assert.deepEqual([...outcomes.keys()].sort(), expected);
  assert.ok(outcomes.get("served")! > 10 * numRuns);
});
