import { compiled } from "../api/not-transformed";
import { InjectionError } from "../core/errors";
import { isPromise } from "../disposal/disposal";
import { followExchange } from "./node-exchange";
import type { NodeRequest, NodeResponse } from "./node-exchange";
import { prepare, RequestScope } from "./request-scope";

function scopeOf(request: NodeRequest, response: NodeResponse): RequestScope {
  const known = RequestScope.of(request);
  if (known) return known;
  const scope = new RequestScope(request);
  followExchange(scope, request, response);
  return scope;
}

type ExpressMiddleware = (request: NodeRequest, response: NodeResponse, next: () => void) => void;

/**
 * Express middleware that gives each request a scope, in which `Request` and `IncomingMessage` are injectable.
 *
 * @example
 * app.use(expressScope<Request>());
 */
export function expressScope<_Request extends NodeRequest>(): ExpressMiddleware;
export function expressScope(type?: unknown): ExpressMiddleware {
  const keys = prepare(compiled("expressScope", type));
  return (request, response, next) => {
    const scope = scopeOf(request, response);
    scope.supply(keys, request);
    scope.run(next);
  };
}

type FastifyHook = (request: { raw: NodeRequest }, reply: { raw: NodeResponse }, done: () => void) => void;

/**
 * A Fastify `onRequest` hook that gives each request a scope, in which `FastifyRequest` and `IncomingMessage` are
 * injectable.
 *
 * @example
 * app.addHook("onRequest", fastifyScope<FastifyRequest>());
 */
export function fastifyScope<_Request extends { raw: NodeRequest }>(): FastifyHook;
export function fastifyScope(type?: unknown): FastifyHook {
  const keys = prepare(compiled("fastifyScope", type));
  return (request, reply, done) => {
    const scope = scopeOf(request.raw, reply.raw);
    scope.supply(keys, request);
    scope.run(done);
  };
}

/**
 * Node leaves a listener's error uncaught. Here that would let any client end the process, since a handler whose client
 * has left fails at its next request for something scoped.
 */
function fail(scope: RequestScope, response: NodeResponse, error: unknown): void {
  const clientLeft = scope.ended && !response.writableEnded;
  const expected = clientLeft && error instanceof InjectionError && error.code === "disposed";
  if (!expected) console.error("typewire: a request listener failed:", error);
  if (response.writableEnded) return;
  if (response.headersSent || clientLeft) {
    response.destroy();
    return;
  }
  for (const name of response.getHeaderNames()) response.removeHeader(name);
  response.statusCode = 500;
  response.end();
}

/* eslint-disable @typescript-eslint/ban-ts-comment -- only a doc comment reaches the declaration file */
/** @ts-ignore A project for another runtime has no types for Node, and must still compile. */
type IncomingMessage = import("node:http").IncomingMessage;
/** @ts-ignore As above. */
type ServerResponse = import("node:http").ServerResponse;
/* eslint-enable @typescript-eslint/ban-ts-comment */

type Listener = (request: NodeRequest, response: NodeResponse) => unknown;

/**
 * Wraps a `node:http` listener so that each request has a scope, in which `IncomingMessage` is injectable. If the
 * listener throws or rejects, the error is logged and the response is a 500.
 *
 * @example
 * createServer(httpScope((request, response) => response.end(inject<Greeter>().greet())));
 */
export function httpScope<
  Request extends NodeRequest = IncomingMessage,
  Response extends NodeResponse = ServerResponse,
>(listener: (request: Request, response: Response) => unknown): (request: Request, response: Response) => void;
export function httpScope(type: unknown, listener?: Listener): Listener {
  const keys = prepare(compiled("httpScope", type));
  return (request, response) => {
    const scope = scopeOf(request, response);
    scope.supply(keys, request);
    try {
      const result = scope.run(() => listener!(request, response));
      if (isPromise(result)) result.then(undefined, (error: unknown) => fail(scope, response, error));
    } catch (error) {
      fail(scope, response, error);
    }
  };
}
