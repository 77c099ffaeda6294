import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import type { RequestListener, Server } from "node:http";
import http2 from "node:http2";
import { connect } from "node:net";
import { createAdaptorServer } from "@hono/node-server";
import express from "express";
import type { Request } from "express";
import { fastify } from "fastify";
import type { FastifyRequest } from "fastify";
import { Hono } from "hono";
import type { Context } from "hono";
import { inject } from "typewire";
import { expressScope, fastifyScope, honoScope, httpScope } from "typewire/http";
import type { RequestScopeOptions } from "typewire/http";
import { failure, gate, logged, test, turn } from "./case.js";
import { express4 } from "./express-4.js";
import { listening, Session, sessions } from "./loopback.js";

type Work = () => Promise<string>;

const onExpress = (create: typeof express) => (work: Work, options?: RequestScopeOptions) =>
  createServer(
    create()
      .use(expressScope<Request>(options))
      .get("/", async (_request, response) => void response.send(await work())),
  );

const servers: Record<string, (work: Work, options?: RequestScopeOptions) => Server | Promise<Server>> = {
  express4: onExpress(express4),
  express5: onExpress(express),
  async fastify(work, options) {
    const app = fastify().addHook("onRequest", fastifyScope<FastifyRequest>(options)).get("/", work);
    await app.ready();
    return app.server;
  },
  hono(work, options) {
    const app = new Hono().use(honoScope<Context>(options)).get("/", async (c) => c.text(await work()));
    return createAdaptorServer(app.onError((_error, c) => c.text("failed", 500))) as Server;
  },
  http: (work, options) => createServer(httpScope(async (_request, response) => response.end(await work()), options)),
};

/** Sends a request, hangs up once it has arrived, and returns a few turns after the server has noticed. */
async function hangUp(server: Server, arrived: Promise<void>, head = "GET / HTTP/1.1"): Promise<void> {
  using started = await listening(server);
  const accepted = once(server, "connection");
  const client = connect(started.port, "127.0.0.1");
  client.write(`${head}\r\nHost: localhost\r\n\r\n`);
  const [socket] = await accepted;
  await arrived;
  client.destroy();
  await new Promise((resolve) => socket.once("close", resolve));
  await turn().then(turn).then(turn);
}

/** Waits for `promise` with the process alive: the timer of the grace time does not keep it so. */
async function alive(promise: Promise<unknown>): Promise<void> {
  const timer = setTimeout(() => {}, 10_000);
  await promise;
  clearTimeout(timer);
}

test("a handler whose client has left keeps its scope until it answers", async () => {
  for (const [name, serve] of Object.entries(servers)) {
    const state = sessions();
    const [arrived, left] = [gate(), gate()];
    let same = false;
    const work = async () => {
      const session = inject<Session>();
      arrived.open();
      await left.opened;
      same = inject<Session>() === session;
      return "late";
    };
    await hangUp(await serve(work), arrived.opened);
    assert.equal(state.disposed, 0, name);
    left.open();
    await state.ended;
    assert.deepEqual([name, same, state.disposed], [name, true, 1]);
  }
});

test("a handler that fails after its client has left ends its scope", async () => {
  for (const name of Object.keys(servers)) {
    const state = sessions();
    const [arrived, left] = [gate(), gate()];
    const work = () => (inject<Session>(), arrived.open(), left.opened.then(() => Promise.reject(new Error("x"))));
    await hangUp(await servers[name](work), arrived.opened);
    await logged(() => (left.open(), state.ended));
    assert.equal(state.disposed, 1, name);
  }
});

test("after the grace time the scope ends, and the handler's next request does not end the process", async () => {
  for (const [name, serve] of Object.entries(servers)) {
    const state = sessions();
    const [arrived, asked] = [gate(), gate()];
    let refusal: unknown;
    const work = async () => {
      inject<Session>();
      arrived.open();
      await state.ended.then(turn);
      asked.open();
      try {
        return String(inject<Session>());
      } catch (error) {
        throw (refusal = error);
      }
    };
    await logged(async () => {
      await hangUp(await serve(work, { graceMs: 5 }), arrived.opened);
      await alive(asked.opened.then(turn).then(turn));
    });
    assert.ok(failure("disposed")(refusal), name);
  }
});

