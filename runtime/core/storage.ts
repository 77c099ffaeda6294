import type { GlobalState } from "./format-1";
import { globalState } from "./global-state";

type Storage = NonNullable<GlobalState["storage"]>;

interface Host {
  /** A global on edge runtimes. */
  AsyncLocalStorage?: new () => Storage;
  process?: { versions?: { node?: string }; getBuiltinModule?: (name: string) => Host | undefined };
}

/** It is looked up and not imported, so that a browser bundle names no Node module. */
function storageClass(): Host["AsyncLocalStorage"] {
  const host = globalThis as Host;
  return host.AsyncLocalStorage ?? host.process?.getBuiltinModule?.("async_hooks")?.AsyncLocalStorage;
}

// Node 24 sets the class up when it is first read. If the event loop has turned a few times by then, V8 fails for good
// to optimise `run`, and each scope takes three times as long.
if (Number.parseInt((globalThis as Host).process?.versions?.node ?? "") >= 24) storageClass();

/**
 * Makes the current context follow `await`s, where the host can, until the result is called. On Node 20 and 22 an
 * active AsyncLocalStorage slows every promise, so it is off while nothing needs it.
 */
export function holdStorage(): () => void {
  if (!globalState.storage) {
    const Storage = storageClass();
    globalState.storage = Storage && new Storage();
  }
  globalState.storageUsers = (globalState.storageUsers ?? 0) + 1;
  return () => {
    if (--globalState.storageUsers! > 0) return;
    // Edge runtimes have no `disable`.
    globalState.storage?.disable?.();
    globalState.storage = undefined;
  };
}

let kept = false;

/** Holds the storage for good: code that a scope or container started may run at any later time. */
export function keepStorage(): void {
  if (!kept) holdStorage();
  kept = true;
}

let unfollowed = 0;

const UNFOLLOWED =
  "A scope's body is still running, but this host has no AsyncLocalStorage, so the scope does not reach past an await." +
  " On Cloudflare Workers, set the nodejs_compat flag and a recent compatibility_date." +
  " Elsewhere, ask before the first await, or use createScope() and call scope.run() again after each await.";

/** Counts a scope's async body on a host with no storage, so that the error of a request after its `await` says why. */
export function noteUnfollowed(body: Promise<unknown>): Promise<unknown> {
  globalState.unfollowed ??= () => (unfollowed ? UNFOLLOWED : undefined);
  unfollowed++;
  return body.finally(() => unfollowed--);
}
