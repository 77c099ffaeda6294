// What only today's copy can declare, asked for through the first release.
import assert from "node:assert/strict";
import { injectable, injectableAlias, injectableFactory, injectableValue, typeName } from "typewire";
import type { TypeKey } from "typewire";
import type * as Cases from "./cases.js";
import type { Box, Holder, Thing } from "./types.js";

class Crate<T> implements Box<T> {
  text: string;
  constructor(key: TypeKey<T>) {
    this.text = `crate of ${typeName(key)}`;
  }
}
class Loud implements Thing {
  text: string;
  constructor(inner: Thing) {
    this.text = `${inner.text}!`;
  }
}
class Word {
  text = "word";
}

export const cases: Record<string, (old: typeof Cases) => unknown> = {
  "a generic, also in its child containers and its isolate": async (old) => {
    injectable(Crate, { singleton: true, qualifier: "crate" });
    await old.startContainer();
    const boxes = [...old.thrice(old.box), old.createContainer().run(old.box)];
    assert.deepEqual([new Set(boxes).size, boxes[0].text], [1, "crate of Thing"]);
    assert.equal(old.isolate(old.box).text, "crate of Thing");
    assert.equal(old.untyped("crate"), undefined);
    injectableValue<Box<Thing>>({ text: "exact" });
    assert.equal(old.box().text, "exact");
  },
  "a wrapper, beside its scopes and overrides": (old) => {
    injectable(Loud, { wraps: true });
    injectableValue<Thing>({ text: "hello" });
    assert.deepEqual(
      old.thrice(() => old.thing().text),
      ["hello!", "hello!", "hello!"],
    );
    assert.equal(old.things().length, 1);
    assert.equal(
      old.withScope(() => (old.supply("scoped"), old.thing().text)),
      "scoped!",
    );
    old.fakeThing("fake");
    assert.equal(old.thing().text, "fake");
  },
  "an alias": (old) => {
    injectable(Word, { singleton: true });
    injectableAlias<Thing, Word>();
    assert.deepEqual([...new Set(old.thrice(old.thing))], [new Word()]);
  },
  "an object with an async member": async (old) => {
    injectableFactory<Thing>(async () => new Word());
    injectableFactory(({ thing }: { thing: Thing }): Holder => ({ thing }));
    assert.equal((await old.holderLater()).thing.text, "word");
  },
};
