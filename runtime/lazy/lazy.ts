import { instance } from "../core/build";
import { failure, InjectionError, outOfScope } from "../core/errors";
import type { Entry, Obtain, Place, Site } from "../core/format-1";
import { chain, within, world } from "../core/global-state";
import { refused } from "../disposal/disposal";
import { unwrapped } from "../disposal/safe-reads";
import { transparentProxy } from "./proxy";
import { defer, noteUse } from "../disposal/uses";

/** The walks of `refuseCaptive`: a lazy request lets them through, where it would stop any other `Obtain`. */
const probes = /* @__PURE__ */ new WeakSet<Obtain>();

/** Throws `captive` now if building `entry` later, for a singleton, would ask for something scoped. */
function refuseCaptive(entry: Entry, place: Place): void {
  const seen = new Set([entry]);
  const probe: Obtain = (next) => seen.add(next);
  probes.add(probe);
  for (const { options, declaration } of seen) {
    if (options.scoped) throw outOfScope(declaration.name, place);
    if (options.singleton) continue;
    for (const need of declaration.needs ?? []) {
      try {
        need?.take(need, place, probe);
      } catch (error) {
        // Any other fault belongs to construction, which waits for the first use.
        if (!(error instanceof InjectionError) || error.code === "captive") throw error;
      }
    }
  }
}

function proxyFor(entry: Entry, place: Place): unknown {
  if (entry.ready) return instance(entry, place);
  const { name, types, callable } = entry.declaration;
  if (place.forSingleton) refuseCaptive(entry, place);
  else if (entry.options.scoped && !place.scope) throw outOfScope(name, place);

  const { container, scope, forSingleton, asker } = place;
  const asked: Place = { container, scope, forSingleton, chain: chain(place), asker };
  for (const user of asked.chain!) noteUse(user, entry);
  let made: object | undefined;
  const shape = callable ? "function" : /^(Readonly)?Array<|^\[/.test(types[0]) ? "array" : "object";
  const proxy = transparentProxy(name, shape, () => {
    if ((scope?.disposed && !entry.options.singleton) || container.disposed || entry.container.disposed) {
      throw refused(name, `Lazy ${name} was first used after its scope or container was disposed.`, scope);
    }
    const value = within(asked, () => instance(entry, asked));
    if (Object(value) !== value) {
      throw failure("invalid", name, `${name} is ${String(value)}, and only an object or a function can be lazy.`);
    }
    asked.forSingleton = asked.chain = asked.asker = undefined;
    return (made = value as object);
  });
  world.claimed.add(proxy);
  unwrapped.set(proxy, () => made);
  return proxy;
}

/** Makes a request lazy: the lookup happens at once, construction at first use. */
export function lazy(site: Site): Site {
  defer(site);
  const eager = site.take;
  site.take = (_site, place, obtain) => eager(site, place, probes.has(obtain) ? obtain : proxyFor);
  site.plan = undefined;
  return site;
}
