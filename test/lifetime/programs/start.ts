import assert from "node:assert/strict";
import { disposeContainer, inject, injectable, injectableFactory, injectAsync, startContainer } from "typewire";
import { isolate } from "typewire/testing";
import { failure, gate, test, turn } from "./case.js";

class Db {}
class Cache {}
class Queue {
  constructor(readonly db?: Db) {}
}

test("it builds every singleton, concurrently, and nothing else", async () => {
  const built: string[] = [];
  const [db, cache] = [gate(), gate()];
  injectableFactory(async () => (db.open(), await cache.opened, built.push("db"), new Db()), { singleton: true });
  injectableFactory(async () => (cache.open(), await db.opened, built.push("cache"), new Cache()), { singleton: true });
  injectableFactory((db: Db) => (built.push("queue"), new Queue(db)), { singleton: true });
  injectableFactory(() => built.push("transient"), { qualifier: "transient" });
  injectableFactory(() => built.push("scoped"), { qualifier: "scoped", scoped: true });
  await Promise.all([startContainer(), startContainer()]);
  assert.equal(inject<Queue>().db, inject<Db>());
  assert.deepEqual(built.sort(), ["cache", "db", "queue"]);
});

test("it skips what when or a regular injectable rules out", async () => {
  injectableFactory<Db>(async () => assert.fail("when is false"), { singleton: true, when: () => false });
  injectableFactory<Cache>(async () => assert.fail("a fallback"), { singleton: true, fallback: true });
  injectable(Cache, { singleton: true });
  await startContainer();
  assert.ok(inject<Cache>() instanceof Cache);
});

test("a singleton may take an async one with a plain inject, whatever the order of registration", async () => {
  let constructed = 0;
  @injectable({ singleton: true })
  class Repo {
    serial = ++constructed;
    db = inject<Db>();
  }
  injectableFactory<Queue>(async () => new Queue(inject<Db>()), { singleton: true });
  injectableFactory(async () => new Cache(), { singleton: true, when: () => inject<Db>() instanceof Db });
  injectableFactory(async () => (await turn(), new Db()), { singleton: true });
  await startContainer();
  assert.deepEqual([inject<Repo>().db === inject<Db>(), inject<Queue>().db === inject<Db>()], [true, true]);
  assert.ok(inject<Cache>() instanceof Cache);
  assert.equal(constructed, 1);
});

test("a plain inject of an async transient still fails it", async () => {
  injectableFactory(async () => new Db());
  injectableFactory<Queue>(() => new Queue(inject<Db>()), { singleton: true });
  await assert.rejects(startContainer(), failure("async", ["Queue", "Db"]));
});

test("when it fails it disposes what it built, leaves the rest, and can be run again", async () => {
  const closed: string[] = [];
  const refused = new Error("refused");
  let fails = true;
  injectableFactory(async () => new Cache(), { singleton: true, dispose: () => closed.push("cache") });
  injectableFactory(async () => (await turn(), new Db()), { singleton: true, dispose: () => closed.push("db") });
  injectableFactory<Queue>(async (db: Db) => (fails ? Promise.reject(refused) : new Queue(db)), { singleton: true });
  const cache = await injectAsync<Cache>();

  await assert.rejects(startContainer(), (error) => error === refused);
  assert.deepEqual(closed, ["db"]);
  assert.throws(() => inject<Db>(), failure("async"));
  assert.equal(inject<Cache>(), cache);

  fails = false;
  await startContainer();
  await disposeContainer();
  assert.deepEqual(closed, ["db", "db", "cache"]);
  await assert.rejects(startContainer(), failure("disposed"));
});

test("inside isolate it builds and disposes instances of its own", async () => {
  let closed = 0;
  injectableFactory(async () => new Db(), { singleton: true, dispose: () => closed++ });
  await startContainer();
  const inner = await isolate(async () => (await startContainer(), inject<Db>()));
  assert.notEqual(inner, inject<Db>());
  assert.equal(closed, 1);
});
