// Parameters that the caller of a Provider fills.
import { siteForEntry } from "../requests/assembly";
import { combine, leavesOf, syntheticSite } from "../requests/combinators";
import { instance } from "../core/build";
import { failure, typeName } from "../core/errors";
import type { Declaration, Entry, Obtain, ResolutionContext, Plan, Site } from "../core/format-1";
import { find } from "../core/lookup";
import { combinePlans } from "../core/plan";
import { innermost, newEntry } from "../core/registry";
import { chosen } from "../core/site";
import { chain, currentContext, globalState } from "../core/global-state";
import { lazy } from "../lazy/lazy";
import { providerOf } from "./provider";

type Arguments = readonly unknown[];

function noCaller(parameter: string): Error {
  const { name, types } = chain().at(-1)!.declaration;
  const fix = `Ask for Provider<${typeName(types[0])}, [...]>, and pass it.`;
  return failure("invalid", parameter, `${name} takes ${parameter} from its caller. ${fix}`);
}

/** The parameter `name`, which takes the argument at `index`. */
export function given(index: number, name: string, optional?: boolean): Site {
  const slot: NonNullable<Site["given"]> = {};
  const take: Plan = () => {
    if (slot.passed && (optional || index < slot.passed.length)) return slot.passed[index];
    if (optional) return undefined;
    throw noCaller(name);
  };
  take.traced = true;
  return Object.assign(
    syntheticSite(take, () => take),
    { given: slot },
  );
}

/** The entries from `entry` to the one behind its wrappers, and that one's `Given` parameters. */
interface Receiver {
  readonly layers: readonly Entry[];
  readonly slots: readonly NonNullable<Site["given"]>[];
}

const slotsOf = /* @__PURE__ */ new WeakMap<Declaration, Receiver["slots"]>();

function receiverOf(entry: Entry): Receiver {
  const layers = [entry];
  for (const { inner } of layers) if (inner) layers.push(inner);
  const { declaration } = innermost(entry);
  let slots = slotsOf.get(declaration);
  if (!slots) {
    slots = (declaration.needs ?? []).flatMap(leavesOf).flatMap((site) => site.given ?? []);
    slotsOf.set(declaration, slots);
  }
  return { layers, slots };
}

/** Runs `body`, which builds the receiver, with the arguments in its parameters. */
function pass({ layers, slots }: Receiver, args: Arguments, body: () => unknown): unknown {
  if (!slots.length) return body();
  // Reading the stack brings `busy` up to date.
  void globalState.stack;
  const outer = slots[0].passed;
  const busy = layers.map((entry) => entry.busy);
  for (const slot of slots) slot.passed = args;
  // One that is being built may ask for more of its kind, as the node of a tree does. Other arguments make it no cycle.
  for (const entry of layers) entry.busy = undefined;
  try {
    return body();
  } finally {
    for (let at = 0; at < slots.length; at++) slots[at].passed = outer;
    for (let at = 0; at < layers.length; at++) layers[at].busy = busy[at];
  }
}

/** Has `obtain` build each entry with the arguments in its parameters. */
export function obtainWith(args: Arguments, obtain: Obtain): Obtain {
  return (entry, context) => pass(receiverOf(entry), args, () => obtain(entry, context));
}

/** A proxy that keeps the arguments until its first use. */
function later(entry: Entry, args: Arguments, context: ResolutionContext): unknown {
  const create = (): unknown => pass(receiverOf(entry), args, () => instance(entry, currentContext()));
  const { name, file, types, callable } = entry.declaration;
  const declaration = { name, file, types, callable };
  const site = lazy(
    siteForEntry(newEntry({ declaration, options: { dispose: false }, target: create, create }, entry.container)),
  );
  return site.take(site, context, instance);
}

/**
 * A Provider whose arguments fill the `Given` parameters of what it selects. It takes `count` of them: `map` passes
 * more.
 */
export function passing(inner: Site, count = Infinity): Site {
  // The arguments of the call that is starting. They are read before any of the user's code can make another.
  let starting: Arguments = [];
  const started = (): Arguments => {
    const args = starting;
    starting = [];
    return args;
  };

  const take = (_site: Site, context: ResolutionContext, obtain: Obtain): unknown => {
    const args = started();
    const entry =
      inner.options.lazy && !inner.many && (inner.current?.(context) ?? chosen(inner, find(inner, context)));
    if (entry && receiverOf(entry).slots.length) return later(entry, args, context);
    return inner.take(inner, context, obtainWith(args, obtain));
  };
  const plan = (): Plan | undefined => {
    const entry =
      inner.current?.(currentContext()) ?? (inner.parts || inner.many ? undefined : chosen(inner, inner.found));
    const receiver = entry && receiverOf(entry);
    return (
      receiver &&
      combinePlans(
        [inner.plan?.(inner)],
        ([build]) =>
          () =>
            pass(receiver, started(), build),
      )
    );
  };

  const call = combine([inner], take, plan);
  return providerOf(call, (...args: unknown[]) => {
    starting = args.length > count ? args.slice(0, count) : args;
    return call.get();
  });
}
