// Cycles among async builds. The rule: a request waits for a build that is under way, and fails with `cycle` once that
// build is known to wait for the request. A build always waits for its parameters. It need not wait for a nested
// request, one that the factory's own code makes, which may come from a timer or a listener. Only the engine knows who
// awaits a promise, and it tells through the async frames of a stack trace.
import { InjectionError } from "../core/errors";
import type { Container, Entry, ResolutionContext, Task } from "../core/format-1";
import { chain } from "../core/global-state";

/** The name of the frame that stands for a build. Every copy of the runtime looks for it, so it never changes. */
const BUILD_FRAME = "awaitedByBuild";

/** Awaits a factory's promise, in a function whose name no minifier changes. */
export const awaitedByBuild = /* @__PURE__ */ namedAwait();

function namedAwait(): <T>(made: T | PromiseLike<T>) => Promise<T> {
  return { [BUILD_FRAME]: async <T>(made: T | PromiseLike<T>): Promise<T> => await made }[BUILD_FRAME];
}

/** Whether the async function that has just resumed is awaited by a build. */
export function isAwaited(): boolean {
  const { stackTraceLimit, prepareStackTrace } = Error;
  // A program's own formatter may rename frames or drop them. With frozen intrinsics `Reflect.set` does not throw.
  Reflect.set(Error, "stackTraceLimit", 200);
  Reflect.set(Error, "prepareStackTrace", (_error: unknown, frames: unknown[]) => frames.join("\n"));
  const stack = String(new Error().stack);
  Reflect.set(Error, "stackTraceLimit", stackTraceLimit);
  Reflect.set(Error, "prepareStackTrace", prepareStackTrace);
  return new RegExp(`async[ *]${BUILD_FRAME}\\b`).test(stack);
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

  /** Resolves to true when the request's function must tell whether it is awaited, and to false once it is served. */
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

/** Whether `from` waits for `to` by parameters and awaited nested requests alone. */
async function surelyWaits(from: Task, to: Task): Promise<boolean> {
  const loose = new Set<Task>();
  for (let path; (path = waitPath(from, to, new Set(loose)));) {
    const before = loose.size;
    for (const task of path) if (task instanceof NestedRequest && !(await task.awaited())) loose.add(task);
    if (loose.size === before) return true;
  }
  return false;
}

/** A factory can also wait through a callback, which no stack shows. After this long, the wait is reported. */
const REPORT_AFTER_MS = 10_000;

type Process = Record<"once" | "off", (event: "beforeExit", listener: () => void) => unknown>;

function reportWait({ entry: { declaration } }: Task, { path }: InjectionError): void {
  console.error(
    `typewire: a request that ${declaration.name}'s own build has made is still waiting for that build. ` +
      `If the build waits for the request too, this is a cycle, and it will never end.\n  Chain: ${path.join(" -> ")}`,
  );
}

/** The result of `task`, unless it turns out to wait for `asker`. */
function unlessStuck(task: Task, asker: Task, error: InjectionError): Task["done"] {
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
    // The factory may await the request only later, so it is asked again.
    const look = async (waited: number): Promise<void> => {
      if (await surelyWaits(task, asker)) return giveUp();
      if (over || !waitPath(task, asker, new Set())) return stop();
      const pause = Math.min(waited + 10, 1000);
      // Time cannot tell a cycle from a slow factory, so the request goes on waiting.
      if (waited >= REPORT_AFTER_MS && waited - pause < REPORT_AFTER_MS) reportWait(task, error);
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
