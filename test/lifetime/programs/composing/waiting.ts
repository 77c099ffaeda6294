import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import {
  construct,
  disposeContainer,
  inject,
  injectable,
  injectableFactory,
  injectAsync,
  startContainer,
  withScope,
} from "typewire";
import { failure, gate, logged, test, turn } from "../case.js";

interface Broker {
  name: string;
}
class Consumer {
  constructor(readonly broker: Broker) {}
}
const consume = async () => (await injectAsync<Consumer>()).broker.name;

test("a promise from a factory typed any is awaited, once, and its value is disposed", async () => {
  let [calls, closed] = [0, 0];
  const driver: any = { connect: async () => (calls++, { name: "broker", [Symbol.dispose]: () => closed++ }) };
  injectableFactory<Broker>(() => driver.connect(), { singleton: true });
  injectable(Consumer);
  for (const _ of [1, 2]) assert.throws(() => inject<Consumer>(), failure("async", ["Consumer", "Broker"]));
  assert.deepEqual([await consume(), inject<Consumer>().broker.name], ["broker", "broker"]);
  await disposeContainer();
  assert.deepEqual([calls, closed], [1, 1]);
});

test("startContainer builds such a factory before the singleton whose field asks for it", async () => {
  @injectable({ singleton: true })
  class Early {
    broker = inject<Broker>();
  }
  injectableFactory<Broker>((): any => turn().then(() => ({ name: "broker" })), { singleton: true });
  await startContainer();
  assert.equal(inject<Early>().broker.name, "broker");
});

test("an instance that only looks like a promise is injected as it is", () => {
  class Query {
    then() {}
    catch() {}
  }
  injectableFactory(() => new Date());
  injectable(Query);
  for (const query of [inject<Query>(), construct(Query)]) assert.ok(query instanceof Query);
});

test("a scoped one that rejects is tried again", async () => {
  let calls = 0;
  injectableFactory<Broker>((): any => (calls++ ? Promise.resolve({ name: "up" }) : Promise.reject("down")), {
    scoped: true,
  });
  injectable(Consumer);
  await withScope(async () => {
    await assert.rejects(consume(), /down/);
    assert.equal(await consume(), "up");
  });
});

test("a request that an async factory starts and does not wait for is served when the factory is done", async () => {
  const served: Promise<string>[] = [];
  const connect = async (): Promise<Broker> => {
    served.push(consume());
    setTimeout(() => served.push(consume()));
    await turn();
    served.push(consume());
    await sleep(30);
    return { name: "broker" };
  };
  injectableFactory(connect, { singleton: true });
  injectable(Consumer, { singleton: true });
  await injectAsync<Broker>();
  assert.deepEqual(await Promise.all(served), ["broker", "broker", "broker"]);
});

test("nor is it a cycle for another factory, which does wait", async () => {
  interface Audit extends Broker {}
  const asked = gate();
  let served!: Promise<Audit>;
  const connect = async (): Promise<Broker> => (
    (served = injectAsync<Audit>("audit")),
    await asked.opened.then(() => sleep(5)),
    { name: "b" }
  );
  injectableFactory(connect, { singleton: true, qualifier: "broker" });
  injectableFactory(async (): Promise<Audit> => (await turn(), asked.open(), injectAsync<Broker>("broker")), {
    singleton: true,
    qualifier: "audit",
  });
  await injectAsync<Broker>("broker");
  assert.equal((await served).name, "b");
});

test("a real cycle after an await is reported, however the factory waits, while the process has other work", async () => {
  const ways: (() => Promise<unknown>)[] = [
    async () => void (await consume()),
    consume,
    () => Promise.all([turn(), consume()]),
    () => injectAsync<Consumer>().then(String),
    async () => {
      const early = consume();
      await sleep(15);
      await early;
    },
  ];
  let way = ways[0];
  injectableFactory(async (): Promise<Broker> => (await turn(), await way(), { name: "" }), { singleton: true });
  injectable(Consumer);
  const busy = setTimeout(() => assert.fail("no cycle was reported"), 9000);
  for (way of ways) await assert.rejects(injectAsync<Broker>(), failure("cycle", ["Broker", "Consumer", "Broker"]));
  clearTimeout(busy);
});

test("a cycle is reported whatever formats the program's stack traces", async () => {
  const { prepareStackTrace } = Error;
  Error.prepareStackTrace = () => "hidden";
  injectableFactory(async (): Promise<Broker> => (await turn(), { name: await consume() }), { singleton: true });
  injectable(Consumer);
  const busy = setTimeout(() => assert.fail("no cycle was reported"), 9000);
  await assert.rejects(injectAsync<Broker>(), failure("cycle", ["Broker", "Consumer", "Broker"]));
  clearTimeout(busy);
  assert.equal(new Error().stack, "hidden");
  Error.prepareStackTrace = prepareStackTrace;
});

test("a request that a slow factory does not wait for is reported once, and still served", async () => {
  const connected = gate();
  let served!: Promise<string>;
  const connect = async (): Promise<Broker> => ((served = consume()), await connected.opened, { name: "slow" });
  injectableFactory(connect, { singleton: true });
  injectable(Consumer);
  // Each timer fires in the next turn, so that half a minute passes at once.
  const { setTimeout: real } = globalThis;
  let passed = 0;
  const hurried = (run: () => void, delay: number) => ((passed += delay), setImmediate(run).ref());
  Object.assign(globalThis, { setTimeout: hurried });
  const lines = await logged(async () => {
    const broker = injectAsync<Broker>();
    for (let turns = 0; passed < 30_000 && turns < 1000; turns++) await turn();
    Object.assign(globalThis, { setTimeout: real });
    connected.open();
    await broker;
  });
  assert.equal(await served, "slow");
  assert.equal(lines.length, 1);
  assert.match(lines[0], /still waiting[^]*Chain: connect -> Consumer -> connect/);
});
