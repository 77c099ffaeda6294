// `Provider<Promise<T>>`, with or without the caller's arguments, for what an async factory or `init` builds.
import { combine } from "../requests/combinators";
import { resolveAsync } from "../async/async";
import type { Site } from "../core/format-1";
import { providerOf } from "./provider";
import { obtainWith } from "./given";

/** As `passing`, but each call waits for what it builds. The arguments are taken before anything is awaited. */
export function passingAsync(inner: Site, count = Infinity): Site {
  return providerOf(inner, (...args: unknown[]) =>
    resolveAsync(
      combine(
        [inner],
        (_site, context, obtain) => inner.take(inner, context, obtainWith(args.slice(0, count), obtain)),
        undefined,
      ),
    ),
  );
}

/** A request that gives a promise of what `inner` gives, and so can wait for it. */
export function promised(inner: Site): Site {
  return combine([inner], () => resolveAsync(inner), undefined);
}
