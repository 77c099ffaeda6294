// A handler can go on after its client has left or a timeout has answered for it. What it then throws reaches no
// framework if it comes from a callback, or from a promise under Express 4, and Node would exit: any client could stop
// the server.
import type { Scope } from "../core/format-1";
import { currentContext } from "../core/global-state";
import { refusingScope } from "../disposal/errors";

interface Process {
  emit?: (event: string | symbol, ...args: unknown[]) => boolean;
}

export interface Abandoned {
  /** It is the scope of a WebSocket. */
  readonly upgraded: boolean;
  /** Ends it, since its handler has failed. */
  giveUp(error: unknown): void;
}

const abandoned = /* @__PURE__ */ new WeakSet<object>();

function abandonedAround(scope: Scope | undefined): Abandoned | undefined {
  return scope && (abandoned.has(scope) ? (scope as Scope & Abandoned) : abandonedAround(scope.parent));
}

/** The abandoned scope whose end `error`, or one of its causes, is about. */
function refuserOf(error: unknown): Abandoned | undefined {
  const seen = new Set<unknown>();
  for (; error instanceof Object && !seen.has(error); error = (error as Error).cause) {
    const scope = abandonedAround(refusingScope(error));
    if (scope) return scope;
    seen.add(error);
  }
  return undefined;
}

/**
 * Whether `error` only says that a request came after such an end. On a WebSocket that is a message lost, and no
 * routine.
 */
export function isLateRequest(error: unknown): boolean {
  return refuserOf(error)?.upgraded === false;
}

let guarded = false;

/** Catches the errors of abandoned handlers. It wraps `emit`, since a listener would swallow every other error too. */
function guardProcess(): void {
  const { process } = globalThis as { process?: Process };
  const emit = process?.emit;
  if (guarded || !emit) return;
  guarded = true;
  process.emit = function (event, ...args) {
    if (event !== "uncaughtException" && event !== "unhandledRejection") return emit.call(this, event, ...args);
    const [error] = args;
    if (isLateRequest(error)) return true;
    const refuser = refuserOf(error);
    const scope = refuser ?? abandonedAround(currentContext().scope);
    scope?.giveUp(error);
    if (!refuser && emit.call(this, event, ...args)) return true;
    if (scope) console.error("typewire: a handler failed after its client had left:", error);
    return scope !== undefined;
  };
}

/** Marks a scope whose exchange is over while its handler may still be running. */
export function abandon(scope: Scope & Abandoned): void {
  abandoned.add(scope);
  guardProcess();
}
