// Cycles among async builds. A parameter is always waited for, so a loop of those is a cycle. But a request that a
// factory's own code makes, an errand, may come from a timer or a listener that the factory does not wait for: it can
// simply be served when the factory is done. The engine's async stack trace tells which it is.
import { InjectionError } from "../core/errors";
import type { Container, Entry, ResolutionContext, Task } from "../core/format-1";
import { chain } from "../core/global-state";

/** Awaits a factory's promise under a name that shows in the stack of all that the factory awaits. */
export async function awaitedByBuild<T>(made: T | PromiseLike<T>): Promise<T> {
  return await made;
}

/** Whether the async function that has just resumed is awaited by a build. */
export function isAwaited(): boolean {
  const limit = Error.stackTraceLimit;
  // With frozen intrinsics the limit stays, and `Reflect.set` does not throw.
  Reflect.set(Error, "stackTraceLimit", 200);
  const stack = String(new Error().stack);
  Reflect.set(Error, "stackTraceLimit", limit);
  return new RegExp(`async[ *]${awaitedByBuild.name.replaceAll("$", "\\$")}\\b`).test(stack);
}

/** A request that the code of a build makes. */
export class NestedRequest implements Task {
  readonly entry: Entry;
  readonly container: Container;
  readonly waits = new Set<Task>();
  readonly done: Task["done"];
  #wake: ((asked: boolean) => void) | undefined;
  #askers: ((awaited: boolean) => void)[] = [];
  #over = false;

  constructor(readonly parent: Task) {
    ({ entry: this.entry, container: this.container, done: this.done } = parent);
    parent.waits.add(this);
  }

  /** Asks the request's function whether the build awaits it. */
  awaited(): Promise<boolean> {
    if (this.#over) return Promise.resolve(false);
    this.#wake?.(true);
    return new Promise((resolve) => this.#askers.push(resolve));
  }

  /** For the request's function: true when it is asked, and false when it is served. */
  asked(): Promise<boolean> {
    return new Promise((resolve) => {
      if (this.#over || this.#askers.length) resolve(!this.#over);
      this.#wake = resolve;
    });
  }

  answer(awaited: boolean): void {
    for (const tell of this.#askers.splice(0)) tell(awaited);
  }

  readonly end = (): void => {
    this.#over = true;
    this.parent.waits.delete(this);
    this.answer(false);
    this.#wake?.(false);
  };
}

/** The tasks from `from` to `to`, along what each waits for, and around those in `seen`. */
function waitPath(from: Task, to: Task, seen: Set<Task>): Task[] | undefined {
  if (from === to) return [from];
  seen.add(from);
  for (const next of from.waits) {
    const rest = seen.has(next) ? undefined : waitPath(next, to, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

export function cycle(context: ResolutionContext, loop: readonly Entry[]): InjectionError {
  const held = chain(context);
  const end = loop.findIndex((entry) => held.includes(entry));
  const path = [...held, ...loop.slice(0, end + 1)].map((entry) => entry.declaration.name);
  const message = `${path.at(-1)} needs itself. Make one request of the cycle lazy or a Provider.`;
  return new InjectionError("cycle", `${message}\n  Chain: ${path.join(" -> ")}`, path);
}

/** Whether `from` waits for `to` by parameters and awaited errands alone. */
async function surelyWaits(from: Task, to: Task): Promise<boolean> {
  const loose = new Set<Task>();
  for (let path; (path = waitPath(from, to, new Set(loose)));) {
    const before = loose.size;
    for (const task of path) if (task instanceof NestedRequest && !(await task.awaited())) loose.add(task);
    if (loose.size === before) return true;
  }
  return false;
}

/** A factory can also wait through a callback, which no stack shows. After this long, a loop is taken for a cycle. */
const PATIENCE_MS = 10_000;

type Process = Record<"once" | "off", (event: "beforeExit", listener: () => void) => unknown>;

/** The result of `task`, unless it turns out to wait for `asker`. */
function unlessStuck(task: Task, asker: Task, error: Error): Task["done"] {
  const { process } = globalThis as { process?: Partial<Process> };
  return new Promise((resolve, reject) => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let over = false;
    const stop = (): void => {
      over = true;
      clearTimeout(timer);
      process?.off?.("beforeExit", giveUp);
    };
    const giveUp = (): void => (stop(), reject(error));
    // The factory may await the errand only later, so it is asked again.
    const look = async (waited: number): Promise<void> => {
      if (await surelyWaits(task, asker)) return giveUp();
      if (over || !waitPath(task, asker, new Set())) return stop();
      if (waited >= PATIENCE_MS) return giveUp();
      const pause = Math.min(waited + 10, 1000);
      timer = setTimeout(() => void look(waited + pause), pause);
      timer.unref?.();
    };
    // With nothing left to run, nothing can end the wait.
    process?.once?.("beforeExit", giveUp);
    task.done.finally(stop).then(resolve, reject);
    void look(0);
  });
}

/** The result of a build that another request started. It fails if that build is waiting for this request. */
export function joined(task: Task, context: ResolutionContext): Task["done"] {
  const asker = context.task;
  const loop = asker && waitPath(task, asker, new Set());
  const builds = loop?.filter((step) => !(step instanceof NestedRequest)).map((step) => step.entry);
  if (builds && builds.length === loop!.length) throw cycle(context, builds);
  asker?.waits.add(task);
  return builds ? unlessStuck(task, asker!, cycle(context, builds)) : task.done;
}
