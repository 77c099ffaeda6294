import assert from "node:assert/strict";
import {
  construct,
  inject,
  injectable,
  injectableFactory,
  injectableValue,
  injectAsync,
  InjectionError,
  injectMultiple,
  invoke,
  listInjectables,
  observe,
  withScope,
} from "typewire";
import { isolate, resetSingletons } from "typewire/testing";
import { failure, logged, test, turn } from "./case.js";

export interface Store {
  name: string;
}
export class Engine {
  constructor(readonly store: Store) {}
}
export class Car {
  constructor(
    readonly engine: Engine,
    readonly wheels = 4,
  ) {}
}
export class Loop {
  constructor(readonly next: Loop) {}
}
const store = () => inject<Store>().name;
const stores = () => injectMultiple<Store>().map(({ name }) => name);

test("when runs once, at the first lookup, and again after a reset or inside isolate", () => {
  let kind = "csv";
  let runs = 0;
  injectableValue<Store>({ name: "csv" }, { when: () => (runs++, kind === "csv") });
  injectableValue<Store>({ name: "sql" }, { when: () => kind === "sql" });
  assert.equal(runs, 0);
  assert.equal(store(), "csv");
  kind = "sql";
  injectable(Engine);
  assert.deepEqual([store(), runs], ["csv", 1]);
  assert.deepEqual([isolate(store), store()], ["sql", "csv"]);
  resetSingletons();
  assert.equal(store(), "sql");
});

test("when may inject, even its own type, and a false one is named in not-found", () => {
  injectableValue(false, { qualifier: "beta" });
  injectableValue<Store>({ name: "beta" }, { when: () => inject<boolean>("beta") });
  assert.throws(store, failure("not-found", ["Store"], /`when` is false/));
  injectableValue<Store>({ name: "only" }, { when: () => !inject<Store>({ optional: true }) });
  assert.deepEqual([store(), store()], ["only", "only"]);
});

test("an error of when reaches the caller, and is not remembered", () => {
  let broken = true;
  injectableValue<Store>({ name: "csv" }, { when: () => (broken ? assert.fail("no setting") : true) });
  assert.throws(store, /no setting/);
  broken = false;
  assert.equal(store(), "csv");
});

test("a fallback serves only while nothing else matches", () => {
  injectableValue<Store>({ name: "memory" }, { fallback: true, primary: true });
  injectableValue<Store>({ name: "off" }, { when: () => false });
  assert.deepEqual([store(), stores()], ["memory", ["memory"]]);
  injectableValue<Store>({ name: "disk" });
  assert.deepEqual([store(), stores()], ["disk", ["disk"]]);
});

test("order sorts lists, with ties in order of registration", () => {
  for (const [name, order] of Object.entries({ c: 1, a: undefined, d: 10, first: -1, b: 0, c2: 1 })) {
    injectableValue<Store>({ name }, { order });
  }
  assert.deepEqual(stores(), ["first", "a", "b", "c", "c2", "d"]);
  assert.deepEqual(stores(), ["first", "a", "b", "c", "c2", "d"]);
});

test("listInjectables gives names and meta, filters, and builds nothing", () => {
  let built = 0;
  @injectable({ singleton: true, group: "local", order: 1, meta: { path: "/disk" } })
  class Disk implements Store {
    name = `disk ${++built}`;
  }
  @injectable({ meta: { path: "/cloud" } })
  class Cloud implements Store {
    name = `cloud ${++built}`;
  }
  injectable(Engine);
  const listed = listInjectables<Store>().map(({ name, options }) => `${name} ${options.meta?.path}`);
  assert.deepEqual(listed, ["Cloud /cloud", "Disk /disk"]);
  assert.equal(listInjectables().length, 3);
  assert.deepEqual(listInjectables<Car>(), []);
  assert.equal(built, 0);
  assert.equal(listInjectables<Store>({ group: "local" })[0].get(), inject<Disk>());
});

test("construct builds unregistered classes, recursively, and prefers what is registered", () => {
  assert.throws(() => construct(Car), failure("not-found", ["Car", "Engine", "Store"]));
  injectableValue<Store>({ name: "disk" });
  const car = () => construct(Car);
  assert.deepEqual(car(), new Car(new Engine({ name: "disk" }), 4));
  assert.notEqual(car().engine, car().engine);
  assert.throws(() => inject<Engine>(), failure("not-found"));
  injectable(Engine, { singleton: true });
  assert.equal(car().engine, inject<Engine>());
  assert.throws(() => construct(Loop), failure("cycle"));
});

test("invoke wires a function, whose result is the caller's", async () => {
  injectableValue<Store>({ name: "disk" });
  assert.equal(await invoke(async (car: Car, all: Store[]) => `${car.engine.store.name} ${all.length}`), "disk 1");
  const result = { [Symbol.dispose]: () => assert.fail("disposed") };
  const returned = withScope(() => invoke((_store: Store) => result));
  assert.equal(returned, result);
});

test("observe hears of each build and disposal until it is stopped", async () => {
  injectableFactory<Store>(async () => (await turn(), { name: "disk" }), { singleton: true });
  injectable(Engine);
  injectable(Car, { scoped: true, dispose: turn });
  await injectAsync<Store>();
  const engine = () => inject<Engine>();
  assert.notEqual(engine(), engine());

  const events: string[] = [];
  const stop = observe(({ kind, name, milliseconds }) => events.push(`${kind} ${name} ${milliseconds >= 0}`));
  engine();
  engine();
  resetSingletons();
  await withScope(() => injectAsync<Car>());
  stop();
  stop();
  engine();
  const expected = ["built Engine", "built Engine", "built Store", "built Engine", "built Car", "disposed Car"];
  assert.deepEqual(
    events,
    expected.map((event) => `${event} true`),
  );
});

test("an observer that throws is logged and fails no request", async () => {
  injectableFactory<Store>(() => ({ name: "disk" }));
  const stop = observe(() => assert.fail("broken"));
  const lines = await logged(() => assert.equal(store(), "disk"));
  stop();
  assert.match(lines.join("\n"), /^typewire: an observer failed: .*broken$/);
});

test("instanceof InjectionError goes by class, not by name", () => {
  class Special extends InjectionError {}
  assert.ok(!(Object.assign(new Error(), { name: "InjectionError" }) instanceof InjectionError));
  assert.ok(new Special("invalid", "") instanceof InjectionError);
  assert.ok(!(new InjectionError("invalid", "") instanceof Special));
});
