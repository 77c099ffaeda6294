// A request takes a plan from its second call on. These cases repeat one until it does, and expect the same answers.
import assert from "node:assert/strict";
import {
  createContainer,
  createScope,
  inject,
  injectable,
  injectableFactory,
  injectMultiple,
  withScope,
} from "typewire";
import { failure, gate, test } from "./case.js";

class Cart {
  items: string[] = [];
}
class Checkout {
  constructor(readonly cart: Cart) {}
}

const thrice = <T>(body: () => T): T[] => [withScope(body), withScope(body), withScope(body)];

test("each scope gets its own instances, however many it has", () => {
  for (let count = 0; count < 20; count++) injectable(Cart, { scoped: true });
  const carts = () => injectMultiple<Cart>();
  const rounds = thrice(() => [carts(), carts()]);
  for (const [first, second] of rounds) first.forEach((cart, at) => assert.equal(second[at], cart));
  assert.equal(new Set(rounds.flat(2)).size, 60);
});

test("a planned request names its chain when it is no-scope, captive or disposed", async () => {
  injectable(Cart, { scoped: true });
  injectable(Checkout);
  const checkout = () => inject<Checkout>();
  class Shop {
    checkout = checkout();
  }
  injectable(Shop, { singleton: true });
  thrice(checkout);
  assert.throws(checkout, failure("no-scope", ["Checkout", "Cart"]));
  assert.throws(() => withScope(() => inject<Shop>()), failure("captive", ["Shop", "Checkout", "Cart"]));
  const { opened, open } = gate();
  const [late] = withScope(() => [opened.then(checkout)]);
  open();
  await assert.rejects(late, failure("disposed", ["Checkout", "Cart"]));
});

test("a planned scoped instance is disposed, also if only some are disposable", () => {
  let [built, disposed] = [0, 0];
  injectableFactory<Cart>(() => (++built > 2 ? { items: [], [Symbol.dispose]: () => disposed++ } : new Cart()), {
    scoped: true,
  });
  const cart = () => inject<Cart>();
  thrice(cart);
  thrice(cart);
  assert.deepEqual([built, disposed], [6, 4]);
});

test("a cycle that shows only after planning is a cycle, and a failed build is not kept", () => {
  let loops = false;
  const ask = (): Loop => inject<Loop>();
  class Loop {
    next?: Loop = loops ? ask() : undefined;
  }
  injectable(Loop, { scoped: true });
  thrice(ask);
  withScope(() => {
    loops = true;
    assert.throws(ask, failure("cycle", ["Loop", "Loop"]));
    loops = false;
    assert.ok(ask() instanceof Loop);
  });
});

test("a child container's injectable wins over the root's plan, in a scope opened on either side", async () => {
  injectable(Cart, { scoped: true });
  const cart = () => inject<Cart>();
  class GiftCart extends Cart {}
  await using child = createContainer();
  child.run(() => injectable(GiftCart, { scoped: true }));
  thrice(cart);
  await using scope = createScope();
  assert.ok(child.run(() => withScope(cart)) instanceof GiftCart);
  assert.ok(scope.run(() => child.run(cart)) instanceof GiftCart);
  assert.ok(!(scope.run(cart) instanceof GiftCart));
});
