import assert from "node:assert/strict";
import { EventEmitter } from "node:events";
import { createServer } from "node:http";
import type { IncomingMessage } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { createAdaptorServer } from "@hono/node-server";
import express from "express";
import type { Request } from "express";
import { fastify } from "fastify";
import type { FastifyRequest } from "fastify";
import { Hono } from "hono";
import type { Context } from "hono";
import { streamText } from "hono/streaming";
import { timeout } from "hono/timeout";
import { inject, injectable, injectableValue } from "typewire";
import { expressScope, fastifyScope, honoScope } from "typewire/http";
import { gate, logged, test, turn } from "./case.js";
import { listening, Session, sessions } from "./loopback.js";

test("Express: a second expressScope returns to the same scope after middleware that lost it", async () => {
  const state = sessions();
  const bus = new EventEmitter();
  injectableValue<EventEmitter>(bus);
  @injectable
  class Page {
    constructor(
      readonly request: Request,
      readonly raw: IncomingMessage,
      readonly bus: EventEmitter,
    ) {}
  }
  const waiting: (() => void)[] = [];
  const queued = gate();
  void queued.opened.then(() => waiting.pop()!());

  const app = express().use(expressScope<Request>());
  app.use(
    (_request, response, next) => ((response.locals.session = inject<Session>()), waiting.push(next), queued.open()),
  );
  app.use(expressScope<Request>(), (request, response) => {
    const page = inject<Page>();
    const same = [page.request === request, page.raw === request, page.bus === bus];
    response.json([...same, inject<Session>() === response.locals.session]);
  });
  using server = await listening(createServer(app));
  assert.deepEqual(await (await fetch(server.url)).json(), [true, true, true, true]);
  await state.ended;
  assert.equal(state.disposed, 1);
});

test("Fastify: app.inject() has a scope too", async () => {
  const state = sessions();
  const app = fastify().addHook("onRequest", fastifyScope<FastifyRequest>());
  app.post("/", async () => (inject<Session>(), inject<FastifyRequest>().body));
  assert.deepEqual((await app.inject({ method: "POST", url: "/", body: { tea: 2 } })).json(), { tea: 2 });
  await state.ended;
  assert.equal(state.disposed, 1);
});

function honoApp(): Hono {
  const app = new Hono().use(honoScope<Context>({ graceMs: 10 }));
  app.use((_c, next) => (inject<Session>(), next()));
  app.get("/text", (c) => c.text(inject<Context>().req.path));
  app.get("/empty", (c) => c.body(null, 204));
  app.get("/throw", () => Promise.reject("no Error"));
  app.get("/hang", () => new Promise(() => {}));
  app.get("/stream", (c) =>
    streamText(c, async (stream) => {
      const session = inject<Session>();
      for (let count = 0; count < 8 && !stream.aborted; count++) {
        await stream.write(`${inject<Session>() === session} `);
        await turn();
      }
    }),
  );
  return app;
}

test("Hono without Node: a scope ends with a plain body, read or not, with no body, and with an error", async () => {
  const state = sessions(5);
  const app = honoApp();
  assert.equal(await (await app.request("/text")).text(), "/text");
  await app.request("/text");
  await app.request("/text", { method: "HEAD" });
  assert.equal((await app.request("/empty")).status, 204);
  await assert.rejects(async () => app.request("/throw"), /no Error/);
  await state.ended;
  assert.equal(state.disposed, 5);
});

test("Hono without Node: a stream keeps its scope until it is read or cancelled", async () => {
  const state = sessions(2);
  const app = honoApp();
  const [read, cancelled] = [await app.request("/stream"), await app.request("/stream")];
  for (let turns = 0; turns < 20; turns++) await turn();
  assert.equal(state.disposed, 0);
  assert.equal(await read.text(), "true ".repeat(8));
  assert.equal(state.disposed, 1);
  await cancelled.body!.cancel();
  assert.equal(state.disposed, 2);
});

test("Hono without Node: an aborted request whose handler hangs ends its scope after the grace time", async () => {
  const state = sessions();
  const client = new AbortController();
  void honoApp().request("/hang", { signal: client.signal });
  await turn();
  client.abort();
  assert.equal(state.disposed, 0);
  await sleep(20);
  assert.equal(state.disposed, 1);
});

