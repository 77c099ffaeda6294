import assert from "node:assert/strict";
import {
  addResolver,
  createContainer,
  createScope,
  inject,
  injectable,
  injectableFactory,
  injectableValue,
  injectAsync,
  scopedValue,
  typeKey,
  withScope,
} from "typewire";
import type { Provider } from "typewire";
import { test, turn } from "./case.js";

async function heapUsed(): Promise<number> {
  await turn();
  gc!();
  gc!();
  return process.memoryUsage().heapUsed;
}

/** How many bytes stay on the heap for each of `rounds` calls, once the code is warm. */
async function keptPerRound(rounds: number, round: (index: number) => unknown): Promise<number> {
  const repeat = async (times: number) => {
    for (let index = 0; index < times; index++) {
      const result = round(index);
      if (result instanceof Promise) await result;
      // A weak table grows with the time between two collections, and does not shrink when its keys are gone.
      if (index % 5000 === 4999) gc!();
    }
  };
  await repeat(5000);
  const before = await heapUsed();
  await repeat(rounds);
  return ((await heapUsed()) - before) / rounds;
}

/** Less than the smallest object and a pointer to it. */
function assertFlat(bytes: number): void {
  assert.ok(bytes < 16, `${bytes} bytes are kept per round`);
}

interface User {
  id: number;
}
class Pool {}
class Session {
  constructor(
    readonly pool: Pool,
    readonly user: User,
    readonly later: Provider<Pool>,
  ) {}
  [Symbol.dispose]() {}
}

test("the measure sees a leak of one empty object per round", async () => {
  const leak: object[] = [];
  const bytes = await keptPerRound(100_000, () => leak.push({}));
  assert.throws(() => assertFlat(bytes));
  assert.equal(leak.length, 105_000);
});

test("it is flat over 100,000 scopes", async () => {
  injectableFactory(async () => new Pool(), { singleton: true });
  injectable(Session, { scoped: true });
  await injectAsync<Pool>();
  const serve = (id: number) => (scopedValue<User>({ id }), inject<Session>());
  const round = (id: number) => {
    if (id % 10 === 0) return withScope(() => (scopedValue<User>({ id }), injectAsync<Session>()));
    // One in ten is never disposed.
    return id % 10 === 1 ? createScope().run(() => serve(id)) : withScope(() => serve(id));
  };
  assertFlat(await keptPerRound(100_000, round));
});

test("it is flat over 100,000 dropped child containers", async () => {
  injectable(Pool, { singleton: true });
  const round = (id: number) =>
    createContainer().run(() => {
      injectableValue<User>({ id });
      injectable(Session, { singleton: true });
      return inject<Session>().later();
    });
  assertFlat(await keptPerRound(100_000, round));
});

test("it is flat over transients, resolvers and dynamic requests outside a scope", async () => {
  injectable(Pool, { singleton: true });
  injectable(Session);
  addResolver(() => () => ({ id: 0 }));
  const key = typeKey<Provider<Pool>>();
  assertFlat(await keptPerRound(50_000, () => [inject<Session>(), inject(key)()]));
});
