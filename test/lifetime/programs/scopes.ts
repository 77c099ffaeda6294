import assert from "node:assert/strict";
import { createScope, inject, injectable, injectableValue, injectMultiple, scopedValue, withScope } from "typewire";
import type { Provider } from "typewire";
import { failure, gate, test, turn } from "./case.js";

interface User {
  name: string;
}
class Cart {
  items: string[] = [];
}
class Checkout {
  constructor(readonly cart: Cart) {}
}

test("a site that has a plan sees the first value that a scope supplies", () => {
  injectableValue<User>({ name: "guest" });
  const name = () => inject<User>().name;
  assert.deepEqual([name(), name()], ["guest", "guest"]);
  const inside = withScope(() => (scopedValue<User>({ name: "ann" }), name()));
  assert.deepEqual([inside, name()], ["ann", "guest"]);
});

test("a scoped injectable has one instance per scope", () => {
  injectable(Cart, { scoped: true });
  injectable(Checkout);
  const carts = () => withScope(() => [inject<Cart>(), inject<Checkout>().cart, injectMultiple<Cart>()[0]]);
  const [first, second] = [carts(), carts()];
  assert.equal(new Set(first).size, 1);
  assert.equal(new Set([...first, ...second]).size, 2);
});

test("outside a scope it is no-scope", () => {
  injectable(Cart, { scoped: true });
  injectable(Checkout);
  withScope(() => [inject<Checkout>(), inject<Checkout>()]);
  assert.throws(() => inject<Checkout>(), failure("no-scope", ["Checkout", "Cart"], /Use withScope\(\)/));
  assert.throws(() => scopedValue<User>({ name: "ann" }), failure("no-scope", ["User"]));
});

test("concurrent scopes follow their own awaits and timers", async () => {
  injectable(Cart, { scoped: true });
  const shop = (name: string) =>
    withScope(async () => {
      scopedValue<User>({ name });
      await turn();
      inject<Cart>().items.push(inject<User>().name);
      await new Promise((resolve) => setTimeout(() => resolve(inject<Cart>().items.push(name))));
      return inject<Cart>().items.join();
    });
  assert.deepEqual(await Promise.all(["a", "b", "c"].map(shop)), ["a,a", "b,b", "c,c"]);
});

test("a nested scope has its own instances and sees the outer values", () => {
  injectable(Cart, { scoped: true });
  withScope(() => {
    scopedValue<User>({ name: "outer" });
    const cart = inject<Cart>();
    withScope(() => {
      assert.notEqual(inject<Cart>(), cart);
      assert.equal(inject<User>().name, "outer");
      scopedValue<User>({ name: "inner" });
      assert.equal(inject<User>().name, "inner");
    });
    assert.equal(inject<Cart>(), cart);
    assert.equal(inject<User>().name, "outer");
  });
});

test("scoped values take qualifiers, falsy values and replacement", () => {
  withScope(() => {
    scopedValue(0, { qualifier: "attempt" });
    scopedValue("", { qualifier: "trace" });
    assert.deepEqual([inject<number>("attempt"), inject<string>("trace")], [0, ""]);
    scopedValue(1, { qualifier: "attempt" });
    assert.equal(inject<number>("attempt"), 1);
  });
  assert.throws(() => inject<number>("attempt"), failure("no-scope"));
  assert.throws(() => inject<number>("never supplied"), failure("not-found"));
});

test("outside a scope, a default or an optional request does without the value", () => {
  @injectable
  class Greeter {
    constructor(readonly user: User = { name: "guest" }) {}
  }
  const greet = () => inject<Greeter>().user.name;
  const inside = withScope(() => (scopedValue<User>({ name: "ann" }), greet()));
  assert.deepEqual([inside, greet(), inject<User>({ optional: true })], ["ann", "guest", undefined]);
});

