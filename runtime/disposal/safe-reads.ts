/** Reads a member that the value may lack. Some objects throw at a name that they do not know. */
export function safeRead(value: unknown, key: PropertyKey): unknown {
  try {
    return (value as Record<PropertyKey, unknown> | undefined)?.[key];
  } catch {
    return undefined;
  }
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof safeRead(value, "then") === "function";
}

/**
 * For each lazy proxy, a function that gives its object if that is built. Most programs have none, and skip the lookup.
 */
let lazyTargets: WeakMap<object, () => object | undefined> | undefined;

export function noteLazyProxy(proxy: object, target: () => object | undefined): void {
  (lazyTargets ??= new WeakMap()).set(proxy, target);
}

/** If `value` is a lazy proxy, a function that gives its object without building it. */
export function lazyTargetOf(value: unknown): (() => object | undefined) | undefined {
  return lazyTargets?.get(value as object);
}
