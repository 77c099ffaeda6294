// Ties a request's scope to Node's request, response and socket.
import { abandon } from "./abandoned";
import type { Emitter, NodeRequest, NodeResponse, NodeSocket } from "./node-types";
import type { RequestScope } from "./request-scope";
import { incomingMessageKeys } from "./setup";
import { followUpgrade } from "./web-sockets";

type Emit = Emitter["emit"];

function emitIn(scope: RequestScope, emitter: Emitter, emit: Emit, args: Parameters<Emit>): boolean {
  // Most events have no listener, and entering a scope is not free.
  return emitter.listenerCount(args[0]) ? scope.run(() => emit.apply(emitter, args)) : emit.apply(emitter, args);
}

/** Node emits a stream's events from the connection's context, and that is where body parsers go on from. */
function emitInScope(emitter: Emitter, scope: RequestScope): void {
  const { emit } = emitter;
  emitter.emit = (...args) => emitIn(scope, emitter, emit, args);
}

/** What timeouts answer with, in place of a handler that goes on. */
const TIMED_OUT = [408, 503, 504];

/** Express and Fastify show a handler's error only by the status that they answer with. */
export function judgeStatus(scope: RequestScope, status: number): void {
  if (status < 400) return;
  scope.fail(new Error(`The request was answered with status ${status}.`));
  if (TIMED_OUT.includes(status)) abandon(scope);
}

export function cutOff(): Error {
  return new Error("The response was cut off.");
}

const queues = /* @__PURE__ */ new WeakMap<NodeSocket, Exchange[]>();

/** A pipelined response that waits for its turn gets no event when the connection closes. One listener serves all. */
function queueOf(socket: NodeSocket): Exchange[] {
  const known = queues.get(socket);
  if (known) return known;
  const queue: Exchange[] = [];
  queues.set(socket, queue);
  socket.once("close", () => queue.splice(0).forEach((exchange) => exchange.over()));
  return queue;
}

/** Tells a scope when its response has ended, and whether it failed. */
class Exchange {
  #isOver = false;
  #answered: boolean;
  #queue: Exchange[] | undefined;
  /** Set while the scope is held for a handler whose client has left. */
  #release: (() => void) | undefined;

  constructor(
    private readonly scope: RequestScope,
    private readonly response: NodeResponse,
    /** Nothing else tells how long the handler runs. */
    private readonly waits: boolean,
  ) {
    this.#answered = "stream" in response && response.writableEnded && response.headersSent;
  }

  queueOn(socket: NodeSocket): void {
    (this.#queue = queueOf(socket)).push(this);
  }

  over(): void {
    if (this.#isOver) return;
    this.#isOver = true;
    for (const queue = this.#queue; queue?.length && queue[0].#isOver;) queue.shift();
    const { scope, response } = this;
    // HTTP/2 ends the stream itself when the client resets it.
    const sent = "stream" in response ? this.#answered : response.writableEnded;
    if (sent) judgeStatus(scope, response.statusCode);
    else if (response.headersSent || wasDestroyed(response)) scope.fail(cutOff());
    else if (this.waits) this.#awaitHandler();
    scope.over(!sent);
  }

  /** A response whose client has left emits nothing more, so the handler's own calls must tell when it is done. */
  #awaitHandler(): void {
    const { scope, response } = this;
    const { destroy } = response;
    const release = (this.#release = scope.hold());
    response.destroy = (...args) => {
      if (!this.#answered) scope.fail(cutOff());
      release();
      return destroy.apply(response, args);
    };
  }

  ending(): void {
    this.#answered = true;
    if (!this.#release) return;
    judgeStatus(this.scope, this.response.statusCode);
    this.#release();
  }
}

/** Whether the server's own code gave the response up. `errored` is `null` until `destroy` sets it to its argument. */
function wasDestroyed(response: NodeResponse): boolean {
  return "errored" in response && response.errored !== null;
}

/**
 * Runs the events of a request and its response in `scope`, and ends it when the response is sent or cut off. If the
 * client leaves before the answer has begun, the scope waits for the handler to end the response; not so with `held`,
 * where the caller knows how long the handler runs.
 */
export function followExchange(scope: RequestScope, request: NodeRequest, response: NodeResponse, held = false): void {
  const { socket, upgrade } = request as NodeRequest & { upgrade?: boolean };
  // Plugins for WebSockets route an upgrade like any request, with a response that is only sent to refuse it.
  if (upgrade && socket) followUpgrade(scope, request);
  else if (request.httpVersionMajor !== 2) scope.supply(incomingMessageKeys, request);
  emitInScope(request, scope);

  const exchange = new Exchange(scope, response, !held && !upgrade);
  const isServed = request.httpVersionMajor === 1 && socket?.server !== undefined;
  const { emit, end } = response;
  // From the start: in `response.end(await work())`, the method is read before the client leaves.
  response.end = (...args) => (exchange.ending(), end.apply(response, args));
  response.emit = (...args) => {
    if (args[0] === "finish" || args[0] === "close") exchange.over();
    // Node's server has a listener of its own there, which needs no scope.
    const isNodes = args[0] === "finish" && isServed && response.listenerCount("finish") === 1;
    return isNodes ? emit.apply(response, args) : emitIn(scope, response, emit, args);
  };
  if (socket && response.socket === null) exchange.queueOn(socket);
  // The client may have left while an earlier middleware was waiting.
  if (response.destroyed || socket?.destroyed) exchange.over();
}
