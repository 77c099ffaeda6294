// What a middleware works out once, when it is made.
import type { TypeArgument } from "../api/not-transformed";
import { InjectionError, typeName } from "../core/errors";
import { SCOPE } from "../core/format-1";
import type { Declaration } from "../core/format-1";
import { enableScopes } from "../scopes/open-scope";
import { announceScopedTypes } from "../scopes/values";

/** One type under which a value is supplied. */
export type Key = Declaration;

/**
 * The options of `expressScope`, `fastifyScope`, `honoScope` and `httpScope`.
 *
 * @example
 * app.use(expressScope<Request>({ graceMs: 5000 }));
 */
export interface RequestScopeOptions {
  /**
   * How long a scope waits for a handler or a hook that is still at work once its client is gone. The default is
   * 30,000.
   */
  graceMs?: number;
}

/** What one middleware gives each request. */
export interface Setup {
  readonly keys: readonly Key[];
  readonly graceMs: number;
}

const INCOMING_MESSAGE = "http#IncomingMessage";

export const incomingMessageKeys: readonly Key[] = [
  { name: "IncomingMessage", types: [INCOMING_MESSAGE], file: SCOPE },
];

/** A timer that is set for longer fires at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

/**
 * Readies the runtime for a server. The types of the framework's request stop short of `IncomingMessage`: were its
 * bases supplied, the request would shadow a registered `EventEmitter` or `Readable`.
 */
export function prepare({ types }: TypeArgument, { graceMs = 30_000 }: RequestScopeOptions = {}): Setup {
  if (typeof graceMs !== "number" || !(graceMs >= 0)) {
    throw new InjectionError("invalid", `graceMs is ${String(graceMs)}. Give a number of milliseconds, 0 or more.`);
  }
  const end = types.findIndex((id) => id === INCOMING_MESSAGE || id.startsWith("events#"));
  const own = (end < 0 ? types : types.slice(0, end)).filter((id) => id !== "+");
  // Now and not at the first request: the server must be started with the storage on, to remember its container,
  // and a singleton that needs the request should be `captive` from the start.
  enableScopes();
  announceScopedTypes([...own, INCOMING_MESSAGE]);
  return {
    keys: own.map((id) => ({ name: typeName(id), types: [id], file: SCOPE })),
    graceMs: Math.min(graceMs, LONGEST_TIMER),
  };
}
