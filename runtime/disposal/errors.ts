// The errors of a request that comes after the end of its scope or container.
import { failure, InjectionError } from "../core/errors";
import type { Entry, ResolutionContext, Scope } from "../core/format-1";
import { chain, currentContext } from "../core/global-state";

const refusals = /* @__PURE__ */ new WeakMap<object, Scope | undefined>();

/** The error of a request that came after the end of `scope`, or of the container. */
export function disposedError(name: string, message: string, scope: Scope | undefined): InjectionError {
  const error = failure("disposed", name, message);
  refusals.set(error, scope);
  return error;
}

/** The scope for whose end `error` was thrown. */
export function refusingScope(error: object): Scope | undefined {
  return refusals.get(error);
}

export function builtTooLateError(entry: Entry, { scope }: ResolutionContext = currentContext()): InjectionError {
  const path = [...new Set([...chain(), entry])].map(({ declaration }) => declaration.name);
  const message = `${entry.declaration.name} came after its scope or container was disposed. Await all work in it.`;
  const error = new InjectionError("disposed", path[1] ? `${message}\n  Chain: ${path.join(" -> ")}` : message, path);
  refusals.set(error, scope);
  return error;
}
