import assert from "node:assert/strict";
import { it } from "node:test";
import { autowired, inject, injectable, injectableFactory, injectableValue, withScope, type Named } from "typewire";

@injectable({ qualifier: "orchard", singleton: true })
class Orchard {}

@injectable({ qualifier: "basket", scoped: true })
class Basket {}

@injectable({ qualifier: "apple" })
class Apple {}

injectableValue(3, { qualifier: "price" });
injectableFactory((orchard: Named<Orchard>): Orchard => orchard, { qualifier: "garden" });

it("finds by a string key alone", () => {
  assert.ok(inject("apple") instanceof Apple);
  assert.equal(inject("price"), 3);
});

it("gives the same instance under an alias", () => {
  assert.ok(inject("garden") instanceof Orchard);
  assert.equal(inject("garden"), inject("orchard"));
});

it("gives each injectable a scope of its own", () => {
  const pick = (): unknown[] => [inject<Orchard>("orchard"), inject<Basket>(), inject<Apple>()];
  const shared = (a: unknown[], b: unknown[]): boolean[] => a.map((item, index) => item === b[index]);
  withScope(() => assert.deepEqual(shared(pick(), pick()), [true, true, false]));
  assert.deepEqual(shared(withScope(pick), withScope(pick)), [true, false, false]);
});

it("mixes injection by argument name with ordinary arguments", () => {
  const total = autowired((count: number, unit: string, price: Named<number>) => `${count * price} ${unit}`);
  assert.deepEqual([total(2, "EUR"), total(2, "EUR", 5)], ["6 EUR", "10 EUR"]);
});

it("injects class properties", () => {
  class Stall {
    static readonly price = inject<number>("price");
    readonly orchard = inject<Orchard>("garden");
  }
  assert.equal(Stall.price, 3);
  assert.equal(new Stall().orchard, inject("orchard"));
});
