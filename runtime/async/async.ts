// Async requests. A build stays synchronous until it meets an async factory; from there up, each build is a task.
import { enter, MAX_DEPTH, tooDeep } from "../core/build";
import { outOfScope } from "../core/errors";
import { points } from "../core/extension-points";
import type { Cell, Entry, Place, Site, Task } from "../core/format-1";
import { chain, here, within, world } from "../core/global-state";
import { cameLate, tooLate } from "../disposal/disposal";
import { isThenable } from "../disposal/safe-reads";
import { finish, markAsync } from "../factories/finish";
import { scopedHome } from "../scopes/scoped-context";
import { holdStorage } from "../core/storage";
import { awaitedByBuild, cycle, Errand, isAwaited, joined } from "./cycles";

/** An instance in a box, or a promise of that. */
type Built = { value: unknown } | Task["done"];

/** Stands for an instance that is not built yet. */
class Pending {
  readonly #pending = true;

  /** Unlike `instanceof`, this reads nothing from a value that is a lazy proxy. */
  static is(value: unknown): value is Pending {
    return typeof value === "object" && value !== null && #pending in value;
  }

  constructor(readonly done: Task["done"]) {
    // A request may fail before it gets to await this one.
    done.catch(() => {});
  }
}

/** Makes requests side by side. Gives their values, or a promise of them if one must wait. */
function takeAll(sites: readonly (Site | undefined)[], place: Place): unknown[] | Promise<unknown[]> {
  const pending = new Set<Pending>();
  const values: unknown[] = [];
  const waiting: number[] = [];
  try {
    for (const site of sites) {
      const before = pending.size;
      values.push(site?.take(site, place, (entry, at) => track(obtain(entry, at), pending)));
      if (pending.size > before) waiting.push(values.length - 1);
    }
  } catch (error) {
    if (!pending.size) throw error;
    return allSettled(pending).then(() => Promise.reject(error));
  }
  return waiting.length ? fill(values, waiting, pending) : values;
}

function track(value: unknown, pending: Set<Pending>): unknown {
  if (Pending.is(value)) pending.add(value);
  return value;
}

/** All branches settle before a failure is reported, so that nothing is built behind the caller's back. */
function allSettled(pending: Set<Pending>): Promise<unknown> {
  return Promise.allSettled([...pending].map((item) => item.done));
}

async function fill(values: unknown[], waiting: number[], pending: Set<Pending>): Promise<unknown[]> {
  await allSettled(pending);
  const built = new Map<unknown, unknown>();
  for (const item of pending) built.set(item, (await item.done).value);
  const swap = (value: unknown): unknown => (built.has(value) ? built.get(value) : value);
  for (const index of waiting) {
    const value = values[index];
    values[index] = Array.isArray(value) ? value.map(swap) : swap(value);
  }
  return values;
}

function home(entry: Entry, place: Place): [Cell | undefined, Place] {
  if (entry.options.singleton) {
    return [entry, { container: entry.container, forSingleton: true, asker: place.asker ?? place.container }];
  }
  if (!entry.options.scoped) return [undefined, place];
  if (!place.scope) throw outOfScope(entry.declaration.name, place);
  return scopedHome(entry, place);
}

/** The instance of `entry`, or a `Pending`. */
function obtain(entry: Entry, place: Place): unknown {
  points.watch?.(entry);
  if (entry.ready) return entry.value;
  const [cell, { container, scope, forSingleton, asker }] = home(entry, place);
  if (cell?.ready) return cell.value;
  if (cell?.pending) return new Pending(joined(cell.pending, place));
  for (let outer = place.task; outer; outer = outer.parent) {
    if (outer.entry === entry && outer.container === container) throw cycle(place, [entry]);
  }

  const held = chain(place);
  if (held.length >= MAX_DEPTH) throw within(place, () => tooDeep(entry));

  let settle!: (result: Built) => void;
  const done = new Promise<{ value: unknown }>((resolve) => (settle = resolve));
  const task: Task = { entry, container, parent: place.task, waits: new Set(), done };
  const inner: Place = { container, scope, forSingleton, chain: [...held, entry], task, asker };
  const end = (): void => {
    if (cell?.pending === task) cell.pending = undefined;
    task.parent?.waits.delete(task);
    task.waits.clear();
    // Timers that the build started keep `inner`; they are no part of the build.
    inner.forSingleton = inner.chain = inner.task = inner.asker = undefined;
  };
  task.parent?.waits.add(task);
  if (cell) cell.pending = task;

  let result: Built;
  try {
    result = start(entry, inner, cell);
  } catch (error) {
    end();
    // An errand of this very build may be waiting for it.
    settle(Promise.reject(error));
    done.catch(() => {});
    throw error;
  }
  if (result instanceof Promise) {
    settle(result.finally(end));
    return new Pending(done);
  }
  end();
  settle(result);
  return result.value;
}