test("Hono on Node: a plain body keeps its length", async () => {
  const state = sessions(2);
  using server = await listening(createAdaptorServer(honoApp()));
  const response = await fetch(`${server.url}/text`);
  assert.deepEqual([response.headers.get("content-length"), await response.text()], ["5", "/text"]);
  assert.equal(await (await fetch(`${server.url}/stream`)).text(), "true ".repeat(8));
  await state.ended;
});

test("Fastify: the hooks that run after the response have the scope until they are done", async () => {
  const state = sessions();
  const seen = new Set<Session>();
  let looks = 0;
  const look = () => (looks++, seen.add(inject<Session>()));
  const app = fastify().addHook("onRequest", fastifyScope<FastifyRequest>());
  app.addHook("onResponse", async () => void (await turn().then(turn).then(turn).then(look)));
  app.addHook("onResponse", (_request, _reply, done) => void setTimeout(() => (look(), done()), 2));
  app.addHook("onResponse", () => void look());
  await app.get("/", async () => (look(), "ok")).ready();
  using server = await listening(app.server);
  await fetch(server.url);
  await state.ended;
  assert.deepEqual([looks, seen.size], [4, 1]);
});

test("Fastify: onTimeout and onRequestAbort have the scope", async () => {
  const state = sessions();
  const seen: [string, Session][] = [];
  const [timedOut, aborted] = [gate(), gate()];
  const look = (name: string) => void seen.push([name, inject<Session>()]);
  const app = fastify().addHook("onRequest", fastifyScope<FastifyRequest>());
  app.addHook("onTimeout", async () => (look("timeout"), await turn(), look("timeout"), timedOut.open()));
  app.addHook("onRequestAbort", async (_request) => (await turn(), look("abort"), aborted.open()));
  app.get("/", async (request) => {
    look("handler");
    request.socket.setTimeout(1);
    await Promise.all([timedOut.opened, aborted.opened]);
    return "late";
  });
  await app.ready();
  using server = await listening(app.server);
  await assert.rejects(fetch(server.url));
  await state.ended;
  assert.deepEqual(seen.map(([name]) => name).sort(), ["abort", "handler", "timeout", "timeout"]);
  assert.equal(new Set(seen.map(([, session]) => session)).size, 1);
});

test("Hono: a handler that hono/timeout gave up on keeps its scope, and nothing is logged", async () => {
  const state = sessions(2);
  const answered = gate();
  let finished = 0;
  const app = new Hono().use(timeout(1), honoScope<Context>()).get("/", async (c) => {
    const session = inject<Session>();
    await answered.opened;
    if (inject<Session>() === session) finished++;
    return c.text("late");
  });
  using server = await listening(createAdaptorServer(app));
  const lines = await logged(async () => {
    for (const response of [await app.request("/"), await fetch(server.url)]) {
      assert.deepEqual([response.status, await response.text()], [504, "Gateway Timeout"]);
    }
    answered.open();
    await state.ended.then(turn);
  });
  assert.deepEqual([lines, finished], [[], 2]);
});

test("Hono: a mounted app shares the request's scope, and a request of the handler's own does not", async () => {
  const state = sessions(6);
  const ids = new Map<Session, number>();
  const id = () => ids.get(inject<Session>()) ?? ids.set(inject<Session>(), ids.size + 1).size;
  const inner = new Hono().use(honoScope<Context>()).get("/who", (c) => c.text(`${id()} ${inject<Context>() === c}`));
  const app = new Hono().use(honoScope<Context>(), async (c, next) => {
    const outer = id();
    await next();
    c.header("x-outer", `${outer} ${inject<Context>() === c}`);
  });
  app.mount("/inner", inner.fetch).get("/own/who", () => inner.request("/who"));
  using server = await listening(createAdaptorServer(app));
  const answers: string[] = [];
  for (const get of [(path: string) => app.request(path), (path: string) => fetch(server.url + path)]) {
    for (const path of ["/inner/who", "/own/who"]) {
      const response = await get(path);
      answers.push(`${response.headers.get("x-outer")}, ${await response.text()}`);
    }
  }
  assert.deepEqual(answers, ["1 true, 1 true", "2 true, 3 true", "4 true, 4 true", "5 true, 6 true"]);
  await state.ended;
});
