import assert from "node:assert/strict";
import { createContainer, inject, injectable, injectableFactory, injectableValue, injectAsync } from "typewire";
import { startContainer, withScope } from "typewire";
import type { Given, Keyed, Provider, TypeKey } from "typewire";
import { typeKey, typeName } from "typewire";
import { isolate, override } from "typewire/testing";
import { failure, test, turn } from "./case.js";
import { always } from "./warm.js";

interface Store {
  where: string;
}
interface Job {
  text: string;
}
class Upload implements Job {
  text: string;
  constructor(name: Given<string>, store: Store, size?: Given<number>) {
    this.text = `${name} ${store.where} ${size}`;
  }
}
const uploads = () => inject<Provider<Job, [name: string, size?: number]>>();

test("the arguments fill the given parameters in order, and the rest are wired", () => {
  injectableValue<Store>({ where: "disk" });
  injectable(Upload);
  always(() => [uploads()("a", 1).text, uploads()("b").text], ["a disk 1", "b disk undefined"]);
  assert.equal(inject(typeKey<Provider<Job, [string]>>())("c").text, "c disk undefined");
  assert.equal(inject(typeKey<Provider<Job, [string]>[]>())[0]("d").text, "d disk undefined");
  const message = /Upload takes name from its caller. Ask for Provider<Upload, /;
  assert.throws(() => inject<Job>(), failure("invalid", ["Upload", "name"], message));
});

test("the arguments reach no dependency, and no later request", () => {
  class Batch {
    constructor(
      readonly name: Given<string>,
      readonly upload: Upload,
    ) {}
  }
  injectableValue<Store>({ where: "disk" });
  injectable(Upload);
  injectable(Batch);
  always(() => uploads()("a").text, "a disk undefined");
  assert.throws(() => inject<Provider<Batch, [string]>>()("b"), failure("invalid", ["Batch", "Upload", "name"]));
});

class Tree {
  size: number;
  constructor(grow: Provider<Tree, [number]>, depth: Given<number>) {
    this.size = depth ? grow(depth - 1).size + grow(depth - 1).size + 1 : 1;
  }
}

test("an injectable may ask for more of its kind with other arguments, but not for ever", () => {
  injectable(Tree);
  const grow = inject<Provider<Tree, [number]>>();
  always(() => grow(3).size, 15);
  assert.throws(() => grow(-1));
  assert.equal(grow(1).size, 3);
});

test("the arguments pass through wrappers, to a generic too", () => {
  injectableValue<Store>({ where: "disk" });
  injectable(Upload);
  injectableFactory((inner: Job): Job => ({ text: `[${inner.text}]` }), { wraps: true });
  always(() => uploads()("a", 2).text, "[a disk 2]");
  class Box<T> {
    text: string;
    constructor(key: TypeKey<T>, value: Given<T>) {
      this.text = `${typeName(key)} ${value}`;
    }
  }
  injectable(Box);
  always(() => inject<Provider<Box<number>, [number]>>()(7).text, "number 7");
});

test("a lazy provider keeps each call's arguments until first use", () => {
  let built = 0;
  injectableFactory<Store>(() => ({ where: `disk${++built}` }));
  injectable(Upload);
  const upload = inject<Provider<Job, [string]>>({ lazy: true });
  const [first, second] = [upload("a"), upload("b")];
  assert.equal(built, 0);
  assert.deepEqual([second.text, first.text], ["b disk1 undefined", "a disk2 undefined"]);
});

test("the wired parameters follow the scope, the container and overrides, and the scope disposes the instance", () => {
  let serial = 0;
  const closed: string[] = [];
  injectableFactory<Store>(() => ({ where: `scope${++serial}` }), { scoped: true });
  injectable(Upload, { dispose: (upload) => closed.push(upload.text) });
  const upload = uploads();
  for (const name of "abc") withScope(() => upload(name, 0));
  assert.deepEqual(closed, ["a scope1 0", "b scope2 0", "c scope3 0"]);
  isolate(() => {
    override<Store>({ where: "fake" });
    assert.equal(upload("d", 0).text, "d fake 0");
  });
  createContainer().run(() => {
    injectableValue<Store>({ where: "child" });
    assert.equal(upload("e", 0).text, "e child 0");
  });
});

