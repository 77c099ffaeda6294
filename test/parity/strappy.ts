import assert from "node:assert/strict";
import { it } from "node:test";
import { addResolver, construct, createContainer, inject, injectable, injectableValue, invoke } from "typewire";
import { isolate } from "typewire/testing";

interface Store {
  read(): string;
}
interface Theme {
  readonly colour: string;
}

@injectable
class MemoryStore implements Store {
  read(): string {
    return "stored";
  }
}

export class Repository {
  constructor(readonly store: Store) {}
}
export class Service {
  constructor(readonly repository: Repository) {}
}

it("resolves a class, a function or a static method recursively", () => {
  const read = (service: Service): string => service.repository.store.read();
  class Factory {
    static make(repository: Repository): Service {
      return new Service(repository);
    }
  }
  assert.equal(read(construct(Service)), "stored");
  assert.equal(invoke(read), "stored");
  assert.equal(read(invoke(Factory.make)), "stored");
});

it("lets a child container see later changes to its parent", () =>
  isolate(() => {
    const child = createContainer();
    const colour = (): string | undefined => inject<Theme>({ optional: true })?.colour;
    assert.equal(child.run(colour), undefined);
    injectableValue<Theme>({ colour: "red" });
    assert.equal(child.run(colour), "red");
    child.run(() => injectableValue<Theme>({ colour: "blue" }));
    assert.deepEqual([child.run(colour), colour()], ["blue", "red"]);
  }));

it("provides under a protocol, also an object that does not declare it", () => {
  assert.ok(inject<Store>() instanceof MemoryStore);
  createContainer().run(() => {
    injectableValue<Store>({ read: () => "literal" });
    assert.equal(construct(Repository).store.read(), "literal");
  });
});

it("tries custom strategies in order, after the registrations", () =>
  isolate(() => {
    const remove = addResolver(({ qualifier }) => (qualifier === "red" ? () => ({ colour: "first" }) : undefined));
    addResolver(({ qualifier }) => () => ({ colour: `any ${qualifier}` }));
    assert.deepEqual([inject<Theme>("red").colour, inject<Theme>("blue").colour], ["first", "any blue"]);
    assert.ok(inject<Store>() instanceof MemoryStore);
    remove();
    assert.equal(inject<Theme>("red").colour, "any red");
  }));
