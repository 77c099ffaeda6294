// The scope of one HTTP request, whatever the framework.
import type { TypeArgument } from "../api/not-transformed";
import { InjectionError, typeName } from "../core/errors";
import { SCOPE } from "../core/format-1";
import type { Declaration } from "../core/format-1";
import { here, within, world } from "../core/world";
import { close, report } from "../disposal/disposal";
import type { Outcome } from "../disposal/disposal";
import { enableScopes, OpenScope } from "../scopes/open-scope";
import { announce, putValue } from "../scopes/values";
import { abandon } from "./abandoned";

/** One type under which a value is supplied. */
export type Key = Declaration;

/**
 * The options of `expressScope`, `fastifyScope`, `honoScope` and `httpScope`.
 *
 * @example
 * app.use(expressScope<Request>({ graceMs: 5000 }));
 */
export interface RequestScopeOptions {
  /** How long a scope waits for a handler or a hook that is still at work once its client is gone. The default is 30,000. */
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
  announce([...own, INCOMING_MESSAGE]);
  return {
    keys: own.map((id) => ({ name: typeName(id), types: [id], file: SCOPE })),
    graceMs: Math.min(graceMs, LONGEST_TIMER),
  };
}

const scopes = /* @__PURE__ */ new WeakMap<object, RequestScope>();

/** It ends once the exchange is over and nothing holds it, or the grace time after the exchange is over. */
export class RequestScope extends OpenScope {
  readonly #graceMs: number;
  #holds = 0;
  #over = false;
  #cutOff = false;
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** The scope of a request that has passed one of our middlewares already. */
  static of(request: object): RequestScope | undefined {
    return scopes.get(request);
  }

  /** The request's scope in which code is running. */
  static current(): RequestScope | undefined {
    const { scope } = here();
    return scope instanceof RequestScope ? scope : undefined;
  }

  constructor(request: object, { graceMs }: Setup) {
    // With no outer scope: a kept-alive connection can carry the context of an earlier request.
    super({ container: here().container }, true);
    this.#graceMs = graceMs;
    scopes.set(request, this);
  }

  get isOver(): boolean {
    return this.#over;
  }

  get ended(): boolean {
    return Boolean(this.closing);
  }

  /** Unlike `Context.run`, it still runs `body` after the end: the framework's own code must go on. */
  run<R>(body: () => R): R {
    return within(this, body);
  }

  supply(keys: readonly Key[], value: object): void {
    if (this.ended) return;
    world.claimed.add(value);
    for (const key of keys) putValue(this, key, value);
  }

  /** Records why the request failed, for its resources. The first reason stays. */
  fail(error: unknown): void {
    this.failure ??= { error };
  }

  /** Keeps the scope open for some work, until the result is called. */
  hold(): () => void {
    let held = true;
    this.#holds++;
    return () => {
      if (!held) return;
      held = false;
      if (--this.#holds === 0 && this.#over) this.#settleSoon();
    };
  }

  /** The response has been sent, or with `cutOff` the connection is gone. */
  over(cutOff: boolean): void {
    if (this.#over) return;
    this.#over = true;
    this.#cutOff = cutOff;
    this.#settleSoon();
  }

  /** As `over`, where no event is left to come. */
  overNow(cutOff: boolean): Promise<void> | undefined {
    this.#over = true;
    this.#cutOff ||= cutOff;
    return this.#settle();
  }

  /** A turn later, so that the listeners of `finish`, `error` and `close` can still inject. */
  #settleSoon(): void {
    (globalThis.setImmediate ?? setTimeout)(() => this.#settle());
  }

  #settle(): Promise<void> | undefined {
    if (!this.#holds || this.ended) return this.#end();
    this.#timer ??= setTimeout(() => this.#end(), this.#graceMs);
    // Off Node a timer is a number.
    this.#timer.unref?.();
    return undefined;
  }

  /** Disposes the scope, once. It never throws: no caller is left to tell. */
  #end(): Promise<void> | undefined {
    if (this.ended) return undefined;
    clearTimeout(this.#timer);
    const unfinished = this.#holds > 0 || !this.#over;
    if (unfinished) this.fail(new InjectionError("disposed", "The request's scope ended before its handler did."));
    if (unfinished || this.#cutOff) abandon(this);
    const errors = close(this, false);
    return errors instanceof Promise ? errors.then(report) : void report(errors);
  }

  protected override cutShort(): Outcome {
    return this.ended ? super.cutShort() : (this.#end()?.then(() => []) ?? []);
  }
}