test("a singleton that needs something scoped is captive, however it asks", () => {
  injectable(Cart, { scoped: true });
  injectable(Checkout);
  @injectable({ singleton: true })
  class Direct {
    constructor(readonly cart: Cart) {}
  }
  @injectable({ singleton: true })
  class Indirect {
    checkout = inject<Checkout>();
  }
  @injectable({ singleton: true })
  class Lazily {
    checkout = inject<Checkout>({ lazy: true });
  }
  @injectable({ singleton: true })
  class OfValue {
    constructor(readonly user: User) {}
  }
  withScope(() => {
    scopedValue<User>({ name: "ann" });
    inject<Cart>();
    assert.throws(() => inject<Direct>(), failure("captive", ["Direct", "Cart"], /Use Provider<Cart>/));
    assert.throws(() => inject<Indirect>(), failure("captive", ["Indirect", "Checkout", "Cart"]));
    assert.throws(() => inject<Lazily>(), failure("captive", undefined, /Singleton Lazily would keep scoped Cart/));
    assert.throws(() => inject<OfValue>(), failure("captive", ["OfValue", "User"]));
  });
});

test("a Provider lets a singleton reach the caller's scope", () => {
  injectable(Cart, { scoped: true });
  @injectable({ singleton: true })
  class Audit {
    constructor(readonly cart: Provider<Cart>) {}
  }
  withScope(() => assert.equal(inject<Audit>().cart(), inject<Cart>()));
  withScope(() => assert.equal(inject<Audit>().cart(), inject<Cart>()));
  assert.throws(() => inject<Audit>().cart(), failure("no-scope"));
});

test("a timer that a singleton starts is not in the scope that first asked for it", async () => {
  injectable(Cart, { scoped: true });
  @injectable({ singleton: true })
  class Ticker {
    tick = turn().then(() => inject<Cart>());
  }
  await withScope(() => assert.rejects(inject<Ticker>().tick, failure("no-scope")));
});

test("a lazy proxy builds in the scope of its request", async () => {
  injectable(Cart, { scoped: true });
  await using scope = createScope();
  const proxy = scope.run(() => inject<Cart>({ lazy: true }));
  withScope(() => proxy.items.push("tea"));
  assert.deepEqual(scope.run(() => inject<Cart>()).items, ["tea"]);
});

test("a lazy singleton outlives the scope of its request, and a lazy scoped instance does not", () => {
  injectable(Cart, { scoped: true });
  @injectable({ singleton: true })
  class Prices {
    tea = 3;
  }
  const { cart, prices } = withScope(() => ({
    cart: inject<Cart>({ lazy: true }),
    prices: inject<Prices>({ lazy: true }),
  }));
  assert.equal(prices.tea, 3);
  assert.throws(() => cart.items, failure("disposed"));
});

test("work that outlives its scope gets disposed, never a stand-in from the container", async () => {
  injectable(Cart, { scoped: true });
  injectableValue<User>({ name: "guest" });
  const { opened, open } = gate();
  const late = withScope(() => {
    scopedValue<User>({ name: "ann" });
    return [opened.then(() => inject<Cart>()), opened.then(() => inject<User>())];
  });
  const [unsupplied] = withScope(() => [opened.then(() => inject<User>())]);
  open();
  await Promise.all(late.map((work) => assert.rejects(work, failure("disposed"))));
  assert.equal((await unsupplied).name, "guest");
});

test("createScope can be entered many times until it is disposed", async () => {
  injectable(Cart, { scoped: true });
  const scope = createScope();
  const cart = () => scope.run(() => inject<Cart>());
  assert.equal(cart(), cart());
  await scope.dispose();
  assert.throws(cart, failure("disposed"));
});

test("singleton and scoped together are refused when only the run can tell", () => {
  const both = { singleton: Date.now() > 0, scoped: Date.now() > 0 };
  assert.throws(() => injectable(Cart, both), failure("invalid", ["Cart"], /both singleton and scoped/));
});
