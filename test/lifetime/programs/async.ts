import assert from "node:assert/strict";
import {
  createScope,
  inject,
  injectable,
  injectableFactory,
  injectableValue,
  injectAsync,
  injectMultipleAsync,
  withScope,
} from "typewire";
import { failure, gate, test, turn } from "./case.js";

class Db {
  constructor(readonly serial = 0) {}
}
class Queue {
  constructor(readonly db?: unknown) {}
}
class Repo {
  constructor(readonly db: Db) {}
}

test("ten concurrent requests build an async singleton once", async () => {
  let built = 0;
  injectableFactory(async () => (await turn(), new Db(++built)), { singleton: true });
  injectable(Repo);
  const direct = Array.from({ length: 5 }, () => injectAsync<Db>());
  const indirect = Array.from({ length: 5 }, () => withScope(async () => (await injectAsync<Repo>()).db));
  assert.equal(new Set(await Promise.all([...direct, ...indirect])).size, 1);
  assert.equal(built, 1);
});

test("a rejected build fails all who wait, with its own error, and is retried", async () => {
  const refused = new Error("refused");
  let attempts = 0;
  const connect = async () => {
    await turn();
    if (++attempts === 1) throw refused;
    return new Db(attempts);
  };
  injectableFactory(connect, { singleton: true });
  injectable(Repo, { singleton: true });
  const waiting = [injectAsync<Db>(), injectAsync<Repo>(), injectAsync<Db>({ optional: true })];
  await Promise.all(waiting.map((request) => assert.rejects(request, (error) => error === refused)));
  assert.equal((await injectAsync<Repo>()).db.serial, 2);
  assert.equal(attempts, 2);
});

test("an async cycle entered from both ends at once rejects with its path", async () => {
  class Ping {}
  class Pong {}
  injectableFactory<Ping>(async () => (await turn(), await injectAsync<Pong>(), new Ping()), { singleton: true });
  injectableFactory<Pong>(async () => (await turn(), await injectAsync<Ping>(), new Pong()), { singleton: true });
  const cycle = failure("cycle", ["Pong", "Ping", "Pong"], /Chain: Pong -> Ping -> Pong/);
  await Promise.all([assert.rejects(injectAsync<Ping>(), cycle), assert.rejects(injectAsync<Pong>(), cycle)]);
});

test("so does one through parameters, beside an async dependency", async () => {
  class Tick {}
  class Tock {}
  injectableFactory(async () => (await turn(), new Db()), { singleton: true });
  injectableFactory<Tick>(async (_db: Db, _tock: Tock) => new Tick(), { singleton: true });
  injectableFactory<Tock>(async (_db: Db, _tick: Tick) => new Tock(), { singleton: true });
  const cycle = failure("cycle", ["Tick", "Tock", "Tick"]);
  await Promise.all([assert.rejects(injectAsync<Tick>(), cycle), assert.rejects(injectAsync<Tock>(), cycle)]);
});

test("so does a cycle of transients", async () => {
  injectableFactory<Db>(async () => (await turn(), await injectAsync<Queue>(), new Db()));
  injectableFactory<Queue>(async (db: Db) => new Queue(db));
  await assert.rejects(injectAsync<Db>(), failure("cycle", ["Db", "Queue", "Db"]));
});

test("a diamond is no cycle", async () => {
  injectableFactory(async () => (await turn(), new Db()), { singleton: true });
  injectableFactory<Queue>(async () => (await turn(), new Queue(await injectAsync<Db>())), { singleton: true });
  @injectable
  class App {
    constructor(
      readonly queue: Queue,
      readonly db: Db,
    ) {}
  }
  const app = await injectAsync<App>();
  assert.equal(app.queue.db, app.db);
});

test("independent branches are built concurrently", async () => {
  const [db, queue] = [gate(), gate()];
  // Each waits until the other has started.
  injectableFactory(async () => (db.open(), await queue.opened, new Db()));
  injectableFactory(async () => (queue.open(), await db.opened, new Queue()));
  injectable(Repo);
  @injectable
  class App {
    constructor(
      readonly repo: Repo,
      readonly queues: Queue[],
    ) {}
  }
  const app = await injectAsync<App>();
  assert.ok(app.repo.db instanceof Db && app.queues[0] instanceof Queue);
});

test("a request fails only once its other branches have settled", async () => {
  let built = false;
  injectableFactory(async () => (await turn(), (built = true), new Db()));
  @injectable
  class App {
    constructor(_db: Db, _queue: Queue) {}
  }
  await assert.rejects(injectAsync<App>(), failure("not-found", ["App", "Queue"]));
  assert.ok(built);
});

test("sync inject of an async injectable is async until it is built", async () => {
  let calls = 0;
  injectableFactory(async () => new Db(++calls), { singleton: true });
  injectable(Repo);
  assert.throws(() => inject<Repo>(), failure("async", ["Repo", "Db"], /injectAsync\(\), or await startContainer/));
  assert.equal(calls, 0);
  const building = injectAsync<Db>();
  assert.throws(() => inject<Db>(), failure("async"));
  assert.equal(await building, inject<Repo>().db);
});

test("a list mixes sync and async members and keeps its order", async () => {
  injectableFactory(async () => (await turn(), new Db(1)));
  injectableValue(new Db(2));
  injectableFactory(async () => new Db(0), { order: -1 });
  const serials = (await injectMultipleAsync<Db>()).map((db) => db.serial);
  assert.deepEqual(serials, [0, 1, 2]);
  assert.deepEqual(await injectMultipleAsync<Queue>({ optional: true }), []);
  assert.equal(await injectAsync<Queue>({ optional: true }), undefined);
  await assert.rejects(injectMultipleAsync<Queue>(), failure("not-found"));
});

test("a dependency that has a then method is passed on, not awaited", async () => {
  @injectable
  class Query {
    constructor(readonly db: Db) {}
    then(): never {
      throw new Error("awaited");
    }
  }
  @injectable
  class Report {
    constructor(readonly query: Query) {}
  }
  injectableFactory(async () => new Db());
  assert.ok((await injectAsync<Report>()).query instanceof Query);
});

test("an async scoped injectable is built once per scope", async () => {
  let built = 0;
  injectableFactory(async () => (await turn(), new Db(++built)), { scoped: true });
  const serials = () =>
    withScope(async () => [...(await Promise.all([injectAsync<Db>(), injectAsync<Db>()])), inject<Db>()]);
  const all = (await Promise.all([serials(), serials()])).flat().map((db) => db.serial);
  assert.deepEqual(all, [1, 1, 1, 2, 2, 2]);
  await assert.rejects(injectAsync<Db>(), failure("no-scope"));
});

test("an async singleton that asks for something scoped after an await is captive", async () => {
  injectableFactory(() => new Db(), { scoped: true });
  injectableFactory<Queue>(async () => (await turn(), new Queue(inject<Db>())), { singleton: true });
  await withScope(() => assert.rejects(injectAsync<Queue>(), failure("captive", ["Queue", "Db"])));
});

test("an instance that arrives after its scope has ended is disposed", async () => {
  const [started, connected] = [gate(), gate()];
  let closed = 0;
  injectableFactory(async () => (started.open(), await connected.opened, new Db()), {
    scoped: true,
    dispose: () => closed++,
  });
  const scope = createScope();
  const request = scope.run(() => injectAsync<Db>());
  await started.opened;
  await scope.dispose();
  connected.open();
  await assert.rejects(request, failure("disposed"));
  assert.equal(closed, 1);
});
