// Ties a request's scope to Node's request and response objects.
import { incomingMessageKeys } from "./request-scope";
import type { RequestScope } from "./request-scope";

interface Emitter {
  emit(event: string | symbol, ...args: unknown[]): boolean;
  once(event: string, listener: () => void): unknown;
}

interface Socket extends Emitter {
  readonly destroyed?: boolean;
}

/** What is used of `IncomingMessage` and `Http2ServerRequest`. */
export interface NodeRequest extends Emitter {
  readonly httpVersionMajor: number;
  readonly socket?: Socket;
}

/** What is used of `ServerResponse` and `Http2ServerResponse`. */
export interface NodeResponse extends Emitter {
  statusCode: number;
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
function emitInScope(emitter: Emitter, scope: RequestScope): void {
  const { emit } = emitter;
  emitter.emit = (...args) => scope.run(() => emit.apply(emitter, args));
}

const queues = /* @__PURE__ */ new WeakMap<Socket, Set<() => void>>();

/** A pipelined response that waits for its turn gets no event when the connection closes. One listener serves all. */
function queueOf(socket: Socket): Set<() => void> {
  const known = queues.get(socket);
  if (known) return known;
  const queue = new Set<() => void>();
  queues.set(socket, queue);
  socket.once("close", () => queue.forEach((over) => over()));
  return queue;
}

/** Runs the events of a request and its response in `scope`, and ends it when the response is sent or cut off. */
export function followExchange(scope: RequestScope, request: NodeRequest, response: NodeResponse): void {
  if (request.httpVersionMajor !== 2) scope.supply(incomingMessageKeys, request);
  emitInScope(request, scope);
  emitInScope(response, scope);

  const { socket } = request;
  const queue = socket && response.socket === null ? queueOf(socket) : undefined;
  let isOver = false;
  const over = (): void => {
    if (isOver) return;
    isOver = true;
    queue?.delete(over);
    // A turn later, so that the listeners of `finish`, `error` and `close` can still inject.
    setImmediate(scope.end);
  };
  queue?.add(over);
  response.once("finish", over);
  response.once("close", over);
  // The client may have left while an earlier middleware was waiting.
  if (response.destroyed || socket?.destroyed) over();
}
