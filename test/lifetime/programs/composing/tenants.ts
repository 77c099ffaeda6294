import assert from "node:assert/strict";
import {
  createContainer,
  inject,
  injectable,
  injectableFactory,
  injectableValue,
  injectAsync,
  injectMultiple,
  startContainer,
  withScope,
} from "typewire";
import type { Autowired } from "typewire";
import { isolate, override, resetSingletons } from "typewire/testing";
import { failure, test } from "../case.js";

interface Input {
  text: string;
}
class Counter {
  closed = false;
  constructor(readonly input: Input) {}
  [Symbol.dispose]() {
    this.closed = true;
  }
}

function job(text: string, ownSingletons = true) {
  const container = createContainer({ ownSingletons });
  container.run(() => injectableValue<Input>({ text }));
  return container;
}

test("a container with ownSingletons builds and disposes its own, and shares ready values", async () => {
  injectable(Counter, { singleton: true });
  injectableValue(new Date());
  injectableValue<Input>({ text: "root" });
  const inRoot = inject<Counter>();
  const [a, b] = [job("a"), job("b")];
  const [inA, inB] = [a, b].map((each) => each.run(() => inject<Counter>()));
  assert.deepEqual(
    [inA, inB, inject<Counter>()].map(({ input }) => input.text),
    ["a", "b", "root"],
  );
  a.run(() => {
    assert.equal(
      inject<Date>(),
      b.run(() => inject<Date>()),
    );
    const ways = [withScope(() => inject<Counter>()), createContainer().run(() => injectMultiple<Counter>()[0])];
    for (const counter of ways) assert.equal(counter, inA);
  });
  await a.dispose();
  assert.deepEqual([inA.closed, inB.closed, inRoot.closed], [true, false, false]);
});

test("its singletons may be lazy, async, generic or wrapped, and startContainer builds no parent's", async () => {
  interface Reader {
    text: string;
  }
  @injectable({ singleton: true })
  class Repo<T> {
    rows: T[] = [];
    constructor(readonly input: Input) {}
  }
  injectable(Counter, { singleton: true });
  injectableFactory(async (counter: Autowired<Counter, { lazy: true }>): Promise<Reader> => ({ ...counter.input }), {
    singleton: true,
  });
  injectableFactory((inner: Reader, repo: Repo<Date>): Reader => ({ text: inner.text + repo.input.text }), {
    wraps: true,
  });
  assert.equal((await job("a").run(() => injectAsync<Reader>())).text, "aa");
  await job("b").run(async () => {
    await startContainer();
    assert.deepEqual([inject<Reader>().text, inject<Reader>() === inject<Reader>()], ["bb", true]);
  });
});

test("overrides, isolate and resetSingletons reach them", () => {
  injectable(Counter, { singleton: true });
  job("a").run(() => {
    const text = () => inject<Counter>().input.text;
    const fake = override<Input>({ text: "fake" });
    assert.deepEqual([text(), (fake.restore(), text())], ["fake", "a"]);
    const first = inject<Counter>();
    assert.deepEqual([isolate(() => inject<Counter>()).closed, first.closed], [true, false]);
    resetSingletons();
    assert.notEqual(inject<Counter>(), first);
  });
});

test("without it, the error of a parent's singleton that needs the child's value names the option", async () => {
  @injectable({ singleton: true })
  class Report {
    constructor(readonly counter: Counter) {}
  }
  injectable(Counter, { singleton: true });
  const named = failure("not-found", ["Report", "Counter", "Input"], /singleton Counter.*\n.*ownSingletons: true/);
  assert.throws(() => job("a", false).run(() => inject<Report>()), named);
  await assert.rejects(
    job("a", false).run(() => injectAsync<Report>()),
    named,
  );
  assert.throws(
    () => createContainer().run(() => inject<Report>()),
    (error) => !/ownSingletons/.test(String(error)),
  );
});

test("when follows the overrides that it reads, and so do the singletons built from its answer", () => {
  interface Flags {
    beta: boolean;
  }
  let turnedOn = true;
  injectableValue<Flags>({ beta: true });
  injectableValue<Input>({ text: "beta" }, { when: () => inject<Flags>().beta });
  injectableValue<Input>({ text: "old" }, { fallback: true });
  injectableValue(new Date(), { when: () => turnedOn });
  injectable(Counter, { singleton: true });
  assert.deepEqual([inject<Input>().text, inject<Date>() instanceof Date], ["beta", true]);
  turnedOn = false;
  const off = override<Flags>({ beta: false });
  assert.deepEqual([inject<Input>().text, inject<Counter>().input.text], ["old", "old"]);
  const on = override<Flags>({ beta: true });
  assert.deepEqual([inject<Input>().text, (on.restore(), inject<Input>().text)], ["beta", "old"]);
  assert.ok(inject<Date>(), "a predicate that reads no override keeps its answer");
  off.restore();
  assert.deepEqual([inject<Input>().text, inject<Counter>().input.text], ["beta", "beta"]);
});
