// A handler can go on after its client has left and its scope has ended. What it then throws reaches no framework if it
// comes from a callback, or from a promise under Express 4, and Node would exit: any client could stop the server.
import { here } from "../core/world";
import { refusingScope } from "../disposal/disposal";

interface Process {
  emit?: (event: string | symbol, ...args: unknown[]) => boolean;
}

const abandoned = /* @__PURE__ */ new WeakSet<object>();

type Nested = { readonly parent: Nested | undefined };

function isAbandoned(scope: Nested | undefined): boolean {
  return scope !== undefined && (abandoned.has(scope) || isAbandoned(scope.parent));
}

/** Whether `error`, or one of its causes, is the refusal of a request that came after such an end. */
export function isLateRequest(error: unknown): boolean {
  const seen = new Set<unknown>();
  for (; error instanceof Object && !seen.has(error); error = (error as Error).cause) {
    if (isAbandoned(refusingScope(error))) return true;
    seen.add(error);
  }
  return false;
}

let guarded = false;

/** It is no listener, since one would keep the process alive through every other error too. */
function guardProcess(): void {
  const { process } = globalThis as { process?: Process };
  const emit = process?.emit;
  if (guarded || !emit) return;
  guarded = true;
  process.emit = function (event, ...args) {
    if (event !== "uncaughtException" && event !== "unhandledRejection") return emit.call(this, event, ...args);
    if (isLateRequest(args[0]) || emit.call(this, event, ...args)) return true;
    if (!isAbandoned(here().scope)) return false;
    // Most likely it used an instance that was disposed under it.
    console.error("typewire: a handler failed after its client had left:", args[0]);
    return true;
  };
}

/** Marks a scope that ends while its handler may still be running. */
export function abandon(scope: object): void {
  abandoned.add(scope);
  guardProcess();
}
