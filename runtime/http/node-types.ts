// Node's objects by their shape, so that a project needs no types for Node.

export interface Emitter {
  emit(event: string | symbol, ...args: unknown[]): boolean;
  once(event: string, listener: () => void): unknown;
  listenerCount(event: string | symbol): number;
}

/** What is used of `net.Socket`. */
export interface NodeSocket extends Emitter {
  readonly destroyed?: boolean;
  readonly server?: unknown;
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

/** What is used of a `WebSocket` of the package `ws`. */
export interface NodeWebSocket extends Emitter {
  readonly readyState: number;
  // eslint-disable-next-line @typescript-eslint/no-unsafe-function-type -- as older types for Node have it
  rawListeners(event: string | symbol): Function[];
  ping(): unknown;
}
