// The cases of this program build on each other: each asks for more than the last.
import assert from "node:assert/strict";
import hooks from "node:async_hooks";
import {
  disposeContainer,
  inject,
  injectable,
  injectableFactory,
  injectAsync,
  startContainer,
  withScope,
} from "typewire";
import { override } from "typewire/testing";
import { test, turn } from "./case.js";

let created = 0;
Object.defineProperty(hooks, "AsyncLocalStorage", {
  value: class extends hooks.AsyncLocalStorage<unknown> {
    serial = ++created;
  },
});

/** Node tracks promises only while a storage is on, and that is what slows them. */
async function promisesAreTracked(): Promise<boolean> {
  await turn();
  return hooks.executionAsyncResource() instanceof Promise;
}

class Db {}
class Repo {
  constructor(readonly db: Db) {}
}

test("a program with no scope, container or async factory never creates one", async () => {
  injectable(Db, { singleton: true, dispose: turn });
  injectable(Repo);
  assert.ok(inject<Repo>({ lazy: true }).db);
  await startContainer();
  await injectAsync<Repo>();
  override<Db>(new Db()).restore();
  await disposeContainer();
  assert.deepEqual([created, await promisesAreTracked()], [0, false]);
});

test("an async factory has one only while it runs", async () => {
  injectableFactory(async () => (await turn(), new Db()), { singleton: true });
  await startContainer();
  assert.deepEqual([created, await promisesAreTracked()], [1, false]);
});

test("the first scope creates one for good", async () => {
  withScope(() => withScope(() => {}));
  injectableFactory(async () => new Db());
  await injectAsync<Db>();
  assert.equal(created, 2);
});
