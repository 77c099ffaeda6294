// Each copy of the runtime has its own build of this file. One runs a case's first half, and the other its second.
import assert from "node:assert/strict";
import { addResolver, createContainer, disposeContainer, inject, injectable, injectableFactory } from "typewire";
import { injectableValue, injectAsync, InjectionError, injectMultiple, observe, scopedValue } from "typewire";
import { startContainer, withScope } from "typewire";
import type { Provider } from "typewire";
import { isolate, override, resetInjectionContainer, resetSingletons } from "typewire/testing";
import { load } from "typewire/v1";
import type { Box, Holder, Thing } from "./types.js";

export const thing = () => inject<Thing>();
export const things = () => injectMultiple<Thing>();
export const holder = () => inject<Holder>();
export const holderLater = () => injectAsync<Holder>();
export const box = () => inject<Box<Thing>>();
export const fakeThing = (text: string) => override<Thing>({ text });
export const supply = (text: string) => scopedValue<Thing>({ text });
export const untyped = (qualifier: string) => inject(qualifier, { optional: true });
export { createContainer, isolate, startContainer, withScope };

/** Three calls, so that the last takes a plan. */
export const thrice = <T>(request: () => T) => [request(), request(), request()];
const text = (expected: string) => assert.deepEqual(new Set(thrice(() => thing().text)), new Set([expected]));
const fails = (code: string, path: string[]) => (error: unknown) => {
  assert.ok(error instanceof InjectionError, String(error));
  assert.deepEqual([error.code, error.path], [code, path]);
  return true;
};

class Real implements Thing {
  text = "real";
}
class Keeper implements Holder {
  constructor(readonly thing: Thing) {}
}

type Run = <R>(body: () => R) => R;
const halves = <State>(first: () => State, second: (state: Awaited<State>) => unknown) => ({ first, second });

export const cases = {
  "a singleton": halves(
    () => (injectable(Real, { singleton: true }), thing()),
    (first) => assert.deepEqual(new Set(thrice(thing)), new Set([first])),
  ),
  "top-level declarations, also loaded into an emptied container": halves(
    async () => void (await import("./plugin.js")),
    () => {
      assert.equal(new Set(thrice(holder).map((each) => each.thing)).size, 1);
      resetInjectionContainer();
      load(["app/plugin"]);
      assert.equal(holder().thing.text, "plugin");
      createContainer({ inherit: false }).run(() => (load(["app/plugin"]), text("plugin")));
    },
  ),
  "a condition": halves(
    () => injectableValue<Thing>({ text: "absent" }, { when: () => false, primary: true }),
    () => (injectable(Real), text("real")),
  ),
  "a resolver": halves(
    () => void addResolver(() => () => ({ text: "resolved" })),
    () => (text("resolved"), addResolver(() => undefined), text("resolved"), injectable(Real), text("real")),
  ),
  "a scoped injectable": halves(
    () => injectable(Real, { scoped: true }),
    () => {
      assert.throws(thing, fails("no-scope", ["Real"]));
      assert.equal(new Set(thrice(() => withScope(() => thrice(thing))).flat()).size, 3);
    },
  ),
  "a scope and its value": halves(
    (): Run => (body) => withScope(() => (scopedValue<Thing>({ text: "supplied" }), body())),
    (run) => {
      thrice(() => run(() => text("supplied")));
      assert.throws(thing, fails("no-scope", ["Thing"]));
      run(() => withScope(() => (supply("inner"), text("inner"))));
    },
  ),
  "an async factory": halves(
    () => injectableFactory<Thing>(async () => new Real(), { singleton: true }),
    async () => {
      injectable(Keeper);
      assert.throws(holder, (error: InjectionError) => error.code === "async");
      assert.equal((await holderLater()).thing.text, "real");
    },
  ),
  "a child container": halves(
    (): Run => {
      injectable(Real);
      const child = createContainer();
      child.run(() => injectableValue<Thing>({ text: "child" }));
      return (body) => child.run(body);
    },
    (run) => (text("real"), run(() => text("child")), text("real")),
  ),
  "an override, and the singletons built from it": halves(
    () => (injectable(Real), fakeThing("fake")),
    (fake) => {
      injectable(Keeper, { singleton: true });
      assert.equal(holder().thing.text, "fake");
      const second = fakeThing("second");
      text("second");
      second.restore();
      fake.restore();
      assert.equal(holder().thing.text, "real");
    },
  ),
  "an observer": halves(
    () => {
      const names: string[] = [];
      return { names, stop: observe(({ name }) => names.push(name)) };
    },
    ({ names, stop }) => {
      injectable(Real);
      thrice(thing);
      observe(() => {})();
      thing();
      stop();
      thing();
      assert.deepEqual(names, ["Real", "Real", "Real", "Real"]);
    },
  ),
  "the order of disposal behind a provider": halves(
    () => {
      const closed: string[] = [];
      injectable(Real, { singleton: true, dispose: () => closed.push("used") });
      const user = (get: Provider<Thing>): Holder => ({
        get thing() {
          return get();
        },
      });
      injectableFactory(user, { singleton: true, dispose: () => closed.push("user") });
      return closed;
    },
    async (closed) => {
      assert.equal(holder().thing.text, "real");
      await disposeContainer();
      assert.deepEqual(closed, ["user", "used"]);
    },
  ),
  "a chain through both": halves(
    () => injectable(Keeper, { singleton: true }),
    () => {
      assert.throws(holder, fails("not-found", ["Keeper", "Thing"]));
      injectable(Real);
      const first = holder();
      resetSingletons();
      assert.notEqual(holder(), first);
    },
  ),
};
