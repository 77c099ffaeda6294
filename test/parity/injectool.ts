import assert from "node:assert/strict";
import { it } from "node:test";
import { setImmediate as pause } from "node:timers/promises";
import { addResolver, createContainer, inject, injectable, injectableValue, withScope } from "typewire";
import { isolate, override } from "typewire/testing";

type Round = (value: number) => number;
type Region = string & { readonly brand: "region" };

injectableValue<Round>(Math.floor);
injectableValue(3, { qualifier: "retries" });
injectableValue("north" as Region);
injectableValue(new Map([["a", 1]]));

@injectable({ scoped: true, dispose: (cursor: Cursor) => (cursor.open = false) })
class Cursor {
  open = true;
}

it("takes a string, a branded primitive or a generic type as a key", () => {
  assert.equal(inject("retries"), 3);
  assert.equal(inject<Region>(), "north");
  assert.equal(inject<Map<string, number>>().get("a"), 1);
});

it("replaces a function", () => {
  const round = (value: number): number => inject<Round>()(value);
  const replaced = override<Round>(Math.ceil);
  assert.equal(round(1.5), 2);
  replaced.restore();
  assert.equal(round(1.5), 1);
});

it("keeps an instance for each scope, and runs its disposer", () => {
  const use = (): Cursor => {
    assert.equal(inject<Cursor>(), inject<Cursor>());
    assert.ok(inject<Cursor>().open);
    return inject<Cursor>();
  };
  const [first, second] = [withScope(use), withScope(use)];
  assert.notEqual(first, second);
  assert.deepEqual([first.open, second.open], [false, false]);
});

it("asks a custom resolver each time", () =>
  isolate(() => {
    let next = 0;
    addResolver(({ qualifier }) => (qualifier === "serial" ? () => ++next : undefined));
    assert.deepEqual([inject<number>("serial"), inject<number>("serial")], [1, 2]);
  }));

it("follows async code with a temporary container", async () => {
  const visit = (region: string): Promise<Region> =>
    createContainer().run(async () => {
      injectableValue(region as Region);
      await pause();
      return inject<Region>();
    });
  const visits = Promise.all([visit("east"), visit("west")]);
  assert.equal(inject<Region>(), "north");
  assert.deepEqual(await visits, ["east", "west"]);
});
