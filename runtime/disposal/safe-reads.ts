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

/** For each lazy proxy, a way to its object that does not build it. */
export const lazyTargets = /* @__PURE__ */ new WeakMap<object, () => object | undefined>();
