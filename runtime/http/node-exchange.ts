// Ties a request's scope to Node's request, response and socket.
import { incomingMessageKeys } from "./request-scope";
import type { RequestScope } from "./request-scope";

export interface Emitter {
  emit(event: string | symbol, ...args: unknown[]): boolean;
  once(event: string, listener: () => void): unknown;
}

/** What is used of `net.Socket`. */
export interface NodeSocket extends Emitter {
  readonly destroyed?: boolean;
  destroy(): unknown;
}

/** What is used of `IncomingMessage` and `Http2ServerRequest`. */
export interface NodeRequest extends Emitter {
  readonly httpVersionMajor: number;
  readonly socket?: NodeSocket;
}

/** What is used of `ServerResponse` and `Http2ServerResponse`. */
export interface NodeResponse extends Emitter {
  statusCode: number;
  statusMessage?: string;
  readonly headersSent: boolean;
  readonly writableEnded: boolean;
  readonly destroyed?: boolean;
  readonly socket?: unknown;
  getHeaderNames(): string[];
  removeHeader(name: string): void;
  end(): unknown;
  destroy(): unknown;
}

/** Node emits a stream's events from the connection's context, and that is where body parsers go on from. */
export function emitInScope(emitter: Emitter, scope: RequestScope): void {
  const { emit } = emitter;
  emitter.emit = (...args) => scope.run(() => emit.apply(emitter, args));
}

const queues = /* @__PURE__ */ new WeakMap<NodeSocket, Set<() => void>>();

/** A pipelined response that waits for its turn gets no event when the connection closes. One listener serves all. */
function queueOf(socket: NodeSocket): Set<() => void> {
  const known = queues.get(socket);
  if (known) return known;
  const queue = new Set<() => void>();
  queues.set(socket, queue);
  socket.once("close", () => queue.forEach((over) => over()));
  return queue;
}

/** Tells `listener` of each call of a method, before it runs. */
function onCall(response: NodeResponse, name: "end" | "destroy", listener: () => void): void {
  const method = response[name];
  response[name] = function (...args) {
    listener();
    return method.apply(this, args);
  };
}

/** Express and Fastify show a handler's error only by the status that they answer with. */
export function judgeStatus(scope: RequestScope, status: number): void {
  if (status >= 400) scope.fail(new Error(`The request was answered with status ${status}.`));
}

export function cutOff(): Error {
  return new Error("The response was cut off.");
}

/** Runs the events of an upgraded connection in `scope`, and ends it when the connection closes. */
export function followUpgrade(scope: RequestScope, request: NodeRequest): void {
  const socket = request.socket!;
  scope.supply(incomingMessageKeys, request);
  emitInScope(socket, scope);
  if (socket.destroyed) scope.over(true);
  else socket.once("close", () => scope.over(true));
}

/**
 * Runs the events of a request and its response in `scope`, and ends it when the response is sent or cut off. If the
 * client leaves before the answer has begun, the scope waits for the handler to end the response; not so with `held`,
 * where the caller knows how long the handler runs.
 */
export function followExchange(scope: RequestScope, request: NodeRequest, response: NodeResponse, held = false): void {
  // Plugins for WebSockets route an upgrade like any request, with a response that is only sent to refuse it.
  if ((request as { upgrade?: boolean }).upgrade && request.socket) followUpgrade(scope, request);
  else if (request.httpVersionMajor !== 2) scope.supply(incomingMessageKeys, request);
  emitInScope(request, scope);
  emitInScope(response, scope);

  const { socket } = request;
  const queue = socket && response.socket === null ? queueOf(socket) : undefined;
  let givenUp = false;
  let isOver = false;
  let release: (() => void) | undefined;
  onCall(response, "destroy", () => {
    givenUp = true;
    if (release && !response.writableEnded) scope.fail(cutOff());
    release?.();
  });
  // From the start: in `response.end(await work())`, the method is read before the client leaves.
  onCall(response, "end", () => release && (judgeStatus(scope, response.statusCode), release()));
  const over = (): void => {
    if (isOver) return;
    isOver = true;
    queue?.delete(over);
    const sent = response.writableEnded;
    if (sent) {
      judgeStatus(scope, response.statusCode);
    } else if ((request as { upgrade?: boolean }).upgrade) {
      // The connection was used up, and there is no answer to wait for.
    } else if (response.headersSent || givenUp) {
      scope.fail(cutOff());
    } else if (!held) {
      release = scope.hold();
    }
    scope.over(!sent);
  };
  queue?.add(over);
  response.once("finish", over);
  response.once("close", over);
  // The client may have left while an earlier middleware was waiting.
  if (response.destroyed || socket?.destroyed) over();
}
