import { failure } from "./errors";
import type { InjectionError } from "./errors";
import { points } from "./extension-points";
import type { Cell, Container, Entry, Obtain, ResolutionContext } from "./format-1";
import { own } from "./ownership";
import { withContext, globalState } from "./global-state";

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
  const { stack } = globalState;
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

function takeNeeds({ declaration: { needs = [] } }: Entry, context: ResolutionContext): unknown[] {
  const args = new Array<unknown>(needs.length);
  for (let at = 0; at < needs.length; at++) args[at] = needs[at]?.take(needs[at]!, context, instance);
  return args;
}

/** Builds a new instance. `context` is the current one. */
export function build(entry: Entry, context: ResolutionContext): unknown {
  if (entry.declaration.async) throw globalState.notSync!(entry);
  const outer = enter(entry, context.container);
  try {
    const args = takeNeeds(entry, context);
    const stop = points.time?.("built", entry);
    const value = entry.create!(args);
    stop?.();
    own(entry, value, context, args);
    return value;
  } finally {
    entry.busy = outer;
    globalState.stack.pop();
  }
}

/** Builds a singleton in its own container and in no scope, so that no timer that it starts keeps the caller's. */
function buildSingleton(entry: Entry, context: ResolutionContext): unknown {
  const asker = context.asker ?? context.container;
  const singletonContext: ResolutionContext = {
    container: entry.container,
    forSingleton: true,
    chain: context.chain,
    asker,
  };
  try {
    return withContext(singletonContext, () => build(entry, singletonContext));
  } finally {
    singletonContext.forSingleton = singletonContext.chain = singletonContext.asker = undefined;
  }
}

/** The instance that a request for `entry` gets, by its lifetime. */
export function instance(entry: Entry, context: ResolutionContext): unknown {
  points.watch?.(entry);
  if (entry.ready) return entry.value;
  let cell: Cell = entry;
  let make: Obtain = build;
  if (entry.options.scoped) {
    if (!context.scope) throw globalState.outOfScope!(entry.declaration.name, context);
    cell = context.scope.cell(entry);
    if (context.scope.container !== context.container) make = context.scope.build;
  } else if (!entry.options.singleton) {
    return build(entry, context);
  } else if (!context.forSingleton || context.container !== entry.container) {
    make = buildSingleton;
  }
  if (!cell.ready) cell.value = make(entry, context);
  cell.ready = true;
  return cell.value;
}
