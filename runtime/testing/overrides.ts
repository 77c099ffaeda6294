import { compiled } from "../api/not-transformed";
import type { TypeArgument } from "../api/not-transformed";
import type { InjectOptions, WellKnownSymbol } from "../api/types";
import { OVERRIDE } from "../core/format-1";
import type { Registration } from "../core/format-1";
import { readyValue } from "../core/registry";
import { currentContext } from "../core/global-state";
import { pushLayer, removeLayer } from "./override-stack";

/**
 * An override in force. `using` restores it.
 *
 * @example
 * using _clock = override<Clock>({ now: () => 0 });
 */
export interface Override extends Record<WellKnownSymbol<"dispose">, () => void> {
  /** Ends the override, and drops the singletons that were built from it. */
  restore(): void;
}

function begin(
  { name, types, was }: TypeArgument & { was?: string },
  source: Omit<Registration, "declaration" | "options">,
  filters: InjectOptions,
): Override {
  const { container } = currentContext();
  container.refuse?.("override", name);
  const { qualifier, namespace, group } = filters;
  const declaration = { name, types: was && !types.includes(was) ? [...types, was] : types, file: OVERRIDE, was };
  const layer = pushLayer(container, { ...source, declaration, options: { qualifier, namespace, group } }, filters);
  const restore = (): void => removeLayer(container, layer);
  return { restore, [Symbol.dispose ?? Symbol.for("Symbol.dispose")]: restore } as Override;
}

/**
 * Makes requests for `T` get `value`, in place of the injectables that `options` match, until it is restored.
 * Overrides stack.
 *
 * @example
 * const mailer = override<Mailer>(fakeMailer);
 * inject<Signup>().run();
 * mailer.restore();
 */
export function override<T>(value: T, options?: InjectOptions): Override;
export function override(type: unknown, value?: unknown, options: InjectOptions = {}): Override {
  return begin(compiled("override", type), readyValue(value), options);
}

/**
 * `override`, with a new instance from `factory` for each request.
 *
 * @example
 * overrideFactory<Cart>(() => new Cart([]));
 */
export function overrideFactory<T>(factory: () => T, options?: InjectOptions): Override;
export function overrideFactory(type: unknown, factory?: unknown, options: InjectOptions = {}): Override {
  const create = (): unknown => (factory as () => unknown)();
  return begin(compiled("overrideFactory", type), { target: factory, create }, options);
}
