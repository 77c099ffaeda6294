// A wrapper is no candidate. Each use of one is an injectable of its own, with the lifetime of what it wraps.
import type { InjectOptions } from "../../../runtime/api/types";
import type { InjectableFact } from "../../model/facts";
import { cached } from "../../model/collections/maps";
import { parametersOf } from "../resolution/request-parts";
import { mayPass, bindingOf } from "../resolution/bindings";
import type { Binding } from "../resolution/bindings";

/** A wrapper around one match. */
export interface Layer extends Binding {
  readonly injectable: InjectableFact;
  readonly around: InjectableFact;
}

/** The filters that a match must pass for a wrapper to apply. */
function filtersOf({ injectable, options }: Binding): InjectOptions {
  const given = parametersOf(injectable!, "wrapped").at(0)?.options;
  return { ...given, namespace: given?.namespace ?? options.namespace };
}

export function mayWrap(wrapper: Binding, match: Binding): boolean {
  return match.injectable !== undefined && mayPass(match, filtersOf(wrapper));
}

/** By wrapper and by what it goes around. Each pair has one layer, however many requests get it. */
export type Layers = Map<InjectableFact, Map<InjectableFact, Layer>>;

export function layerOf(layers: Layers, wrapper: Binding, around: InjectableFact): Layer {
  const own = wrapper.injectable!;
  return cached(
    cached(layers, own, () => new Map<InjectableFact, Layer>()),
    around,
    () => {
      const { singleton, scoped } = around.options;
      const injectable: InjectableFact = {
        ...own,
        options: { ...own.options, singleton: singleton || around.form === "value", scoped },
        unknown: [...own.unknown, ...around.unknown.filter((name) => name === "singleton" || name === "scoped")],
      };
      return {
        ...bindingOf(injectable, wrapper.file),
        injectable,
        origin: wrapper.origin ?? own,
        typeArguments: wrapper.typeArguments,
        around,
      };
    },
  );
}

/** The lowest `order` is innermost. */
export function innermostFirst(wrappers: readonly Binding[]): Binding[] {
  return wrappers.toSorted((a, b) => (a.options.order ?? 0) - (b.options.order ?? 0));
}
