import assert from "node:assert/strict";
import { addResolver, createContainer, disposeContainer, inject, injectable, injectableFactory } from "typewire";
import { injectableValue, injectAsync, injectMultiple, scopedValue, startContainer, withScope } from "typewire";
import { typeName } from "typewire";
import type { Keyed, Provider, TypeKey } from "typewire";
import { isolate, override, resetSingletons } from "typewire/testing";
import { failure, test, turn } from "./case.js";
import { always } from "./warm.js";

interface Prices {
  text: string;
}
class Remote implements Prices {
  text = "remote";
}
class Local implements Prices {
  text = "local";
}
class Cached implements Prices {
  text: string;
  constructor(readonly inner: Prices) {
    this.text = `cached(${inner.text})`;
  }
}
const logged = (inner: Prices): Prices => ({ text: `logged(${inner.text})` });
const texts = (all: Iterable<{ text: string }>) => [...all].map((each) => each.text);

test("a wrapper wraps each match, lowest order innermost, and the class itself comes bare", () => {
  injectableFactory(logged, { wraps: true, order: 1 });
  injectable(Cached, { wraps: true });
  injectable(Remote, { primary: true, order: 1, qualifier: "far" });
  injectable(Local, { qualifier: "near" });
  always(() => inject<Prices>().text, "logged(cached(remote))");
  always(() => inject<Prices>("near").text, "logged(cached(local))");
  always(() => texts(injectMultiple<Prices>()), ["logged(cached(local))", "logged(cached(remote))"]);
  always(() => inject<Keyed<Prices>>().get("far")!.text, "logged(cached(remote))");
  always(() => inject<Remote>().text, "remote");
});

test("a wrapper is no candidate, and one whose when fails is left out", () => {
  injectable(Cached, { wraps: true });
  injectableFactory(logged, { wraps: true, when: () => false });
  assert.throws(() => inject<Prices>(), failure("not-found", ["Prices"]));
  assert.throws(() => inject<Cached>(), failure("not-found"));
  injectable(Remote);
  assert.equal(inject<Prices>().text, "cached(remote)");
});

test("a wrapper lives as long as what it wraps", () => {
  injectable(Cached, { wraps: true });
  injectable(Remote, { qualifier: "singleton", singleton: true });
  injectable(Remote, { qualifier: "scoped", scoped: true });
  injectable(Remote, { qualifier: "transient" });
  injectableValue<Prices>(new Local(), { qualifier: "value" });
  const all = () => injectMultiple<Prices>();
  const rounds = [1, 2, 3].flatMap(() => withScope(() => [all(), all()]));
  const counts = [0, 1, 2, 3].map((at) => new Set(rounds.map((round) => round[at])).size);
  assert.deepEqual(counts, [1, 3, 6, 1]);
  assert.equal((rounds[0][0] as Cached).inner, inject<Remote>("singleton"));
  resetSingletons();
  assert.notEqual(inject<Prices>("singleton"), rounds[0][0]);
});

test("the value of a scope and the answer of a resolver are wrapped too", () => {
  injectable(Cached, { wraps: true });
  const visit = (text: string) =>
    withScope(() => {
      scopedValue<Prices>({ text });
      assert.equal(inject<Prices>(), inject<Prices>());
      return inject<Prices>();
    });
  assert.deepEqual(texts(["a", "b", "c"].map(visit)), ["cached(a)", "cached(b)", "cached(c)"]);
  addResolver(() => () => new Local());
  always(() => inject<Prices>().text, "cached(local)");
});

test("a wrapper is disposed before what it wraps, and one that passes its argument on adds no disposal", async () => {
  const closed: string[] = [];
  class Pool implements Prices {
    text = "pool";
    [Symbol.dispose]() {
      closed.push("pool");
    }
  }
  injectable(Pool, { singleton: true });
  injectableFactory((inner: Prices): Prices => inner, { wraps: true });
  injectable(Cached, { wraps: true, dispose: (cached) => closed.push(cached.text) });
  inject<Prices>();
  await disposeContainer();
  assert.deepEqual(closed, ["cached(pool)", "pool"]);
});

test("either side may be async, and startContainer builds both", async () => {
  injectableFactory<Prices>(async () => (await turn(), new Remote()), { singleton: true });
  injectable(Cached, { wraps: true });
  injectableFactory(async (inner: Prices): Promise<Prices> => (await turn(), logged(inner)), { wraps: true });
  assert.throws(() => inject<Prices>(), failure("async"));
  assert.equal((await isolate(() => injectAsync<Prices>())).text, "logged(cached(remote))");
  await startContainer();
  always(() => inject<Prices>().text, "logged(cached(remote))");
});

test("a lazy request builds neither until first use", () => {
  let built = 0;
  injectableFactory<Prices>(() => (built++, new Remote()));
  injectable(Cached, { wraps: true });
  const prices = inject<Prices>({ lazy: true });
  assert.equal(built, 0);
  assert.deepEqual([prices.text, built], ["cached(remote)", 1]);
});

test("a child's wrapper stays in the child, and the parent's wraps the child's matches", () => {
  injectable(Remote, { singleton: true });
  injectable(Cached, { wraps: true });
  createContainer().run(() => {
    injectableFactory(logged, { wraps: true });
    assert.equal(inject<Prices>().text, "logged(cached(remote))");
    assert.equal(inject<Prices>(), inject<Prices>());
    injectable(Local);
    assert.equal(inject<Prices>().text, "logged(cached(local))");
  });
  assert.equal(inject<Prices>().text, "cached(remote)");
});

