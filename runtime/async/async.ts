// Async requests. A build stays synchronous until it meets an async factory; from there up, each build is a task.
import { enter, MAX_DEPTH, tooDeep } from "../core/build";
import { outOfScope } from "../core/errors";
import { points } from "../core/extension-points";
import type { Cell, Entry, ResolutionContext, Site, Task } from "../core/format-1";
import { chain, currentContext, withContext, globalState } from "../core/global-state";
import { cameLate } from "../disposal/disposal";
import { builtTooLateError } from "../disposal/errors";
import { isThenable } from "../disposal/safe-reads";
import { finish, markAsync } from "../factories/finish";
import { scopedCellAndContext } from "../scopes/scoped-context";
import { holdStorage } from "../core/storage";
import { awaitedByBuild, cycle, NestedRequest, isAwaited, joined } from "./cycles";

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
function takeAll(sites: readonly (Site | undefined)[], context: ResolutionContext): unknown[] | Promise<unknown[]> {
  const pending = new Set<Pending>();
  const values: unknown[] = [];
  const waiting: number[] = [];
  try {
    for (const site of sites) {
      const before = pending.size;
      values.push(site?.take(site, context, (entry, at) => track(obtain(entry, at), pending)));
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

function cellAndContext(entry: Entry, context: ResolutionContext): [Cell | undefined, ResolutionContext] {
  if (entry.options.singleton) {
    return [entry, { container: entry.container, forSingleton: true, asker: context.asker ?? context.container }];
  }
  if (!entry.options.scoped) return [undefined, context];
  if (!context.scope) throw outOfScope(entry.declaration.name, context);
  return scopedCellAndContext(entry, context);
}

/** The instance of `entry`, or a `Pending`. */
function obtain(entry: Entry, context: ResolutionContext): unknown {
  points.watch?.(entry);
  if (entry.ready) return entry.value;
  const [cell, { container, scope, forSingleton, asker }] = cellAndContext(entry, context);
  if (cell?.ready) return cell.value;
  if (cell?.pending) return new Pending(joined(cell.pending, context));
  for (let outer = context.task; outer; outer = outer.parent) {
    if (outer.entry === entry && outer.container === container) throw cycle(context, [entry]);
  }

  const held = chain(context);
  if (held.length >= MAX_DEPTH) throw withContext(context, () => tooDeep(entry));

  let settle!: (result: Built) => void;
  const done = new Promise<{ value: unknown }>((resolve) => (settle = resolve));
  const task: Task = { entry, container, parent: context.task, waits: new Set(), done };
  const inner: ResolutionContext = { container, scope, forSingleton, chain: [...held, entry], task, asker };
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
    // A nested request of this very build may be waiting for it.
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

function onStack<R>(entry: Entry, context: ResolutionContext, body: () => R): R {
  const outer = enter(entry, context.container);
  try {
    return withContext(context, body);
  } finally {
    entry.busy = outer;
    globalState.stack.pop();
  }
}

/** An async link takes many frames, so a long chain goes on from an empty stack after each run of this many. */
const LINKS_PER_STACK = 64;

function start(entry: Entry, context: ResolutionContext, cell: Cell | undefined): Built {
  const takeNeeds = (): unknown[] | Promise<unknown[]> =>
    onStack(entry, context, () => takeAll(entry.declaration.needs ?? [], context));
  const args = globalState.stack.length < LINKS_PER_STACK ? takeNeeds() : Promise.resolve().then(takeNeeds);
  if (args instanceof Promise || entry.declaration.async) return finishLater(entry, context, cell, args);
  return createNow(entry, context, cell, args);
}

function createNow(entry: Entry, context: ResolutionContext, cell: Cell | undefined, args: unknown[]): Built {
  const made = onStack(entry, context, () => {
    const stop = points.time?.("built", entry);
    const value = entry.create!(args);
    stop?.();
    return finish(entry, value, context, args) ?? { value };
  });
  return made instanceof Promise ? keepLater(entry, context, cell, made) : keep(entry, context, cell, made);
}

/** Keeps the instance of a factory or an `init` whose types did not show that it is async. */
async function keepLater(
  entry: Entry,
  context: ResolutionContext,
  cell: Cell | undefined,
  made: Task["done"],
): Task["done"] {
  // A request that cannot wait must not build it a second time.
  markAsync(entry);
  return keep(entry, context, cell, await awaitedByBuild(made));
}

async function finishLater(
  entry: Entry,
  context: ResolutionContext,
  cell: Cell | undefined,
  pendingArgs: unknown[] | Promise<unknown[]>,
): Task["done"] {
  const args = await pendingArgs;
  // A sync request may have built it as soon as its dependencies were ready.
  if (cell?.ready) return { value: cell.value };
  if (cell && ownerDisposed(context)) throw builtTooLateError(entry, context);
  if (!entry.declaration.async) return createNow(entry, context, cell, args);
  // The factory may ask for more after an `await`; only async storage can tell that the request is its own.
  const release = holdStorage();
  globalState.cameLate ??= cameLate;
  try {
    const stop = points.time?.("built", entry);
    // Only a factory's result is awaited: a class is async for its `init`, and its instance may have a `then`.
    const made = onStack(entry, context, () => entry.create!(args));
    const value = entry.alike || !isThenable(made) ? made : await awaitedByBuild(made);
    const done = onStack(entry, context, () => finish(entry, value, context, args));
    const built = done ? await awaitedByBuild(done) : { value };
    stop?.();
    return keep(entry, context, cell, built);
  } finally {
    release();
  }
}

function ownerDisposed(context: ResolutionContext): boolean | undefined {
  return context.scope?.disposed || context.container.disposed;
}

function keep(entry: Entry, context: ResolutionContext, cell: Cell | undefined, built: { value: unknown }): Built {
  // As on the sync path, a transient that needs no disposal may outlive its owner.
  if (cell && ownerDisposed(context)) throw builtTooLateError(entry, context);
  // A build that a reset has cut loose still serves those who wait for it, but is not kept.
  if (cell && cell.pending === context.task) Object.assign(cell, built, { ready: true });
  return built;
}

/** Builds an entry, waiting for what it needs. */
export async function instanceAsync(entry: Entry, context: ResolutionContext): Promise<void> {
  const value = obtain(entry, context);
  if (Pending.is(value)) await value.done;
}

/** Serves a request, waiting for the async factories that it involves. */
export async function resolveAsync(site: Site): Promise<unknown> {
  const context = currentContext();
  if (!context.task) return (await takeAll([site], context))[0];
  const { container, scope, forSingleton, chain, asker } = context;
  const nested = new NestedRequest(context.task);
  try {
    const values = takeAll([site], { container, scope, forSingleton, chain, asker, task: nested });
    if (values instanceof Promise) {
      values.then(nested.end, nested.end);
      while (await nested.asked()) nested.answer(isAwaited());
    }
    return (await values)[0];
  } finally {
    nested.end();
  }
}
