type Callable = (...args: unknown[]) => unknown;

/** The target decides `typeof` and `Array.isArray`, which no trap can change. */
function emptyTarget(shape: "object" | "array" | "function"): object {
  if (shape === "array") return [];
  // A bound function can be called and constructed, and has no fixed `prototype` property.
  return shape === "function" ? function () {}.bind(undefined) : {};
}

/** A proxy that stands for the object that `make` returns, and calls `make` once, at first use. */
export function transparentProxy(name: string, shape: "object" | "array" | "function", make: () => object): object {
  let made: object | undefined;
  const real = (): object => (made ??= make());
  const methods = new WeakMap<Callable, Callable>();

  const target = emptyTarget(shape);
  // Node's console.log reads the target and skips the traps.
  Object.setPrototypeOf(target, { [Symbol.for("nodejs.util.inspect.custom")]: () => made ?? `[lazy ${name}]` });

  /** The engine checks what a trap says of a fixed property against the target, so such a property is copied there. */
  const describe = (key: string | symbol): PropertyDescriptor | undefined => {
    const descriptor = Reflect.getOwnPropertyDescriptor(real(), key);
    if (!descriptor) Reflect.deleteProperty(target, key);
    else if (!descriptor.configurable) Reflect.defineProperty(target, key, descriptor);
    return descriptor;
  };

  /** The same holds for an object that cannot be extended, as a whole. */
  const extensible = (): boolean => {
    if (Reflect.isExtensible(real())) return true;
    if (Reflect.isExtensible(target)) {
      for (const key of Reflect.ownKeys(target)) Reflect.deleteProperty(target, key);
      Object.defineProperties(target, Object.getOwnPropertyDescriptors(real()));
      Reflect.setPrototypeOf(target, Reflect.getPrototypeOf(real()));
      Reflect.preventExtensions(target);
    }
    return false;
  };

  /** Inherited methods run on the real object, since `#private` members, `Map` and `Date` refuse a proxy as `this`. */
  const onReal = (method: Callable): Callable => {
    let wrapped = methods.get(method);
    if (!wrapped) {
      wrapped = new Proxy(method, {
        apply: (_method, self, args) => Reflect.apply(method, self === proxy || self === undefined ? made : self, args),
      });
      methods.set(method, wrapped);
    }
    return wrapped;
  };

  const proxy: object = new Proxy(target, {
    get(_target, key) {
      // `await` and returning from an async function look for `then`.
      if (key === "then" && !made) return undefined;
      const value: unknown = Reflect.get(real(), key);
      const inheritedMethod = typeof value === "function" && key !== "constructor" && !Object.hasOwn(real(), key);
      return inheritedMethod ? onReal(value as Callable) : value;
    },
    set: (_target, key, value) => Reflect.set(real(), key, value),
    has: (_target, key) => (describe(key), Reflect.has(real(), key)),
    deleteProperty: (_target, key) => Reflect.deleteProperty(real(), key) && !describe(key),
    defineProperty: (_target, key, descriptor) => Reflect.defineProperty(real(), key, descriptor) && !!describe(key),
    getOwnPropertyDescriptor: (_target, key) => describe(key),
    ownKeys: () => (Reflect.ownKeys(target).forEach(describe), Reflect.ownKeys(real())),
    getPrototypeOf: () => Reflect.getPrototypeOf(real()),
    setPrototypeOf: (_target, prototype) => Reflect.setPrototypeOf(real(), prototype),
    isExtensible: extensible,
    preventExtensions: () => Reflect.preventExtensions(real()) && !extensible(),
    apply: (_target, self, args) => Reflect.apply(real() as Callable, self, args),
    construct: (_target, args, newTarget) =>
      Reflect.construct(real() as Callable, args, newTarget === proxy ? (real() as Callable) : newTarget),
  });
  return proxy;
}
