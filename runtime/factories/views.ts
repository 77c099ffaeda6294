// A factory may return a view of its argument, such as `new Proxy(inner, handler)` or `{ ...inner }`. If the view has
// the argument's own dispose method, to dispose both would run that method twice. Only the run can tell.
import { lazyTargetOf } from "../disposal/safe-reads";

/** Whether reading `key` of `view` reads that of `target`. Nothing else tells a `Proxy` from another of its class. */
function readsThrough(view: object, target: object, key: symbol): boolean {
  const own = Object.getOwnPropertyDescriptor(target, key);
  const method: unknown = Reflect.get(target, key);
  if (own && Reflect.get(view, key) === method) return true;
  let read = false;
  const get = (): unknown => ((read = true), method);
  if (!Reflect.defineProperty(target, key, { get, configurable: true })) return false;
  try {
    Reflect.get(view, key);
    return read;
  } finally {
    if (own) Object.defineProperty(target, key, own);
    else Reflect.deleteProperty(target, key);
  }
}

/**
 * Whether disposing `value` would dispose an argument: it is `new Proxy(inner, ...)` or `{ ...inner }`, with that one's
 * method.
 */
export function disposesArgument(value: object, args: readonly unknown[]): boolean {
  try {
    const prototype: unknown = Object.getPrototypeOf(value);
    return args.some((argument) => {
      const target = argument as object;
      if (Object(target) !== target || lazyTargetOf(target)) return false;
      if (prototype !== target && prototype !== Object.getPrototypeOf(target)) return false;
      const keys = [Symbol.asyncDispose, Symbol.dispose].filter((key) => key && Reflect.get(value, key));
      return keys.every((key) => key in target && readsThrough(value, target, key));
    });
  } catch {
    return false;
  }
}
