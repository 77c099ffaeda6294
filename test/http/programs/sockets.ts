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
import { gate, logged, test, turn } from "./case.js";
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

/** A client that sends a message and leaves at once. */
async function sendAndLeave(server: Server): Promise<void> {
  using started = await listening(server);
  const client = new WebSocket(`ws://127.0.0.1:${started.port}/`);
  await once(client, "open");
  client.send("x".repeat(100_000));
  client.close();
  await once(client, "close");
}

test("async listeners keep the scope after the socket has closed", async () => {
  const options = { perMessageDeflate: true };
  const servers: ((serve: (socket: WebSocket) => void) => Server | Promise<Server>)[] = [
    (serve) => {
      const server = createServer();
      new WebSocketServer({ server, ...options }).on("connection", httpScope(serve));
      return server;
    },
    async (serve) => {
      const app = fastify().addHook("onRequest", fastifyScope<FastifyRequest>());
      await app.register(fastifyWebSocket, { options });
      await app.get("/", { websocket: true }, serve).ready();
      return app.server;
    },
  ];
  for (const serverOf of servers) {
    const state = sessions();
    const closed = gate();
    const saved: string[] = [];
    const save = (event: string) => async () => {
      if (event === "close") closed.open();
      await closed.opened.then(turn).then(turn).then(turn);
      inject<Session>();
      saved.push(event);
    };
    await sendAndLeave(await serverOf((socket) => socket.on("message", save("message")).once("close", save("close"))));
    await state.ended;
    assert.deepEqual(saved, ["message", "close"]);
  }
});

test("a listener whose promise Hono drops is logged if it outlives the scope", async () => {
  const state = sessions();
  const asked = gate();
  const onMessage = async () => {
    inject<Session>();
    await state.ended.then(turn);
    asked.open();
    inject<Session>();
  };
  const app = new Hono().use(honoScope<Context>());
  const sockets = createNodeWebSocket({ app });
  app.get(
    "/",
    sockets.upgradeWebSocket(() => ({ onMessage })),
  );
  const server = createAdaptorServer(app) as Server;
  sockets.injectWebSocket(server);
  const lines = await logged(() => sendAndLeave(server).then(() => asked.opened.then(turn)));
  assert.match(
    lines.join("\n"),
    /^typewire: a handler failed after its client had left: .*Session was asked for after/,
  );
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
