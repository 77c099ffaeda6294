import assert from "node:assert/strict";
import { createServer } from "node:http";
import express from "express";
import type { Request } from "express";
import {
  createScope,
  disposeContainer,
  inject,
  injectable,
  injectableFactory,
  injectableResource,
  injectAsync,
  startContainer,
  typeName,
  withScope,
} from "typewire";
import type { Autowired, TypeKey } from "typewire";
import { expressScope } from "typewire/http";
import { override } from "typewire/testing";
import { failure, gate, logged, test, turn } from "../case.js";

const log: string[] = [];
const taken = () => log.splice(0).join(", ");

interface Tx {
  name: string;
}

function* transaction(): Generator<Tx, void, undefined> {
  try {
    yield { name: "tx", [Symbol.dispose]: () => log.push("own method") } as Tx;
    log.push("commit");
  } catch (error) {
    log.push(`rollback: ${(error as Error).message}`);
  }
}

test("a resource's rest runs at disposal, with the body's error, which the caller still sees", async () => {
  injectableResource(transaction, { scoped: true });
  for (const _ of [1, 2, 3]) withScope(() => assert.equal(inject<Tx>(), inject<Tx>()));
  assert.throws(() => withScope(() => (inject<Tx>(), assert.fail("sync"))), { message: "sync" });
  await assert.rejects(
    withScope(async () => (inject<Tx>(), assert.fail("async"))),
    { message: "async" },
  );
  await assert.rejects(async () => {
    await using scope = createScope();
    await scope.run(async () => (inject<Tx>(), assert.fail("run")));
  }, /run/);
  assert.equal(taken(), "commit, commit, commit, rollback: sync, rollback: async, rollback: run");
});

test("an async resource is awaited both ways, ends before what it needs, and may pass the error on", async () => {
  injectableResource(
    async function* () {
      yield 5432;
      log.push("port closed");
    },
    { singleton: true, qualifier: "port" },
  );
  injectableResource(
    async function* (port: Autowired<number, { qualifier: "port" }>): AsyncGenerator<Tx, void, undefined> {
      try {
        yield { name: `tx ${port}` };
      } finally {
        await turn();
        log.push("released");
      }
    },
    { scoped: true },
  );
  const error = new Error("body");
  const body = async () => (log.push((await injectAsync<Tx>()).name), Promise.reject(error));
  await assert.rejects(withScope(body), (thrown) => thrown === error);
  await disposeContainer();
  assert.equal(taken(), "tx 5432, released, port closed");
});

test("a resource works lazily, generically, behind a wrapper and under an override", async () => {
  interface Table<T> {
    name: string;
    row?: T;
  }
  injectableResource(
    function* <T>(key: TypeKey<T>, tx: Tx): Generator<Table<T>, void, undefined> {
      yield { name: `${typeName(key)} in ${tx.name}` };
      log.push(`${typeName(key)} closed`);
    },
    { scoped: true },
  );
  injectableResource(transaction, { scoped: true });
  injectableFactory((inner: Tx): Tx => ({ name: `logged ${inner.name}` }), {
    wraps: true,
    dispose: () => log.push("unwrapped"),
  });
  withScope(() => inject<Tx>({ lazy: true }));
  withScope(() => log.push(inject<Table<Date>>({ lazy: true }).name));
  assert.equal(taken(), "Date in logged tx, Date closed, unwrapped, commit");
  using _ = override<Tx>({ name: "fake" });
  withScope(() => log.push(inject<Table<URL>>().name));
  assert.equal(taken(), "URL in fake, URL closed");
});

test("a transient resource outside any scope is the container's, and its dispose option runs first", async () => {
  injectableResource(transaction, { dispose: () => log.push("option") });
  void [inject<Tx>(), inject<Tx>()];
  await disposeContainer();
  assert.equal(taken(), "option, commit, option, commit");
});

test("a resource that yields never or twice, or fails afterwards, says so", () => {
  const resource = (yields: number) =>
    function* (): Generator<Tx, void, undefined> {
      for (let count = 0; count < yields; count++) yield { name: "" };
      if (yields === 1) throw new Error("commit failed");
    };
  for (const yields of [0, 1, 2]) injectableResource(resource(yields), { qualifier: String(yields) });
  const use = (qualifier: string) => () => withScope(() => inject<Tx>(qualifier));
  assert.throws(use("0"), failure("invalid", undefined, /ended without a yield/));
  assert.throws(use("1"), /Disposal failed:\n {2}commit failed/);
  assert.throws(use("2"), /yields twice/);
});

