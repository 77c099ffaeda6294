import { failure } from "./errors";
import type { InjectionError } from "./errors";
import { points } from "./extension-points";
import type { Cell, Container, Entry, Obtain, Place } from "./format-1";
import { own } from "./ownership";
import { within, world } from "./global-state";

/**
 * The longest chain of requests. It must fit Node's default stack, which leaves each link under 1 kB of frames. So the
 * functions that a chain runs through are few and have few locals, and their error paths are functions of their own.
 */
export const MAX_DEPTH = 1024;

/**
 * Puts an entry on the stack, and gives its former `busy`: it may be under construction for a child container and for
 * its parent at once, which is no cycle. The caller undoes both inline, since a call would fail on a full stack.
 */
export function enter(entry: Entry, container: Container): Container | undefined {
  // The stack is read first: that brings `busy` up to date.
  const { stack } = world;
  const outer = entry.busy;
  if (outer === container) throw cycle(entry);
  if (stack.length >= MAX_DEPTH) throw tooDeep(entry);
  stack.push(entry);
  entry.busy = container;
  return outer;
}

export function cycle({ declaration: { name } }: Entry): InjectionError {
  return failure("cycle", name, `${name} needs itself. Make one request of the cycle lazy or a Provider.`);
}

export function tooDeep({ declaration: { name } }: Entry): InjectionError {
  return failure("invalid", name, `A chain of requests is over ${MAX_DEPTH} deep. Make one lazy.`);
}

function takeNeeds({ declaration: { needs = [] } }: Entry, place: Place): unknown[] {
  const args = new Array<unknown>(needs.length);
  for (let at = 0; at < needs.length; at++) args[at] = needs[at]?.take(needs[at]!, place, instance);
  return args;
}

/** Builds a new instance. `place` is the current one. */
export function build(entry: Entry, place: Place): unknown {
  if (entry.declaration.async) throw world.notSync!(entry);
  const outer = enter(entry, place.container);
  try {
    const args = takeNeeds(entry, place);
    const stop = points.time?.("built", entry);
    const value = entry.create!(args);
    stop?.();
    own(entry, value, place, args);
    return value;
  } finally {
    entry.busy = outer;
    world.stack.pop();
  }
}

/** Builds a singleton in its own container and in no scope, so that no timer that it starts keeps the caller's. */
function buildAtHome(entry: Entry, place: Place): unknown {
  const asker = place.asker ?? place.container;
  const home: Place = { container: entry.container, forSingleton: true, chain: place.chain, asker };
  try {
    return within(home, () => build(entry, home));
  } finally {
    home.forSingleton = home.chain = home.asker = undefined;
  }
}

/** The instance that a request for `entry` gets, by its lifetime. */
export function instance(entry: Entry, place: Place): unknown {
  points.watch?.(entry);
  if (entry.ready) return entry.value;
  let cell: Cell = entry;
  let make: Obtain = build;
  if (entry.options.scoped) {
    if (!place.scope) throw world.outOfScope!(entry.declaration.name, place);
    cell = place.scope.cell(entry);
    if (place.scope.container !== place.container) make = place.scope.build;
  } else if (!entry.options.singleton) {
    return build(entry, place);
  } else if (!place.forSingleton || place.container !== entry.container) {
    make = buildAtHome;
  }
  if (!cell.ready) cell.value = make(entry, place);
  cell.ready = true;
  return cell.value;
}
