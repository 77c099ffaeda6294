import assert from "node:assert/strict";
import { it } from "node:test";
import { addResolver, construct, createContainer, inject, injectable, injectableFactory } from "typewire";
import { injectableValue, invoke, typeKey } from "typewire";
import { isolate } from "typewire/testing";

interface Animal {
  readonly name: string;
}
class Dog implements Animal {
  constructor(readonly name: string) {}
}
class Puppy extends Dog {}

const rex = new Puppy("Rex");
injectableValue(rex);

@injectable({ singleton: true })
class Owner {
  readonly walker: Walker = inject({ lazy: true });
}
@injectable({ singleton: true })
class Walker {
  constructor(readonly owner: Owner) {}
}

class Bowl {
  constructor(readonly litres: number) {}
}
injectableFactory(() => new Bowl(1), { qualifier: "stored", singleton: true });
injectableFactory(() => new Bowl(2), { qualifier: "fresh" });

export class Basket {
  constructor(readonly dog: Dog) {}
}
class Kennel {
  constructor(
    readonly basket: Basket,
    readonly bowls: readonly Bowl[],
  ) {}
}

it("adds a ready object under its bases", () => {
  for (const found of [inject<Puppy>(), inject<Dog>(), inject<Animal>()]) assert.equal(found, rex);
});

it("stacks contexts", () => {
  createContainer().run(() => {
    injectableValue(new Dog("Fido"));
    createContainer().run(() => {
      assert.equal(inject<Dog>().name, "Fido");
      injectableValue(new Dog("Spot"));
      assert.equal(inject<Dog>().name, "Spot");
    });
    assert.equal(inject<Dog>().name, "Fido");
  });
  assert.equal(inject<Dog>(), rex);
});

it("breaks a cycle with a lazy attribute", () => {
  const owner = inject<Owner>();
  assert.equal(owner.walker.owner, owner);
});

it("calls a factory with fixed arguments, and stores the result or not", () => {
  assert.deepEqual([inject<Bowl>("stored").litres, inject<Bowl>("fresh").litres], [1, 2]);
  assert.equal(inject<Bowl>("stored"), inject<Bowl>("stored"));
  assert.notEqual(inject<Bowl>("fresh"), inject<Bowl>("fresh"));
});

it("calls any function with resolved arguments", () => {
  function call(animal: Animal, greeting = "Here"): string {
    return `${greeting}, ${animal.name}`;
  }
  assert.equal(invoke(call), "Here, Rex");
});

it("builds unregistered classes, and fills collections", () => {
  const kennel = construct(Kennel);
  assert.equal(kennel.basket.dog, rex);
  assert.deepEqual(kennel.bowls, [new Bowl(1), new Bowl(2)]);
});

it("asks a custom resolver", () =>
  isolate(() => {
    addResolver(({ id }) => (id === typeKey<Date>().id ? () => new Date(7) : undefined));
    assert.equal(inject<Date>().getTime(), 7);
  }));

it("reports a cycle with its path", () =>
  isolate(() => {
    @injectable
    class Hen {
      constructor(readonly egg: Egg) {}
    }
    @injectable
    class Egg {
      constructor(readonly hen: Hen) {}
    }
    assert.throws(() => inject<Hen>(), { code: "cycle", path: ["Hen", "Egg", "Hen"] });
  }));
