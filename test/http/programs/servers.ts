// The same routes on each framework.
import { createServer } from "node:http";
import type { IncomingMessage, Server } from "node:http";
import { pipeline, Readable } from "node:stream";
import { inject } from "typewire";
import { expressScope, fastifyScope, honoScope, httpScope } from "typewire/http";
import type { NextFunction, Request, Response } from "express";
import type { FastifyRequest } from "fastify";
import type { Context } from "hono";
import { arrive, check, chunks, Planned, work } from "./visits.js";

/** Short, since the load waits for the scopes of the handlers that it abandons. */
const options = { graceMs: 20 };

async function onExpress(major: 4 | 5): Promise<Server> {
  const express = major === 4 ? (await import("./express-4.js")).express4 : (await import("express")).default;
  const app = express();
  app.use(expressScope<Request>(options));
  app.use((request, _response, next) => arrive(request.get("x-id"), inject<Request>().get("x-id")).then(next));
  app.post("/upload", express.json(), (request, response) => void response.send(check(request.body.id)));
  app.get("/stream/:kind", (request, response) => {
    pipeline(Readable.from(chunks(request.get("x-id"), request.params.kind)), response, () => {});
  });
  app.get("/:kind", async (request, response, next) => {
    try {
      response.send(await work(request.params.kind, request.get("x-id")));
    } catch (error) {
      // Express 4 catches no rejection. Its users pass on the errors that they foresee, and `disposed` is not one.
      if (major === 5 || !(error instanceof Planned)) throw error;
      next(error);
    }
  });
  app.use(
    (_error: unknown, _request: Request, response: Response, _next: NextFunction) => void response.sendStatus(500),
  );
  return createServer(app);
}

async function onFastify(): Promise<Server> {
  const { fastify } = await import("fastify");
  type Route = { Params: { kind: string }; Body: { id: string } };
  const app = fastify();
  app.addHook("onRequest", fastifyScope<FastifyRequest>(options));
  app.addHook("onRequest", (request) => arrive(request.headers["x-id"], inject<FastifyRequest>().headers["x-id"]));
  app.addHook("onResponse", async (request) => void check(request.headers["x-id"]));
  app.post<Route>("/upload", async (request) => check(request.body.id));
  app.get<Route>("/stream/:kind", async (request) =>
    Readable.from(chunks(request.headers["x-id"], request.params.kind)),
  );
  app.get<Route>("/:kind", (request) => work(request.params.kind, request.headers["x-id"]));
  await app.ready();
  return app.server;
}

async function onHono(): Promise<Server> {
  const [{ Hono }, { createAdaptorServer }] = await Promise.all([import("hono"), import("@hono/node-server")]);
  const app = new Hono();
  app.use(honoScope<Context>(options));
  app.use((c, next) => arrive(c.req.header("x-id"), inject<Context>().req.header("x-id")).then(next));
  app.post("/upload", async (c) => c.text(check((await c.req.json()).id)));
  app.get("/stream/:kind", (c) => {
    const source = chunks(c.req.header("x-id"), c.req.param("kind"));
    const pull = async (controller: ReadableStreamDefaultController) => {
      const { done, value } = await source.next();
      return done ? controller.close() : controller.enqueue(value);
    };
    // With no read-ahead, only the server's reads start a pull.
    return new globalThis.Response(new ReadableStream({ pull }, { highWaterMark: 0 }));
  });
  app.get("/:kind", async (c) => c.text(await work(c.req.param("kind"), c.req.header("x-id"))));
  app.onError((_error, c) => c.text("failed", 500));
  return createAdaptorServer(app) as Server;
}

async function onHttp(): Promise<Server> {
  return createServer(
    httpScope(async (request, response) => {
      const id = request.headers["x-id"];
      await arrive(id, inject<IncomingMessage>().headers["x-id"]);
      const [, route, kind] = request.url!.split("/");
      if (route === "upload") {
        let body = "";
        request.on("data", (chunk) => (check(id), (body += chunk)));
        request.on("end", () => response.end(check(JSON.parse(body).id)));
      } else if (route === "stream") {
        pipeline(Readable.from(chunks(id, kind)), response, () => {});
      } else {
        response.end(await work(route, id));
      }
    }, options),
  );
}

export const servers: Record<string, () => Promise<Server>> = {
  "express-4": () => onExpress(4),
  express: () => onExpress(5),
  fastify: onFastify,
  hono: onHono,
  http: onHttp,
};
