// The scope of one HTTP request, whatever the framework.
import type { TypeArgument } from "../api/not-transformed";
import { typeName } from "../core/errors";
import { here, within } from "../core/world";
import { close, report } from "../disposal/disposal";
import { announce, scopedValue } from "../scopes/values";
import { openScope } from "../scopes/scopes";
import { keepStorage } from "../core/storage";

/** One type under which a value is supplied. */
export interface Key {
  readonly name: string;
  readonly types: readonly [string];
}

const INCOMING_MESSAGE = "http#IncomingMessage";

export const incomingMessageKeys: readonly Key[] = [{ name: "IncomingMessage", types: [INCOMING_MESSAGE] }];

/**
 * Readies the runtime for a server, and gives the types of the framework's request. They stop short of
 * `IncomingMessage`: were its bases supplied, the request would shadow a registered `EventEmitter` or `Readable`.
 */
export function prepare({ types }: TypeArgument): Key[] {
  const end = types.indexOf(INCOMING_MESSAGE);
  const own = end < 0 ? types : types.slice(0, end);
  // Now and not at the first request: the server must be started with the storage on, to remember its container,
  // and a singleton that needs the request should be `captive` from the start.
  keepStorage();
  announce([...own, INCOMING_MESSAGE]);
  return own.map((id) => ({ name: typeName(id), types: [id] }));
}

const scopes = /* @__PURE__ */ new WeakMap<object, RequestScope>();

export class RequestScope {
  // With no outer scope: a kept-alive connection can carry the context of an earlier request.
  readonly #closable = openScope({ container: here().container });
  readonly #open = (this.#closable.place.container.requests ??= new Set());
  #ending: Promise<void> | undefined;

  /** The scope of a request that has passed one of our middlewares already. */
  static of(request: object): RequestScope | undefined {
    return scopes.get(request);
  }

  constructor(request: object) {
    scopes.set(request, this);
    this.#open.add(this.end);
  }

  get ended(): boolean {
    return Boolean(this.#closable.owner.closing);
  }

  /** Unlike `Context.run`, it still runs `body` after the end: the framework's own code must go on. */
  run<R>(body: () => R): R {
    return within(this.#closable.place, body);
  }

  supply(keys: readonly Key[], value: unknown): void {
    if (!this.ended) this.run(() => keys.forEach((key) => scopedValue(key, value)));
  }

  /** Disposes the scope, once. It never throws: no caller is left to tell. */
  readonly end = (): Promise<void> | undefined => {
    if (this.ended) return this.#ending;
    const finish = (errors: unknown[]): void => {
      this.#open.delete(this.end);
      report(errors);
    };
    const errors = close(this.#closable, false);
    if (errors instanceof Promise) this.#ending = errors.then(finish);
    else finish(errors);
    return this.#ending;
  };
}
