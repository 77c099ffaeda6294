import { failure } from "./errors";
import type { InjectionError } from "./errors";
import type { Container, Entry, Place } from "./model";
import { chain, within, world } from "./world";

/** The longest chain of requests. It is well within the default stack of Node and of browsers. */
const MAX_DEPTH = 1100;

/**
 * Puts an entry on the stack, and gives what `leave` needs. An entry may be under construction for a child container
 * and for its parent at once; that is no cycle.
 */
export function enter(entry: Entry, container: Container): Container | undefined {
  const outer = entry.busy;
  if (outer === container) throw cycle(entry);
  if (world.stack.length >= MAX_DEPTH) {
    throw failure("invalid", entry.declaration.name, `A chain of requests is over ${MAX_DEPTH} deep. Make one lazy.`);
  }
  world.stack.push(entry);
  entry.busy = container;
  return outer;
}

export function leave(entry: Entry, outer: Container | undefined): void {
  entry.busy = outer;
  world.stack.pop();
}

function cycle({ declaration: { name } }: Entry): InjectionError {
  return failure("cycle", name, `${name} needs itself. Make one request of the cycle lazy or a Provider.`);
}

/** The error of a request for something scoped from where no scope is in reach. */
export function outOfScope(name: string, place: Place): InjectionError {
  const holder = place.forSingleton && chain(place).findLast((entry) => entry.options.singleton);
  return holder
    ? failure("captive", name, `Singleton ${holder.declaration.name} would keep scoped ${name}. Use Provider<${name}>.`)
    : failure("no-scope", name, `${name} is scoped and no scope is open. Use withScope().`);
}

/** Hands a new instance to the scope or container that must dispose it, if it needs that. */
export function own(entry: Entry, value: unknown, place: Place): void {
  const instance = value as Partial<Disposable & AsyncDisposable>;
  const disposable =
    entry.options.dispose ??
    // The claim is checked first: reading from a lazy proxy would build it.
    (Object(value) === value &&
      !world.claimed.has(instance) &&
      (instance[Symbol.asyncDispose] ?? instance[Symbol.dispose]));
  const owner = place.scope ?? (place.forSingleton && place.container);
  entry.plain = !disposable;
  if (disposable && owner) {
    if (owner.disposed) throw world.refuse!(entry, value);
    if (Object(value) === value) world.claimed.add(instance);
    owner.owned.push({ entry, value });
  }
}

export function create(entry: Entry, args: unknown[]): unknown {
  return world.timed ? world.timed("built", entry, () => entry.create!(args)) : entry.create!(args);
}

/** Builds a new instance. `place` is the current one. */
export function build(entry: Entry, place: Place): unknown {
  const { name, needs = [], async } = entry.declaration;
  if (async) throw failure("async", name, `${name} is async. Use injectAsync(), or await startContainer() first.`);
  const outer = enter(entry, place.container);
  try {
    // A loop, not `map`: each frame here counts against the depth of a chain.
    const args: unknown[] = [];
    for (const need of needs) args.push(need?.take(need, place, instance));
    const value = create(entry, args);
    own(entry, value, place);
    return value;
  } finally {
    leave(entry, outer);
  }
}

/** The instance that a request for `entry` gets, by its lifetime. */
export function instance(entry: Entry, place: Place): unknown {
  if (entry.ready) return entry.value;
  const { options, container } = entry;
  if (options.scoped) {
    if (!place.scope) throw outOfScope(entry.declaration.name, place);
    return place.scope.instance(entry, place);
  }
  if (!options.singleton) return build(entry, place);
  if (place.forSingleton && place.container === container) {
    entry.value = build(entry, place);
  } else {
    // Built in its own container and in no scope, so that neither it nor a timer it starts keeps the caller's.
    const home: Place = { container, forSingleton: true, chain: place.chain };
    try {
      entry.value = within(home, () => build(entry, home));
    } finally {
      home.forSingleton = home.chain = undefined;
    }
  }
  entry.ready = true;
  return entry.value;
}
