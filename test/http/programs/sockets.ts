import assert from "node:assert/strict";
import { EventEmitter, once } from "node:events";
import { createServer } from "node:http";
import type { IncomingMessage, Server } from "node:http";
import type { Duplex } from "node:stream";
import fastifyWebSocket from "@fastify/websocket";
import { createAdaptorServer, upgradeWebSocket } from "@hono/node-server";
import { createNodeWebSocket } from "@hono/node-ws";
import { fastify } from "fastify";
import type { FastifyRequest } from "fastify";
import { Hono } from "hono";
import type { Context } from "hono";
import type { WSEvents } from "hono/ws";
import { inject, injectableValue } from "typewire";
import { fastifyScope, honoScope, httpScope } from "typewire/http";
import { WebSocket, WebSocketServer } from "ws";
import { logged, test, turn } from "./case.js";
import { listening, Session, sessions } from "./loopback.js";

/** What each event of each socket saw, by the socket's session. */
let seen: Map<Session, string[]>;

function note(event: string): string {
  const line = `${event} ${inject<IncomingMessage>().headers["x-name"]}`;
  seen.set(inject<Session>(), [...(seen.get(inject<Session>()) ?? []), line]);
  return line;
}

function serveSocket(socket: WebSocket): void {
  socket.on("message", () => socket.send(note("message"))).on("close", () => note("close"));
  note("open");
}

const honoEvents = (): WSEvents => ({
  onOpen: () => void note("open"),
  onMessage: (_event, socket) => socket.send(note("message")),
  onClose: () => void note("close"),
});

/** Two clients talk in turns. One then says goodbye, and the other drops its connection. */
async function converse(server: Server): Promise<void> {
  seen = new Map();
  const state = sessions(2);
  using started = await listening(server);
  const clients: WebSocket[] = [];
  for (const name of ["ann", "bob"]) {
    clients.push(new WebSocket(`ws://127.0.0.1:${started.port}/`, { headers: { "x-name": name } }));
    await once(clients.at(-1)!, "open");
  }
  for (const client of [...clients, ...clients]) {
    client.send("hello");
    await once(client, "message").then(turn);
  }
  assert.equal(state.disposed, 0);
  clients[0].close();
  clients[1].terminate();
  await state.ended;
  const story = (name: string) => ["open", "message", "message", "close"].map((event) => `${event} ${name}`);
  assert.deepEqual([...seen.values()], [story("ann"), story("bob")]);
}

test("Hono with @hono/node-ws", async () => {
  const app = new Hono().use(honoScope<Context>());
  const sockets = createNodeWebSocket({ app });
  app.get("/", sockets.upgradeWebSocket(honoEvents));
  const server = createAdaptorServer(app) as Server;
  sockets.injectWebSocket(server);
  await converse(server);
});

test("Hono with the WebSockets of @hono/node-server", async () => {
  const app = new Hono().use(honoScope<Context>()).get("/", upgradeWebSocket(honoEvents));
  const websocket = { server: new WebSocketServer({ noServer: true }) };
  await converse(createAdaptorServer({ fetch: app.fetch, websocket }) as Server);
});

test("Fastify with @fastify/websocket", async () => {
  const app = fastify().addHook("onRequest", fastifyScope<FastifyRequest>());
  await app.register(fastifyWebSocket);
  await app.get("/", { websocket: true }, serveSocket).ready();
  await converse(app.server);
});

test("ws, from its connection event", async () => {
  const bus = new EventEmitter();
  injectableValue<EventEmitter>(bus);
  const server = createServer();
  const listener = httpScope((socket: WebSocket) => {
    assert.deepEqual([inject<WebSocket>() === socket, inject<EventEmitter>() === bus], [true, true]);
    serveSocket(socket);
  });
  new WebSocketServer({ server }).on("connection", listener);
  await converse(server);
});

test("ws, with the listener written in place", async () => {
  const server = createServer();
  new WebSocketServer({ server }).on(
    "connection",
    httpScope((socket) => serveSocket(socket)),
  );
  await converse(server);
});

test("ws, from the server's upgrade event", async () => {
  const sockets = new WebSocketServer({ noServer: true });
  const listener = httpScope((request: IncomingMessage, socket: Duplex, head: Buffer) =>
    sockets.handleUpgrade(request, socket, head, serveSocket),
  );
  await converse(createServer().on("upgrade", listener));
});

test("a refused upgrade ends its scope", async () => {
  const state = sessions(2);
  const app = new Hono().use(honoScope<Context>()).get("/", (c) => (inject<Session>(), c.text("no", 401)));
  const onHono = createAdaptorServer(app) as Server;
  createNodeWebSocket({ app }).injectWebSocket(onHono);
  const failing = httpScope(() => (inject<Session>(), Promise.reject(new Error("no"))));
  const lines = await logged(async () => {
    for (const server of [onHono, createServer().on("upgrade", failing)]) {
      using started = await listening(server);
      await once(new WebSocket(`ws://127.0.0.1:${started.port}/`), "error");
    }
    await state.ended;
  });
  assert.deepEqual(lines, ["typewire: a request listener failed: Error: no"]);
});
