// One Fastify server for each way to wire it. Each request opens a scope and builds ten objects in it.
import { awilix } from "../libraries/awilix.mjs";
import { handStorage } from "../libraries/hand.mjs";
import { typewire } from "../libraries/typewire.mjs";
import { keyOf, perRequest } from "./services.mjs";
import { inOneModule } from "./sources.mjs";

const FASTIFY = `import Fastify, { type FastifyRequest } from "fastify";`;

/** The body tells that the graph is whole, and that no other request has used it. */
const answer = (controller) => `return { uses: ${controller}.orders.orderRepo.orderMapper.use() };`;
export const ANSWER = '{"uses":1}';

const serve = (hooks, controller) => `
const app = Fastify();
${hooks}
app.get("/", async (request: FastifyRequest) => { ${answer(controller)} });
console.log(await app.listen({ host: "127.0.0.1", port: 0 }));`;

function make(name) {
  const { needs } = perRequest.find((service) => service.name === name);
  return `new ${name}(${needs.map(make).join(", ")})`;
}

const nest = {
  id: "nest",
  label: "Nest",
  package: "@nestjs/core",
  compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true },
  imports: `import "reflect-metadata";
import * as nest from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { FastifyAdapter } from "@nestjs/platform-fastify";`,
  decorator: () => "@nest.Injectable({ scope: nest.Scope.REQUEST })",
  wiring: () => "",
};

/** A library, with the imports and the body that make it a server. */
const server = (library, imports, body) => ({
  ...library,
  files: inOneModule({ ...library, imports: `${library.imports}\n${imports}` }, perRequest, body),
});

export const servers = [
  server(
    handStorage,
    FASTIFY,
    serve(
      `app.addHook("onRequest", (_request, _reply, done) => storage.run({}, done));`,
      `(storage.getStore().${keyOf("Controller")} ??= ${make("Controller")})`,
    ),
  ),
  server(
    typewire,
    `${FASTIFY}\nimport { fastifyScope } from "typewire/http";`,
    serve(`app.addHook("onRequest", fastifyScope<FastifyRequest>());`, "inject<Controller>()"),
  ),
  server(
    awilix,
    FASTIFY,
    serve(
      `app.decorateRequest("scope", null);
app.addHook("onRequest", (request, _reply, done) => { request.scope = root.createScope(); done(); });
app.addHook("onResponse", (request) => request.scope.dispose());`,
      awilix.get("Controller", "request.scope"),
    ),
  ),
  server(
    nest,
    "",
    `@nest.Controller() class Route {
  constructor(readonly controller: Controller) {}
  @nest.Get() async get() { ${answer("this.controller")} }
}
@nest.Module({ controllers: [Route], providers: [${perRequest.map(({ name }) => name).join(", ")}] }) class App {}
const app = await NestFactory.create(App, new FastifyAdapter(), { logger: false });
await app.listen(0, "127.0.0.1");
console.log(await app.getUrl());`,
  ),
];