test("a resource whose scope is cut short, or is over before it is ready, is rolled back", async () => {
  const { opened, open } = gate();
  injectableResource(transaction, { scoped: true, qualifier: "now" });
  injectableResource(
    async function* () {
      await opened;
      yield* transaction();
    },
    { scoped: true, qualifier: "late" },
  );
  const [late] = await withScope(async () => [injectAsync<Tx>("late"), await turn()] as const);
  open();
  await assert.rejects(late, failure("disposed"));
  assert.match(await turn().then(taken), /^rollback: .* came after its scope/);
  const lines = await logged(() => withScope(() => (inject<Tx>("now"), disposeContainer())));
  assert.equal(taken(), "rollback: The container was disposed while the scope was open.");
  assert.match(lines.join(), /^typewire: resource .* was ended before the work of its scope/);
});

test("a request's resource sees a failure where the framework answers with an error", async () => {
  injectableResource(transaction, { scoped: true });
  const app = express().set("env", "test").use(expressScope<Request>());
  app.get("/:ok", (request, response) => (inject<Tx>(), assert.equal(request.params.ok, "yes"), void response.end()));
  const server = createServer(app).listen(0, "127.0.0.1");
  await new Promise((resolve) => server.once("listening", resolve));
  const { port } = server.address() as { port: number };
  for (const path of ["yes", "no"]) await (await fetch(`http://127.0.0.1:${port}/${path}`)).text();
  while (log.length < 2) await turn();
  server.close().closeAllConnections();
  assert.equal(taken(), "commit, rollback: The request was answered with status 500.");
});

test("init runs once for each instance, before anyone gets it, on every path", () => {
  class Cache {
    inits = 0;
  }
  interface Made extends Cache {}
  const init = (cache: Cache) => cache.inits++;
  injectable(Cache, { init, qualifier: "transient" });
  injectable(Cache, { init, qualifier: "singleton", singleton: true });
  injectable(Cache, { init, qualifier: "scoped", scoped: true });
  injectableFactory((): Made => new Cache(), { init, qualifier: "factory" });
  const all = () => [
    inject<Cache>("transient"),
    inject<Cache>("singleton"),
    inject<Cache>("scoped"),
    inject<Made>("factory"),
    inject<Cache>({ qualifier: "transient", lazy: true }),
  ];
  for (const _ of [1, 2, 3]) assert.equal(withScope(() => all().map(({ inits }) => inits)).join(), "1,1,1,1,1");
});

test("an async init makes its injectable async, whether the types show it or not", async () => {
  class Cache {
    warm = false;
  }
  const warm = (cache: Cache) => turn().then(() => (cache.warm = true));
  injectable(Cache, { singleton: true, qualifier: "typed", init: warm });
  injectable(Cache, { singleton: true, qualifier: "untyped", init: warm as (cache: Cache) => void });
  injectableFactory(async () => new Cache(), { singleton: true, qualifier: "factory", init: warm });
  const names = ["typed", "untyped", "factory"];
  for (const name of names) assert.throws(() => inject<Cache>(name), failure("async"));
  await startContainer();
  for (const name of names) assert.ok(inject<Cache>(name).warm, name);
});

test("an instance whose init fails is not kept but is disposed, before what its init asked for", async () => {
  let tries = 0;
  class Cache {}
  injectableResource(transaction, { scoped: true });
  const init = () => (inject<Tx>(), assert.ok(tries++, "cold"));
  injectable(Cache, { scoped: true, init, dispose: () => log.push("cache") });
  withScope(() => (assert.throws(() => inject<Cache>(), /cold/), inject<Cache>()));
  assert.equal(taken(), "cache, cache, commit");
});

test("init runs for each closed generic and for a wrapper", () => {
  @injectable({ singleton: true, init: (box: Box<unknown>) => log.push(box.name) })
  class Box<T> {
    readonly name: string;
    constructor(key: TypeKey<T>) {
      this.name = typeName(key);
    }
  }
  injectableFactory((): Tx => ({ name: "bare" }), { init: (tx) => log.push(tx.name) });
  injectableFactory((inner: Tx): Tx => ({ name: `around ${inner.name}` }), {
    wraps: true,
    init: (tx) => log.push(tx.name),
  });
  void [inject<Box<Date>>(), inject<Box<URL>>(), inject<Box<Date>>(), inject<Tx>()];
  assert.equal(taken(), "Date, URL, bare, around bare");
});

test("join runs in the open scope, and opens one where there is none or it has ended", async () => {
  injectableResource(transaction, { scoped: true });
  const save = () => withScope(async () => (await turn(), inject<Tx>()), { join: true });
  let later!: Promise<Tx>;
  const first = await withScope(async () => {
    assert.equal(await save(), await save());
    assert.equal(taken(), "");
    later = turn().then(save);
    return inject<Tx>();
  });
  assert.equal(new Set([first, await later, await save()]).size, 3);
  assert.equal(taken(), "commit, commit, commit");
});