test("an async dependency must be built first", async () => {
  injectableFactory<Store>(async () => (await turn(), { where: "cloud" }), { singleton: true });
  injectable(Upload);
  assert.throws(() => uploads()("a"), failure("async"));
  await startContainer();
  assert.equal(uploads()("a").text, "a cloud undefined");
});

class Flow {
  constructor(
    readonly steps: Provider<Job, [string]>[],
    readonly byName: Keyed<Provider<Job, [string]>>,
  ) {}
}

test("there is a provider for each match, in a list or by qualifier, and each builds only when called", async () => {
  let built = 0;
  injectableValue<Store>({ where: "disk" });
  injectable(Upload, { qualifier: "upload", order: 1 });
  injectableFactory<Job>(() => ({ text: `noop${++built}` }), { singleton: true });
  injectable(Flow);
  await injectAsync<Flow>();
  assert.equal(built, 0);
  always(() => inject<Flow>().steps.map((step) => step("a").text), ["noop1", "a disk undefined"]);
  always(
    () => [...inject<Flow>().byName].map(([key, step]) => [key, step("b").text]),
    [["upload", "b disk undefined"]],
  );
  override<Upload>({ text: "fake" });
  assert.equal(inject<Flow>().steps[1]("c").text, "fake");
});

test("a singleton reaches what is scoped through a list of providers", () => {
  let serial = 0;
  class Runner {
    constructor(readonly jobs: Provider<Job>[]) {}
  }
  injectableFactory<Job>(() => ({ text: `job${++serial}` }), { scoped: true });
  injectable(Runner, { singleton: true });
  const [job] = inject<Runner>().jobs;
  assert.deepEqual(
    [1, 2, 3].map(() => withScope(() => job().text + job().text)),
    ["job1job1", "job2job2", "job3job3"],
  );
  assert.throws(job, failure("no-scope"));
});

test("a provider passes no more arguments than its type has", async () => {
  injectableValue<Store>({ where: "disk" });
  injectable(Upload, { qualifier: "upload" });
  injectable(Flow);
  const { steps, byName } = inject<Flow>();
  for (const upload of [inject<Provider<Job, [string]>>(), steps[0], byName.get("upload")!]) {
    always(() => ["a"].map(upload)[0].text, "a disk undefined");
  }
  assert.equal((await ["a"].map(inject<Provider<Promise<Job>, [string]>>())[0]).text, "a disk undefined");
});

test("a provider of a list or a map heeds the overrides and the container of each call", () => {
  let serial = 0;
  injectableFactory<Job>(() => ({ text: `job${++serial}` }), { singleton: true, qualifier: "job" });
  injectable(Flow);
  const textsOf = ({ steps, byName }: Flow) => `${steps[0]("").text} ${byName.get("job")!("").text}`;
  const flow = inject<Flow>();
  always(() => textsOf(flow), "job1 job1");
  const fake = override<Job>({ text: "fake" });
  const builtUnder = inject<Flow>();
  assert.equal(textsOf(flow), "fake fake");
  fake.restore();
  always(() => textsOf(builtUnder), "job1 job1");
  isolate(() => assert.equal(textsOf(flow), "job2 job2"));
  createContainer({ ownSingletons: true }).run(() => assert.equal(textsOf(flow), "job3 job3"));
  always(() => textsOf(flow), "job1 job1");
});

test("a composite has no provider of itself in a list, and has one in a map", () => {
  class Group implements Job {
    text: string;
    constructor(steps: Provider<Job>[], byName: Keyed<Provider<Job>>) {
      this.text = `${steps.map((step) => step().text)} of ${[...byName.keys()]}`;
    }
  }
  injectableFactory<Job>(() => ({ text: "one" }), { qualifier: "step" });
  injectable(Group, { qualifier: "group", primary: true });
  always(() => inject<Job>().text, "one of step,group");
});

test("a map, and a provider that takes arguments, can be overridden as a whole", () => {
  injectable(Upload, { qualifier: "upload" });
  injectable(Flow);
  override<Provider<Job, [string]>>((name) => ({ text: `fake ${name}` }));
  override<Keyed<Provider<Job, [string]>>>(new Map());
  assert.equal(inject<Provider<Job, [string]>>()("a").text, "fake a");
  assert.equal(inject<Flow>().byName.size, 0);
});
