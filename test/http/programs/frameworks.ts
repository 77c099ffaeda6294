import assert from "node:assert/strict";
import { EventEmitter } from "node:events";
import { createServer } from "node:http";
import type { IncomingMessage } from "node:http";
import { createAdaptorServer } from "@hono/node-server";
import express from "express";
import type { Request } from "express";
import { fastify } from "fastify";
import type { FastifyRequest } from "fastify";
import { Hono } from "hono";
import type { Context } from "hono";
import { streamText } from "hono/streaming";
import { inject, injectable, injectableValue } from "typewire";
import { expressScope, fastifyScope, honoScope } from "typewire/http";
import { gate, test, turn } from "./case.js";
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
  const app = new Hono().use(honoScope<Context>());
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

test("Hono without Node: an aborted request ends its scope", async () => {
  const state = sessions();
  const client = new AbortController();
  void honoApp().request("/hang", { signal: client.signal });
  await turn();
  assert.equal(state.disposed, 0);
  client.abort();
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
