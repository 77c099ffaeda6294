import { points } from "./extension-points";
import type { Entry, ResolutionContext } from "./format-1";
import { globalState } from "./global-state";

/** Whether an instance that no one has claimed has a dispose method. */
export function isDisposable(value: unknown): boolean {
  const instance = value as Partial<Disposable & AsyncDisposable>;
  try {
    // The claim is checked first: reading from a lazy proxy would build it.
    return !globalState.claimed.has(instance) && !!(instance?.[Symbol.asyncDispose] ?? instance?.[Symbol.dispose]);
  } catch {
    // It refuses names that it does not know.
    return false;
  }
}

/** Hands a new instance to the scope or container that must dispose it, if it needs that. */
export function assignOwner(entry: Entry, value: unknown, context: ResolutionContext, hasMethod: boolean): void {
  const disposable = entry.options.dispose ?? hasMethod;
  const owner = context.scope ?? (context.forSingleton && context.container);
  entry.plain = !disposable && !hasMethod;
  if (!(disposable || hasMethod) || !owner) return;
  if (disposable && owner.disposed) throw globalState.cameLate!(entry, value);
  // With `dispose: false` too, so that a factory that passes it on does not own it.
  if (Object(value) === value) globalState.claimed.add(value as object);
  if (disposable) owner.owned.push({ entry, value });
}

/** The step between an instance's construction and its first use. `args` are those of its factory. */
export function own(entry: Entry, value: unknown, context: ResolutionContext, args?: readonly unknown[]): void {
  const { finish } = points;
  if (finish) finish(entry, value, context, args);
  else assignOwner(entry, value, context, isDisposable(value));
}