test("a child with ownSingletons has its own wrapper around its own instance", () => {
  injectable(Remote, { singleton: true });
  injectable(Cached, { wraps: true });
  const own = createContainer({ ownSingletons: true }).run(() => [inject<Prices>(), inject<Prices>()] as Cached[]);
  assert.equal(own[0], own[1]);
  assert.notEqual(own[0].inner, (inject<Prices>() as Cached).inner);
});

test("an override of the type is what requests get, and one of the class is wrapped", () => {
  injectable(Remote, { singleton: true });
  injectable(Cached, { wraps: true });
  const real = inject<Prices>();
  const whole = override<Prices>({ text: "fake" });
  assert.equal(inject<Prices>().text, "fake");
  whole.restore();
  const part = override<Remote>({ text: "fake" });
  assert.equal(inject<Prices>().text, "cached(fake)");
  part.restore();
  assert.equal(inject<Prices>(), real);
  assert.notEqual(
    isolate(() => inject<Prices>()),
    real,
  );
});

interface Handler<C> {
  text: string;
  handle?(command: C): void;
}
class Timed<C> implements Handler<C> {
  text: string;
  constructor(inner: Handler<C>, key: TypeKey<C>) {
    this.text = `timed ${typeName(key)}(${inner.text})`;
  }
}

test("a generic wrapper wraps exact and generic matches, also in a list of any argument", () => {
  injectable(Timed, { wraps: true });
  injectableValue<Handler<Remote>>({ text: "pay" });
  injectableFactory((inner: Handler<Remote>): Handler<Remote> => ({ text: `${inner.text}!` }), { wraps: true });
  injectableValue<Handler<Local>>({ text: "ship" });
  always(() => texts(injectMultiple<Handler<unknown>>()), ["timed Remote(pay)!", "timed Local(ship)"]);
  assert.equal(injectMultiple<Handler<unknown>>()[1], inject<Handler<Local>>());
  injectableFactory(<C>(): Handler<C> => ({ text: "any" }));
  always(() => texts([inject<Handler<Date>>(), inject<Handler<Local>>()]), ["timed Date(any)", "timed Local(ship)"]);
});

class All implements Prices {
  text: string;
  constructor(parts: Prices[]) {
    this.text = texts(parts).join("+");
  }
}

test("an injectable takes the others of its type, as a parameter or in its body", async () => {
  injectable(Remote, { fallback: true });
  injectable(Cached, { singleton: true });
  always(() => inject<Prices>().text, "cached(remote)");
  assert.equal((await injectAsync<Prices>()).text, "cached(remote)");
  const ask = () => inject<Prices>();
  createContainer().run(() => {
    injectableFactory<Prices>(() => logged(ask()));
    always(() => ask().text, "logged(cached(remote))");
  });
});

test("a composite takes a list of the others, each wrapped as it is itself", () => {
  injectable(Remote);
  injectable(All, { primary: true });
  injectable(Local);
  always(() => inject<Prices>().text, "remote+local");
  injectable(Cached, { wraps: true });
  always(() => inject<Prices>().text, "cached(cached(remote)+cached(local))");
});

test("with no other it is a cycle, unless the request can do without or comes later", () => {
  injectable(Cached);
  assert.throws(() => inject<Prices>(), failure("cycle", ["Cached", "Cached"]));
  class Link {
    constructor(
      readonly again: Provider<Link>,
      readonly next?: Link,
    ) {}
    later = inject<Link>({ lazy: true });
  }
  injectable(Link, { singleton: true });
  const link = inject<Link>();
  assert.deepEqual([link.next, link.again() === link, link.later.again === link.again], [undefined, true, true]);
});

test("a proxy or a copy that has the dispose method of its argument does not run it again", async () => {
  const closed: string[] = [];
  class Pool implements Prices {
    constructor(readonly text: string) {}
    [Symbol.dispose]() {
      closed.push(this.text);
    }
  }
  interface Note {
    text: string;
  }
  const binding: ProxyHandler<Prices> = {
    get(target, key) {
      const member = Reflect.get(target, key);
      return typeof member === "function" ? member.bind(target) : member;
    },
  };
  const releasing: ProxyHandler<Prices> = {
    get: (target, key) => (key === Symbol.dispose ? () => closed.push("lease") : Reflect.get(target, key)),
  };
  injectableFactory((): Prices => new Pool("pool"), { singleton: true });
  injectableFactory((inner: Prices): Prices => new Proxy(inner, binding), { wraps: true });
  injectableFactory((inner: Prices): Prices => new Pool(`over ${inner.text}`), { wraps: true });
  injectableFactory((inner: Prices): Prices => new Proxy(inner, releasing), { wraps: true });
  injectableFactory((): Note => ({ text: "", [Symbol.dispose]: () => closed.push("note") }) as Note, { scoped: true });
  injectableFactory((inner: Note): Note => ({ ...inner, text: "copy" }), { wraps: true });
  withScope(() => inject<Note>());
  inject<Prices>();
  await disposeContainer();
  assert.deepEqual(closed, ["note", "lease", "over pool", "pool"]);
});
