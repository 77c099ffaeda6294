import type { Entry, Place } from "./format-1";
import { world } from "./world";

/** Hands a new instance to the scope or container that must dispose it, if it needs that. */
export function own(entry: Entry, value: unknown, place: Place): void {
  const instance = value as Partial<Disposable & AsyncDisposable>;
  const isObject = Object(value) === value;
  const disposable =
    entry.options.dispose ??
    // The claim is checked first: reading from a lazy proxy would build it.
    (isObject && !world.claimed.has(instance) && (instance[Symbol.asyncDispose] ?? instance[Symbol.dispose]));
  const owner = place.scope ?? (place.forSingleton && place.container);
  entry.plain = !disposable;
  if (disposable && owner) {
    if (owner.disposed) throw world.cameLate!(entry, value);
    if (isObject) world.claimed.add(instance);
    owner.owned.push({ entry, value });
  }
}
