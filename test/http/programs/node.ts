import assert from "node:assert/strict";
import { EventEmitter, once } from "node:events";
import { createServer } from "node:http";
import type { IncomingMessage } from "node:http";
import http2 from "node:http2";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import {
  disposeContainer,
  inject,
  injectable,
  injectableValue,
  scopedValue,
  startContainer,
  withScope,
} from "typewire";
import { httpScope } from "typewire/http";
import { isolate, override } from "typewire/testing";
import { failure, gate, logged, test, turn } from "./case.js";
import { listening, Session, sessions } from "./loopback.js";

interface User {
  name: string;
}
const get = async (url: string) => (await fetch(url)).text();
const brief = { graceMs: 5 };
const rawRequest = "GET / HTTP/1.1\r\nHost: localhost\r\n\r\n";

test("a singleton that needs the request is captive before any request has come", async () => {
  @injectable({ singleton: true })
  class Log {
    constructor(readonly request: IncomingMessage) {}
  }
  createServer(httpScope(() => {}));
  await assert.rejects(startContainer(), failure("captive", [Log.name, "IncomingMessage"]));
});

test("the request does not shadow an injectable of one of its base types", async () => {
  const bus = new EventEmitter();
  injectableValue<EventEmitter>(bus);
  using server = await listening(
    createServer(httpScope((_, response) => response.end(`${inject<EventEmitter>() === bus}`))),
  );
  assert.equal(await get(server.url), "true");
});

test("requests use the container that the server was started in, and no outer scope", async () => {
  injectableValue<User>({ name: "real" });
  const server = createServer(httpScope((_, response) => response.end(inject<User>().name)));
  {
    using started = await withScope(() => (scopedValue<User>({ name: "outer" }), listening(server)));
    assert.equal(await get(started.url), "real");
  }
  await isolate(async () => {
    override<User>({ name: "fake" });
    using started = await listening(server);
    assert.equal(await get(started.url), "fake");
  });
});

test("listeners of finish and close can still inject", async () => {
  const state = sessions();
  const same: boolean[] = [];
  const listener = httpScope((request, response) => {
    const session = inject<Session>();
    const compare = () => same.push(inject<Session>() === session);
    request.on("close", compare);
    response.on("finish", compare).on("close", compare).end();
  });
  using server = await listening(createServer(listener));
  await get(server.url);
  await state.ended;
  assert.deepEqual(same, [true, true, true]);
});

test("pipelined requests that never get their turn end with the connection", async () => {
  const state = sessions(20);
  const all = gate();
  let arrived = 0;
  using server = await listening(
    createServer(httpScope(() => (inject<Session>(), ++arrived === 20 && all.open()), brief)),
  );
  const socket = connect(server.port, "127.0.0.1");
  socket.write(rawRequest.repeat(20));
  await all.opened;
  socket.destroy();
  await state.ended;
  assert.equal(state.disposed, 20);
});

test("a scope that opens after the client has left is still disposed", async () => {
  const state = sessions();
  const listener = httpScope(() => inject<Session>(), brief);
  using server = await listening(
    createServer((request, response) => {
      response.once("close", () => setImmediate(listener, request, response));
      socket.destroy();
    }),
  );
  const socket = connect(server.port, "127.0.0.1");
  socket.write(rawRequest);
  await state.ended;
  assert.equal(state.disposed, 1);
});

test("a failing listener gives a 500 and a log line, but one whose client has left is not logged", async () => {
  const state = sessions();
  const client = new AbortController();
  const listener = httpScope(async (request, response) => {
    response.setHeader("content-length", 5);
    response.statusMessage = "Created";
    if (request.url === "/fail") throw new Error("broken");
    inject<Session>();
    client.abort();
    await state.ended.then(turn);
    inject<Session>();
  }, brief);
  using server = await listening(createServer(listener));
  const lines = await logged(async () => {
    const failed = await fetch(`${server.url}/fail`);
    assert.deepEqual([failed.status, failed.statusText, await failed.text()], [500, "Internal Server Error", ""]);
    await assert.rejects(fetch(server.url, { signal: client.signal }), { name: "AbortError" });
    await state.ended.then(turn).then(turn);
  });
  assert.deepEqual(lines, ["typewire: a request listener failed: Error: broken"]);
});

test("a failing disposer is logged, and the server goes on", async () => {
  injectable(Session, { scoped: true, dispose: () => Promise.reject(new Error("stuck")) });
  using server = await listening(createServer(httpScope((_, response) => (inject<Session>(), response.end("ok")))));
  const lines = await logged(async () => {
    assert.deepEqual([await get(server.url), await get(server.url)], ["ok", "ok"]);
    await disposeContainer();
  });
  assert.deepEqual(lines, Array(2).fill("typewire: a disposer failed: Error: stuck"));
});

test("disposing the container ends its open requests before its singletons", async () => {
  const closed: string[] = [];
  class Pool {}
  injectable(Pool, { singleton: true, dispose: () => closed.push("pool") });
  injectable(Session, { scoped: true, dispose: () => turn().then(() => closed.push("session")) });
  const arrived = gate();
  using server = await listening(createServer(httpScope(() => (inject<Pool>(), inject<Session>(), arrived.open()))));
  const socket = connect(server.port, "127.0.0.1");
  socket.write(rawRequest);
  await arrived.opened;
  await disposeContainer();
  socket.destroy();
  assert.deepEqual(closed, ["session", "pool"]);
});

test("on HTTP/2 each stream of a connection has its own scope", async () => {
  const state = sessions(2);
  const seen = new Set<Session>();
  const listener = httpScope((request: http2.Http2ServerRequest, response: http2.Http2ServerResponse) => {
    seen.add(inject<Session>());
    response.end(`${inject<http2.Http2ServerRequest>() === request} ${inject<IncomingMessage>({ optional: true })}`);
  });
  using server = await listening(http2.createServer(listener));
  const client = http2.connect(server.url);
  const bodies = await Promise.all([text(client.request().end()), text(client.request().end())]);
  await state.ended;
  client.close();
  await once(client, "close");
  assert.deepEqual([bodies, seen.size], [["true undefined", "true undefined"], 2]);
});
