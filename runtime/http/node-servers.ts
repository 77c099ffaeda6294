import { compiled } from "../api/not-transformed";
import { isThenable } from "../disposal/safe-reads";
import { isLateRequest } from "./abandoned";
import { lateHookWrapper } from "./fastify-hooks";
import { followExchange } from "./node-exchange";
import type { NodeRequest, NodeResponse, NodeSocket, NodeWebSocket } from "./node-types";
import { RequestScope } from "./request-scope";
import { prepare } from "./setup";
import type { RequestScopeOptions, Setup } from "./setup";
import { followUpgrade, followWebSocket } from "./web-sockets";

function scopeOf(request: NodeRequest, response: NodeResponse | undefined, setup: Setup): RequestScope {
  const known = RequestScope.of(request);
  if (known) return known;
  const scope = new RequestScope(request, setup);
  if (response) followExchange(scope, request, response);
  else followUpgrade(scope, request);
  return scope;
}

type ExpressMiddleware = (request: NodeRequest, response: NodeResponse, next: () => void) => void;

/**
 * Express middleware that gives each request a scope, in which `Request` and `IncomingMessage` are injectable.
 *
 * @example
 * app.use(expressScope<Request>());
 */
export function expressScope<_Request extends NodeRequest>(options?: RequestScopeOptions): ExpressMiddleware;
export function expressScope(type?: unknown, options?: RequestScopeOptions): ExpressMiddleware {
  const setup = prepare(compiled("expressScope", type), options);
  return (request, response, next) => {
    const scope = scopeOf(request, response, setup);
    scope.supply(setup.keys, request);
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
export function fastifyScope<_Request extends { raw: NodeRequest }>(options?: RequestScopeOptions): FastifyHook;
export function fastifyScope(type?: unknown, options?: RequestScopeOptions): FastifyHook {
  const setup = prepare(compiled("fastifyScope", type), options);
  const wrapLateHooks = lateHookWrapper();
  return (request, reply, done) => {
    const scope = scopeOf(request.raw, reply.raw, setup);
    wrapLateHooks(request);
    scope.supply(setup.keys, request);
    scope.run(done);
  };
}

/** On HTTP/2, a stream that the client has reset counts as ended, with no headers sent. */
function isAnswered(response: NodeResponse): boolean {
  return response.writableEnded && response.headersSent;
}

function answerFailure(request: NodeRequest, response: NodeResponse): void {
  if (isAnswered(response)) return;
  if (response.headersSent || response.destroyed || response.writableEnded) {
    response.destroy();
    return;
  }
  for (const name of response.getHeaderNames()) response.removeHeader(name);
  response.statusCode = 500;
  // HTTP/2 has no status text, and warns of one.
  if (request.httpVersionMajor !== 2) response.statusMessage = "Internal Server Error";
  response.end();
}

/** Node leaves a listener's error uncaught, which would let one request end the process. */
function fail(scope: RequestScope, request: NodeRequest, response: NodeResponse | undefined, error: unknown): void {
  if (!isLateRequest(error)) console.error("typewire: a request listener failed:", error);
  if (!response || !isAnswered(response)) scope.fail(error);
  if (response) answerFailure(request, response);
  else request.socket?.destroy();
}

/* eslint-disable @typescript-eslint/ban-ts-comment -- only a doc comment reaches the declaration file */
/** @ts-ignore A project for another runtime has no types for Node, and must still compile. */
type IncomingMessage = import("node:http").IncomingMessage;
/** @ts-ignore As above. */
type ServerResponse = import("node:http").ServerResponse;
/* eslint-enable @typescript-eslint/ban-ts-comment */

type Listener = (...args: unknown[]) => unknown;

/**
 * Wraps a `node:http` listener so that each request has a scope, in which `IncomingMessage` is injectable. If the
 * listener throws or rejects, the error is logged and the response is a 500. Around a listener of `upgrade`, or of a
 * `ws` server's `connection`, it gives each socket a scope for its life.
 *
 * @example
 * createServer(httpScope((request, response) => response.end(inject<Greeter>().greet())));
 */
export function httpScope<
  First extends NodeRequest | NodeWebSocket = IncomingMessage,
  Second extends NodeResponse | NodeSocket | NodeRequest = First extends NodeRequest ? ServerResponse : IncomingMessage,
  Rest extends unknown[] = [],
>(
  listener: (request: First, response: Second, ...rest: Rest) => unknown,
  options?: RequestScopeOptions,
): (request: First, response: Second, ...rest: Rest) => void;
export function httpScope(type: unknown, listener?: unknown, options?: RequestScopeOptions): Listener {
  const setup = prepare(compiled("httpScope", type), options);
  return function (this: unknown, ...args) {
    // The arguments are (request, response), (request, socket, head) for an upgrade, or (webSocket, request).
    const [first, second] = args as [NodeRequest | NodeWebSocket, NodeResponse | NodeSocket | NodeRequest];
    const request = ("httpVersionMajor" in first ? first : second) as NodeRequest;
    const response = "getHeaderNames" in second ? second : undefined;
    const scope = scopeOf(request, response, setup);
    if (first !== request) followWebSocket(scope, first as NodeWebSocket);
    scope.supply(setup.keys, first);
    try {
      const result = scope.run(() => (listener as Listener).apply(this, args));
      if (isThenable(result)) result.then(undefined, (error: unknown) => fail(scope, request, response, error));
    } catch (error) {
      fail(scope, request, response, error);
    }
  };
}
