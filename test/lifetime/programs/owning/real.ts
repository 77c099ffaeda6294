import assert from "node:assert/strict";
import { once } from "node:events";
import { createReadStream, createWriteStream, readFileSync } from "node:fs";
import type { ReadStream, WriteStream } from "node:fs";
import { createServer } from "node:http";
import type { Server } from "node:http";
import { createRequire } from "node:module";
import net from "node:net";
import { PassThrough, Writable } from "node:stream";
import { text } from "node:stream/consumers";
import { createGzip, gunzipSync } from "node:zlib";
import type { Gzip } from "node:zlib";
import { cleanEnv, port } from "envalid";
import { fastify } from "fastify";
import type { FastifyInstance } from "fastify";
import knex from "knex";
import sqlite from "node-sqlite3-wasm";
import {
  createContainer,
  createScope,
  disposeContainer,
  inject,
  injectable,
  injectableFactory,
  injectableResource,
  injectableValue,
  injectAsync,
  scopedValue,
  withScope,
} from "typewire";
import { isolate } from "typewire/testing";
import { logged, test } from "../case.js";

const lines = "line\n".repeat(20_000);

test("a write stream is flushed and closed, open or not yet, ended or not", async () => {
  injectableFactory((): WriteStream => createWriteStream("audit.log"), { scoped: true });
  for (const [waits, ends] of [
    [0, 0],
    [1, 0],
    [0, 1],
  ]) {
    const log = await withScope(async () => {
      const log = inject<WriteStream>();
      if (waits) await once(log, "ready");
      for (let count = 0; count < 20_000; count++) log.write("line\n");
      if (ends) log.end();
      return log;
    });
    assert.deepEqual([readFileSync("audit.log", "utf8") === lines, log.closed, log.errored], [true, true, null]);
  }
});

test("a transform is flushed into the stream that it pipes to, and one with no reader is dropped", async () => {
  injectableFactory((): WriteStream => createWriteStream("audit.gz"), { singleton: true });
  const zip = (file: WriteStream): Gzip => {
    const gzip = createGzip();
    gzip.pipe(file);
    return gzip;
  };
  injectableFactory(zip, { singleton: true });
  injectableFactory(() => new PassThrough(), { singleton: true });
  const unread = inject<PassThrough>();
  for (const stream of [inject<Gzip>(), unread]) stream.write(lines);
  await disposeContainer();
  assert.deepEqual([gunzipSync(readFileSync("audit.gz")).toString() === lines, unread.destroyed], [true, true]);
});

test("a socket sends what it has buffered", async () => {
  const server = net.createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const received = once(server, "connection").then(([socket]) => text(socket));
  injectableFactory(() => net.connect((server.address() as net.AddressInfo).port, "127.0.0.1"), { singleton: true });
  inject<net.Socket>().write(lines);
  await disposeContainer();
  assert.ok((await received) === lines);
  server.close();
});

test("a write that fails during the flush fails the disposal, and a stream's own disposer is kept", async () => {
  const write = (_chunk: unknown, _encoding: unknown, done: (error: Error) => void) =>
    setImmediate(done, new Error("disk full"));
  let own = 0;
  class Custom extends PassThrough {
    override async [Symbol.asyncDispose]() {
      own++;
    }
  }
  injectableFactory(() => new Writable({ write }), { singleton: true, qualifier: "full" });
  injectable(Custom, { singleton: true });
  inject<Writable>("full").write("x");
  const custom = inject<Custom>();
  await assert.rejects(disposeContainer(), /disk full/);
  assert.deepEqual([own, custom.writableEnded], [1, false]);
});

test("the process's own streams stay open", async () => {
  for (const name of ["stdout", "stderr", "stdin"] as const) {
    injectableFactory((): net.Socket => process[name], { scoped: true, qualifier: name });
    const stream = await withScope(async () => inject<net.Socket>(name));
    assert.deepEqual([stream.destroyed, Boolean(stream.writableEnded && name !== "stdin")], [false, false]);
  }
});

