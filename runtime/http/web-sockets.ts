// Ties a request's scope to the connection that it is upgraded to. Every framework on Node serves WebSockets with `ws`.
import { isThenable } from "../disposal/safe-reads";
import type { Emitter, NodeRequest, NodeSocket, NodeWebSocket } from "./node-types";
import type { RequestScope } from "./request-scope";
import { incomingMessageKeys } from "./setup";

const CLOSED = 3;

const followed = /* @__PURE__ */ new WeakSet<NodeWebSocket>();

/** As `emit`, which drops what a listener returns. A rejection stays unhandled. */
function callHolding(scope: RequestScope, webSocket: NodeWebSocket, [event, ...args]: Parameters<Emitter["emit"]>) {
  const listeners = webSocket.rawListeners(event);
  for (const listener of listeners) {
    const result: unknown = listener.apply(webSocket, args);
    if (isThenable(result)) void Promise.resolve(result).finally(scope.hold());
  }
  return listeners.length > 0;
}

/** Runs a WebSocket's events in `scope`, and holds that until the last message has been delivered and handled. */
export function followWebSocket(scope: RequestScope, webSocket: NodeWebSocket): void {
  if (followed.has(webSocket) || webSocket.readyState === CLOSED) return;
  followed.add(webSocket);
  const { emit } = webSocket;
  // Compressed messages can still come once the connection has closed.
  const release = scope.hold();
  webSocket.emit = (...args) => {
    if (args[0] === "close") release();
    const holds = args[0] === "message" || args[0] === "close";
    return scope.run(() => (holds ? callHolding(scope, webSocket, args) : emit.apply(webSocket, args)));
  };
}

/** `ws` keeps it on the socket under a symbol. Should it stop doing so, the scope ends with the connection. */
function webSocketOn(socket: NodeSocket): NodeWebSocket | undefined {
  const key = Object.getOwnPropertySymbols(socket).find((symbol) => symbol.description === "websocket");
  const found = key && (socket as unknown as Record<symbol, NodeWebSocket | undefined>)[key];
  return typeof found?.rawListeners === "function" ? found : undefined;
}

/** Runs the events of an upgraded connection in `scope`, and ends it when the connection closes. */
export function followUpgrade(scope: RequestScope, request: NodeRequest): void {
  const socket = request.socket!;
  const { emit } = socket;
  let webSocket: NodeWebSocket | undefined;
  scope.upgraded = true;
  scope.supply(incomingMessageKeys, request);
  socket.emit = (...args) => {
    if (!webSocket && (webSocket = webSocketOn(socket))) followWebSocket(scope, webSocket);
    return scope.run(() => emit.apply(socket, args));
  };
  if (socket.destroyed) scope.over(true);
  else socket.once("close", () => scope.over(true));
}
