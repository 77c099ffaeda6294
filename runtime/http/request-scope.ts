// The scope of one HTTP request, whatever the framework. Every request pays for what happens here, so nothing of it
// goes into a WeakMap or a WeakSet: their keys outlive the young generation, and the request's whole graph with them.
import { InjectionError } from "../core/errors";
import type { Entry } from "../core/format-1";
import { currentContext, withContext, globalState } from "../core/global-state";
import { close, report } from "../disposal/disposal";
import type { Outcome } from "../disposal/disposal";
import { OpenScope } from "../scopes/open-scope";
import { setScopedValue } from "../scopes/values";
import { abandon } from "./abandoned";
import type { Key, Setup } from "./setup";

const SCOPE_OF = Symbol("typewire.scope");

type Marked = { [SCOPE_OF]?: RequestScope };

/** A value that has been supplied, and that no request has looked for yet. */
interface Supplied {
  readonly keys: readonly Key[];
  value: object | undefined;
  readonly earlier: Supplied | undefined;
}

/** The scopes to settle in the next turn. One timer serves them all. */
let settling: RequestScope[] = [];

/**
 * The scope of a request. It ends once the exchange is over and nothing holds it, or the grace time after the exchange
 * is over.
 */
export class RequestScope extends OpenScope {
  upgraded = false;
  readonly #graceMs: number;
  #supplied: Supplied | undefined;
  #holds = 0;
  #over = false;
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** The scope of a request that has passed one of our middlewares already. */
  static of(request: object): RequestScope | undefined {
    return (request as Marked)[SCOPE_OF];
  }

  /** The request's scope in which code is running. */
  static current(): RequestScope | undefined {
    const { scope } = currentContext();
    return scope instanceof RequestScope ? scope : undefined;
  }

  constructor(request: object, { graceMs }: Setup) {
    // With no outer scope: a kept-alive connection can carry the context of an earlier request.
    super({ container: currentContext().container }, true);
    this.#graceMs = graceMs;
    (request as Marked)[SCOPE_OF] = this;
  }

  get isOver(): boolean {
    return this.#over;
  }

  get ended(): boolean {
    return Boolean(this.closing);
  }

  /** Unlike `Context.run`, it still runs `body` after the end: the framework's own code must go on. */
  run<R>(body: () => R): R {
    return withContext(this, body);
  }

  supply(keys: readonly Key[], value: object): void {
    if (!this.ended) this.#supplied = { keys, value, earlier: this.#supplied };
  }

  override get values(): Entry[] | undefined {
    const supplied = this.#supplied;
    this.#supplied = undefined;
    if (supplied) this.#file(supplied);
    return this.entries;
  }

  override set values(entries: Entry[] | undefined) {
    this.entries = entries;
  }

  #file({ keys, value, earlier }: Supplied): void {
    if (earlier) this.#file(earlier);
    // So that a factory that passes it on does not own it.
    if (value && Symbol.asyncDispose in value) globalState.claimed.add(value);
    for (const key of keys) setScopedValue(this, key, value);
  }

  override closed(): void {
    for (let supplied = this.#supplied; supplied; supplied = supplied.earlier) supplied.value = undefined;
    super.closed();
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
    if (cutOff) abandon(this);
    this.#settleSoon();
  }

  /** As `over`, where no event is left to come. */
  overNow(cutOff: boolean): Promise<void> | undefined {
    this.#over = true;
    if (cutOff) abandon(this);
    return this.#settle();
  }

  /** Ends it for an error that nothing caught. A WebSocket's other listeners may still be at work. */
  giveUp(error: unknown): void {
    if (this.ended) return;
    this.fail(error);
    if (!this.upgraded) void this.#end();
  }

  /** Settles the scope a turn later, so that the listeners of `finish`, `error` and `close` can still inject. */
  #settleSoon(): void {
    if (settling.push(this) === 1) (globalThis.setImmediate ?? setTimeout)(RequestScope.#settleAll);
  }

  static #settleAll(): void {
    const scopes = settling;
    settling = [];
    for (const scope of scopes) void scope.#settle();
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
    if (this.#timer) clearTimeout(this.#timer);
    const unfinished = this.#holds > 0 || !this.#over;
    if (unfinished) {
      this.fail(new InjectionError("disposed", "The request's scope ended before its handler did."));
      abandon(this);
    }
    if (this.closeIfEmpty()) return undefined;
    const errors = close(this, false);
    return errors instanceof Promise ? errors.then(report) : void report(errors);
  }

  protected override cutShort(): Outcome {
    return this.ended ? super.cutShort() : (this.#end()?.then(() => []) ?? []);
  }
}