test("a server is closed, and what is closed already or never listened is no error", async () => {
  injectableFactory((): Server => createServer());
  injectableFactory((): ReadStream => createReadStream("package.json"));
  const server = await withScope(async () => {
    const [open, closed] = [inject<Server>(), inject<Server>(), inject<Server>()];
    for (const each of [open, closed]) await once(each.listen(0, "127.0.0.1"), "listening");
    await once(closed.close(), "close");
    inject<ReadStream>().destroy();
    inject<ReadStream>();
    return open;
  });
  assert.equal(server.listening, false);
});

test("an envalid object is injected, awaited and returned from a scope", async () => {
  interface Env {
    readonly PORT: number;
  }
  injectableFactory((): Env => cleanEnv({ PORT: "80" }, { PORT: port() }), { scoped: true });
  assert.equal(withScope(() => inject<Env>()).PORT, 80);
  assert.equal((await withScope(() => injectAsync<Env>())).PORT, 80);
  const strict = new Proxy({} as Env, { get: () => assert.fail("no such name") });
  injectableFactory((): Env => strict, { qualifier: "strict" });
  assert.ok(withScope(() => inject<Env>("strict")) === strict);
});

test("SQLite: a transaction commits, rolls back when the body fails, and ends before its database", async () => {
  type Database = InstanceType<typeof sqlite.Database>;
  interface Tx {
    add(item: string): unknown;
  }
  let left: unknown;
  const close = (db: Database) => ((left = db.all("select item from orders")), db.close());
  injectableFactory((): Database => new sqlite.Database(), { singleton: true, dispose: close });
  injectableResource(
    function* (db: Database): Generator<Tx, void, undefined> {
      db.exec("begin");
      try {
        yield { add: (item) => db.run("insert into orders values (?)", item) };
        db.exec("commit");
      } catch {
        db.exec("rollback");
      }
    },
    { scoped: true },
  );
  inject<Database>().exec("create table orders (item)");
  withScope(() => inject<Tx>().add("tea"));
  assert.throws(() => withScope(() => (inject<Tx>().add("milk"), assert.fail("refused"))), /refused/);
  await logged(() => withScope(() => (inject<Tx>().add("jam"), disposeContainer())));
  assert.deepEqual(left, [{ item: "tea" }]);
});

test("a knex query that a body returns runs in that body's scope or container", async () => {
  interface Tenant {
    id: string;
  }
  const db = new sqlite.Database();
  db.exec("create table public_rows (n); create table acme_rows (n); insert into acme_rows values ('acme')");
  // knex's own SQLite dialect, on the driver that these tests have.
  const Dialect = createRequire(import.meta.url)("knex/lib/dialects/sqlite3/index.js");
  class Client extends Dialect {
    acquireRawConnection = async () => db;
    destroyRawConnection = async () => db.close();
    _query = async (_db: unknown, query: { sql: string }) => ({ ...query, response: db.all(query.sql) });
  }
  Object.assign(Client.prototype, { _driver: () => sqlite });
  const wrapIdentifier = (name: string) => (name === "rows" ? `${inject<Tenant>().id}_rows` : name);
  const query = knex({ client: Client as never, connection: { filename: "" }, useNullAsDefault: true, wrapIdentifier });
  injectableValue<Tenant>({ id: "public" });

  const inScope = () => (scopedValue<Tenant>({ id: "acme" }), query("rows"));
  const inContainer = () => (injectableValue<Tenant>({ id: "acme" }, { primary: true }), query("rows"));
  const answers = [
    await withScope(inScope),
    await withScope(async () => inScope()),
    await createScope().run(inScope),
    await createContainer().run(inContainer),
    await isolate(inContainer),
  ];
  assert.deepEqual([answers, await query("rows")], [Array(5).fill([{ n: "acme" }]), []]);
  await query.destroy();
});

test("run hands out an injected server that has a then method as it is", async () => {
  const app = fastify();
  injectableValue<FastifyInstance>(app);
  assert.equal(
    createContainer().run(() => inject<FastifyInstance>()),
    app,
  );
});
