// The state of each request under load, and the work that the routes of every framework share.
import type { IncomingMessage } from "node:http";
import { inject, injectable, InjectionError } from "typewire";
import type { Provider } from "typewire";
import { gate, turn } from "./case.js";

export const record = {
  faults: [] as string[],
  built: 0,
  /** How often each request's visit was disposed. */
  disposals: new Map<string, number>(),
  refusedAfterAbort: 0,
  mostAtOnce: 0,
};

/** How the client drops each request that it means to abort. */
export const aborts = new Map<string, () => void>();

export const arrivals = new Map<unknown, ReturnType<typeof gate>>();

/** Opens once the server has begun on a request. */
export function arrival(id: unknown): ReturnType<typeof gate> {
  if (!arrivals.has(id)) arrivals.set(id, gate());
  return arrivals.get(id)!;
}

export class Planned extends Error {}

@injectable({ scoped: true })
class Visit {
  readonly id: string;
  readonly ended = gate();

  constructor(request: IncomingMessage) {
    this.id = String(request.headers["x-id"]);
    record.built++;
  }

  async [Symbol.asyncDispose]() {
    await turn();
    record.disposals.set(this.id, (record.disposals.get(this.id) ?? 0) + 1);
    this.ended.open();
  }
}

@injectable({ singleton: true })
class Audit {
  constructor(readonly visit: Provider<Visit>) {}
}

/** Gives the id of the current scope's visit, and records a fault unless it is `id`. */
export function check(id: unknown, seenByFramework: unknown = id): string {
  const visit = inject<Visit>();
  if (visit.id !== id || seenByFramework !== id || inject<Audit>().visit() !== visit) {
    record.faults.push(`${id} saw ${visit.id} and ${seenByFramework}`);
  }
  return visit.id;
}

export const CONCURRENCY = 100;
const crowd = gate();

/** Runs first in each request. The first hundred wait for each other, so that they are surely in flight together. */
export async function arrive(id: unknown, seenByFramework: unknown): Promise<void> {
  check(id, seenByFramework);
  if (record.mostAtOnce < CONCURRENCY && ++record.mostAtOnce === CONCURRENCY) crowd.open();
  await crowd.opened;
  arrival(id).open();
}

/** Has the client hang up in the middle of the work. */
export async function abandoned(id: unknown): Promise<never> {
  const { ended } = inject<Visit>();
  aborts.get(check(id))!();
  await ended.opened;
  await turn();
  try {
    record.faults.push(`${id} saw ${inject<Visit>().id} after its end`);
  } catch (error) {
    if (error instanceof InjectionError && error.code === "disposed") record.refusedAfterAbort++;
  }
  throw new Planned();
}

/** A body that injects for each chunk. That of `broken` fails midway, and that of `endless` waits for the client to go. */
export async function* chunks(id: unknown, kind: string): AsyncGenerator<Buffer> {
  const { ended } = inject<Visit>();
  for (let count = 0; count < 3; count++) {
    yield Buffer.from(`${check(id)};`);
    await (kind === "endless" ? ended.opened : turn());
    if (kind === "endless") return;
  }
  if (kind === "broken") throw new Planned();
}

/** Injects at each turn, for as many as the request says. A stubborn one goes on until its scope is ended under it. */
async function linger(id: unknown): Promise<string> {
  const [, turns, stubborn] = String(id).split("-");
  const { ended } = inject<Visit>();
  for (let left = Number(turns); left > 0; left--) await turn().then(() => check(id));
  if (stubborn) await ended.opened.then(turn);
  return check(id);
}

/** The routes that answer with text. */
export function work(kind: string, id: unknown): string | Promise<string> {
  if (kind === "throw") throw new Planned();
  if (kind === "reject") return turn().then(() => (check(id), Promise.reject(new Planned())));
  if (kind === "linger") return linger(id);
  if (kind === "abandon") return abandoned(id);
  return kind === "plain" ? check(id) : turn().then(() => check(id));
}
