import { instance } from "../core/build";
import { failure, InjectionError, outOfScope } from "../core/errors";
import type { Entry, Obtain, ResolutionContext, Site } from "../core/format-1";
import { chain, withContext, globalState } from "../core/global-state";
import { disposedError } from "../disposal/errors";
import { noteLazyProxy } from "../disposal/safe-reads";
import { transparentProxy } from "./proxy";
import { defer, noteUse } from "../disposal/uses";

/** A probe is the walk of `refuseCaptive`. A lazy request lets it through, where it would stop any other `Obtain`. */
type MaybeProbe = Obtain & { readonly isProbe?: boolean };

/** Throws `captive` now if building `entry` later, for a singleton, would ask for something scoped. */
function refuseCaptive(entry: Entry, context: ResolutionContext): void {
  const seen = new Set([entry]);
  const probe: MaybeProbe = Object.assign((next: Entry) => seen.add(next), { isProbe: true });
  for (const { options, declaration } of seen) {
    if (options.scoped) throw outOfScope(declaration.name, context);
    if (options.singleton) continue;
    for (const need of declaration.needs ?? []) {
      try {
        need?.take(need, context, probe);
      } catch (error) {
        // Any other fault belongs to construction, which waits for the first use.
        if (!(error instanceof InjectionError) || error.code === "captive") throw error;
      }
    }
  }
}

function proxyFor(entry: Entry, context: ResolutionContext): unknown {
  if (entry.ready) return instance(entry, context);
  const { name, types, callable } = entry.declaration;
  if (context.forSingleton) refuseCaptive(entry, context);
  else if (entry.options.scoped && !context.scope) throw outOfScope(name, context);

  const { container, scope, forSingleton, asker } = context;
  const origin: ResolutionContext = { container, scope, forSingleton, chain: chain(context), asker };
  for (const user of origin.chain!) noteUse(user, entry);
  let made: object | undefined;
  const shape = callable ? "function" : /^(Readonly)?Array<|^\[/.test(types[0]) ? "array" : "object";
  const proxy = transparentProxy(name, shape, () => {
    if ((scope?.disposed && !entry.options.singleton) || container.disposed || entry.container.disposed) {
      throw disposedError(name, `Lazy ${name} was first used after its scope or container was disposed.`, scope);
    }
    const value = withContext(origin, () => instance(entry, origin));
    if (Object(value) !== value) {
      throw failure("invalid", name, `${name} is ${String(value)}, and only an object or a function can be lazy.`);
    }
    origin.forSingleton = origin.chain = origin.asker = undefined;
    return (made = value as object);
  });
  globalState.claimed.add(proxy);
  noteLazyProxy(proxy, () => made);
  return proxy;
}

/** Makes a request lazy: the lookup happens at once, construction at first use. */
export function lazy(site: Site): Site {
  defer(site);
  const eager = site.take;
  site.take = (_site, context, obtain: MaybeProbe) => eager(site, context, obtain.isProbe ? obtain : proxyFor);
  site.plan = undefined;
  return site;
}