test("a stream that writes from a timer outlives its client without ending the process", async () => {
  const state = sessions();
  const [arrived, asked] = [gate(), gate()];
  const listener: RequestListener = httpScope((_request, response) => {
    response.write(String(inject<Session>()));
    arrived.open();
    const timer = setInterval(() => {
      if (state.disposed) clearInterval(timer);
      if (state.disposed) asked.open();
      response.write(String(inject<Session>()));
    }, 1);
  });
  const lines = await logged(() => hangUp(createServer(listener), arrived.opened).then(() => asked.opened.then(turn)));
  assert.deepEqual([lines, state.disposed], [[], 1]);
});

test("a handler that trips over a disposed instance is logged, and the process lives", async () => {
  for (const trip of [(fail: () => void) => setTimeout(fail), (fail: () => void) => turn().then(fail)]) {
    const state = sessions();
    const [arrived, tripped] = [gate(), gate()];
    const listener: RequestListener = httpScope((_request, response) => {
      response.write(String(inject<Session>()));
      arrived.open();
      void state.ended.then(turn).then(() => void trip(() => (tripped.open(), assert.fail("the session is closed"))));
    });
    const lines = await logged(async () => {
      await hangUp(createServer(listener), arrived.opened);
      await tripped.opened.then(turn);
    });
    assert.match(lines.join("\n"), /^typewire: a handler failed after its client had left: .*the session is closed$/);
  }
});

test("under Express 4, an upload that its client breaks off does not end the process", async () => {
  const state = sessions();
  const arrived = gate();
  const app = express4()
    .use(expressScope<Request>())
    .post("/", async (request) => {
      inject<Session>();
      arrived.open();
      await request.toArray();
    });
  const lines = await logged(async () => {
    await hangUp(createServer(app), arrived.opened, "POST / HTTP/1.1\r\nContent-Length: 9");
    await state.ended;
  });
  assert.deepEqual(lines, ["typewire: a handler failed after its client had left: Error: aborted"]);
});

test("under Express 4, a handler that a timeout has answered for does not end the process", async () => {
  const state = sessions();
  const asked = gate();
  const app = express4()
    .use(expressScope<Request>())
    .use((_request, response, next) => (setTimeout(() => response.sendStatus(503)), next()))
    .get("/", async () => {
      inject<Session>();
      await state.ended.then(turn);
      asked.open();
      inject<Session>();
    });
  using server = await listening(createServer(app));
  assert.equal((await fetch(server.url)).status, 503);
  assert.deepEqual(await logged(() => asked.opened.then(turn)), []);
});

test("other uncaught errors still reach the process", async () => {
  const caught = once(process, "uncaughtException");
  setImmediate(() => assert.fail("unrelated"));
  assert.equal((await caught)[0].message, "unrelated");
  assert.equal(process.emit("uncaughtException", new Error("no listener is left")), false);
});

test("a handler that destroys its response ends the scope with no grace time", async () => {
  const state = sessions();
  using server = await listening(createServer(httpScope((_, response) => (inject<Session>(), response.destroy()))));
  await assert.rejects(fetch(server.url));
  await state.ended;
});

test("on HTTP/2, a handler whose stream is reset keeps its scope until it answers or fails", async () => {
  for (const fails of [false, true]) {
    const state = sessions();
    const [arrived, reset, left] = [gate(), gate(), gate()];
    const listener = httpScope(async (_request: http2.Http2ServerRequest, response: http2.Http2ServerResponse) => {
      inject<Session>();
      response.once("close", reset.open);
      arrived.open();
      await left.opened;
      assert.ok(!fails);
      response.end(String(inject<Session>()));
    });
    using server = await listening(http2.createServer(listener));
    const client = http2.connect(server.url);
    const stream = client.request().on("error", () => {});
    await arrived.opened;
    stream.close(http2.constants.NGHTTP2_CANCEL);
    await reset.opened.then(turn).then(turn);
    client.close();
    assert.equal(state.disposed, 0);
    assert.equal((await logged(() => (left.open(), state.ended))).length, Number(fails));
  }
});

test("a grace time that is no time is refused", () => {
  for (const graceMs of [-1, NaN, "5" as never]) {
    assert.throws(() => expressScope<Request>({ graceMs }), failure("invalid", [], /graceMs is .*milliseconds/));
  }
});
