// What factories and `init` add between construction and first use: a result may be a promise, or borrowed.
import type { InjectableOptions } from "../api/types";
import { declareFunction } from "../declarations/declare";
import { notSync } from "../core/errors";
import { extend } from "../core/join";
import { OVERRIDE, RESOLVER } from "../core/format-1";
import type { Cell, Declaration, Entry, ResolutionContext, Task } from "../core/format-1";
import { assignOwner, isDisposable } from "../core/ownership";
import { withContext, globalState } from "../core/global-state";
import { isThenable } from "../disposal/safe-reads";
import { isBorrowed } from "./borrowing";
import { disposesArgument } from "./views";

type Args = readonly unknown[] | undefined;

/** Whether an entry is a declared factory. What `construct` builds, resolvers and overrides are none. */
function isFactory({ alike, target, create, declaration: { file } }: Entry): boolean {
  return !alike && typeof target === "function" && target !== create && file !== RESOLVER && file !== OVERRIDE;
}

function isPromise(entry: Entry, value: unknown): boolean {
  try {
    // A server or a client may have a `then` too, and a mock answers to every name. Reading `then` builds no lazy
    // proxy.
    const promise = value as Partial<Promise<unknown>> | undefined;
    return typeof promise?.then === "function" && "catch" in promise && !/^Promise</.test(entry.declaration.types[0]);
  } catch {
    return false;
  }
}

/** Whether the disposable instance that an entry has built belongs to something else. */
function isLent(entry: Entry, value: object, context: ResolutionContext, args: Args): boolean {
  if (!isFactory(entry) || entry.options.dispose) return false;
  // A plan does not show the arguments.
  if (!args) return entry.declaration.borrows === true;
  return args.includes(value) || isBorrowed(entry, { value, args, context }) || disposesArgument(value, args);
}

function findOwner(entry: Entry, value: unknown, context: ResolutionContext, args: Args): void {
  const hasMethod = isDisposable(value);
  if (hasMethod && isLent(entry, value as object, context, args)) {
    globalState.claimed.add(value as object);
    entry.lends = true;
  } else {
    assignOwner(entry, value, context, hasMethod);
  }
  // Each later instance must be judged with its arguments too.
  if (entry.lends) entry.plain = false;
}

/** A copy of a context, since a build clears the fields of its own when it returns. */
function snapshot({ container, scope, forSingleton, chain, task }: ResolutionContext): ResolutionContext {
  return { container, scope, forSingleton, chain, task };
}

function awaitResult(entry: Entry, promise: unknown, context: ResolutionContext, args: Args): Task["done"] {
  return Promise.resolve(promise).then(
    (value) => withContext(context, () => finish(entry, value, context, args)) ?? { value },
  );
}

function initialise(entry: Entry, value: unknown, context: ResolutionContext, args: Args): Task["done"] | undefined {
  // After `init`, so that what it asks for is disposed later; and even if it fails, since the instance exists.
  const settle = (): void => {
    findOwner(entry, value, context, args);
    // A class's plan would skip this step.
    entry.plain &&= !entry.alike;
  };
  let waiting: Promise<unknown> | undefined;
  try {
    const result = entry.options.init!(value);
    if (result !== value && isThenable(result)) waiting = Promise.resolve(result);
  } finally {
    if (!waiting) settle();
  }
  return waiting?.finally(settle).then(() => ({ value }));
}

/**
 * Runs `init` and finds the instance an owner. If the factory or `init` gave a promise, this gives one of the instance.
 */
export function finish(entry: Entry, value: unknown, context: ResolutionContext, args: Args): Task["done"] | undefined {
  if (isFactory(entry) && isPromise(entry, value)) return awaitResult(entry, value, snapshot(context), args);
  if (entry.options.init) return initialise(entry, value, snapshot(context), args);
  findOwner(entry, value, context, args);
  return undefined;
}

/** Records that an injectable is async, though its types did not show it. */
export function markAsync(entry: Entry): void {
  Object.assign(entry, { declaration: { ...entry.declaration, async: true }, plain: false });
}

/** Leaves an async build running for a later request that can wait, and gives the error for this one, which cannot. */
function leavePending(entry: Entry, { container, scope }: ResolutionContext, done: Task["done"]): Error {
  const { singleton, scoped } = entry.options;
  const cell: Cell = singleton ? entry : scoped ? scope!.cell(entry) : {};
  const task = (cell.pending = { entry, container, parent: undefined, waits: new Set<Task>(), done });
  const end = (made: Cell): unknown => cell.pending === task && Object.assign(cell, made, { pending: undefined });
  done.then(
    ({ value }) => end({ value, ready: true }),
    () => end({}),
  );
  markAsync(entry);
  // The error's chain ends with the entry, which is on the stack already.
  const top = globalState.stack.at(-1) === entry ? globalState.stack.splice(-1) : [];
  const error = notSync(entry);
  globalState.stack.push(...top);
  return error;
}

function finishNow(entry: Entry, value: unknown, context: ResolutionContext, args?: Args): void {
  const done = finish(entry, value, context, args);
  if (done) throw leavePending(entry, context, done);
}

let enabled = false;

/** Turns `init` on. The compiler passes through it all options that may hold that. */
export function initialised<Options extends InjectableOptions | undefined>(options: Options): Options {
  if (!enabled) extend("finish", "factories", finishNow);
  enabled = true;
  return options;
}

export function registerFactory(
  declaration: Declaration,
  target: (...args: unknown[]) => unknown,
  options?: InjectableOptions,
): void {
  declareFunction(declaration, target, initialised(options));
}

/** The call by which an application declares a factory. Its result is its own unless the declaration says otherwise. */
export function factory(
  declaration: Declaration,
  target: (...args: unknown[]) => unknown,
  options?: InjectableOptions,
): void {
  registerFactory({ borrows: false, ...declaration }, target, options);
}