function onStack<R>(entry: Entry, place: Place, body: () => R): R {
  const outer = enter(entry, place.container);
  try {
    return within(place, body);
  } finally {
    entry.busy = outer;
    world.stack.pop();
  }
}

/** An async link takes many frames, so a long chain goes on from an empty stack after each run of this many. */
const LINKS_PER_STACK = 64;

function start(entry: Entry, place: Place, cell: Cell | undefined): Built {
  const takeNeeds = (): unknown[] | Promise<unknown[]> =>
    onStack(entry, place, () => takeAll(entry.declaration.needs ?? [], place));
  const args = world.stack.length < LINKS_PER_STACK ? takeNeeds() : Promise.resolve().then(takeNeeds);
  if (args instanceof Promise || entry.declaration.async) return finishLater(entry, place, cell, args);
  return createNow(entry, place, cell, args);
}

function createNow(entry: Entry, place: Place, cell: Cell | undefined, args: unknown[]): Built {
  const made = onStack(entry, place, () => {
    const stop = points.time?.("built", entry);
    const value = entry.create!(args);
    stop?.();
    return finish(entry, value, place, args) ?? { value };
  });
  return made instanceof Promise ? keepLater(entry, place, cell, made) : keep(entry, place, cell, made);
}

/** The types did not show that the factory or its `init` is async. */
async function keepLater(entry: Entry, place: Place, cell: Cell | undefined, made: Task["done"]): Task["done"] {
  // A request that cannot wait must not build it a second time.
  markAsync(entry);
  return keep(entry, place, cell, await awaitedByBuild(made));
}

async function finishLater(
  entry: Entry,
  place: Place,
  cell: Cell | undefined,
  pendingArgs: unknown[] | Promise<unknown[]>,
): Task["done"] {
  const args = await pendingArgs;
  // A sync request may have built it as soon as its dependencies were ready.
  if (cell?.ready) return { value: cell.value };
  if (cell && ownerDisposed(place)) throw tooLate(entry, place);
  if (!entry.declaration.async) return createNow(entry, place, cell, args);
  // The factory may ask for more after an `await`; only async storage can tell that the request is its own.
  const release = holdStorage();
  world.cameLate ??= cameLate;
  try {
    const stop = points.time?.("built", entry);
    // Only a factory's result is awaited: a class is async for its `init`, and its instance may have a `then`.
    const made = onStack(entry, place, () => entry.create!(args));
    const value = entry.alike || !isThenable(made) ? made : await awaitedByBuild(made);
    const done = onStack(entry, place, () => finish(entry, value, place, args));
    const built = done ? await awaitedByBuild(done) : { value };
    stop?.();
    return keep(entry, place, cell, built);
  } finally {
    release();
  }
}

function ownerDisposed(place: Place): boolean | undefined {
  return place.scope?.disposed || place.container.disposed;
}

function keep(entry: Entry, place: Place, cell: Cell | undefined, built: { value: unknown }): Built {
  // As on the sync path, a transient that needs no disposal may outlive its owner.
  if (cell && ownerDisposed(place)) throw tooLate(entry, place);
  // A build that a reset has cut loose still serves those who wait for it, but is not kept.
  if (cell && cell.pending === place.task) Object.assign(cell, built, { ready: true });
  return built;
}

/** Builds an entry, waiting for what it needs. */
export async function instanceAsync(entry: Entry, place: Place): Promise<void> {
  const value = obtain(entry, place);
  if (Pending.is(value)) await value.done;
}

/** Serves a request, waiting for the async factories that it involves. */
export async function resolveAsync(site: Site): Promise<unknown> {
  const place = here();
  if (!place.task) return (await takeAll([site], place))[0];
  const { container, scope, forSingleton, chain, asker } = place;
  const errand = new Errand(place.task);
  try {
    const values = takeAll([site], { container, scope, forSingleton, chain, asker, task: errand });
    if (values instanceof Promise) {
      values.then(errand.end, errand.end);
      while (await errand.asked()) errand.answer(isAwaited());
    }
    return (await values)[0];
  } finally {
    errand.end();
  }
}
