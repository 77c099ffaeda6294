import assert from "node:assert/strict";
import {
  createScope,
  disposeContainer,
  inject,
  injectable,
  injectableFactory,
  injectableValue,
  listInjectables,
  scopedValue,
  withScope,
} from "typewire";
import type { Provider } from "typewire";
import { failure, gate, test, turn } from "./case.js";

const closed: string[] = [];
/** The classes disposed since the last call. */
const taken = () => closed.splice(0).join(" ");

class Resource {
  used = true;
  [Symbol.dispose](): void {
    closed.push(this.constructor.name);
  }
}
class File extends Resource {}
class Db extends Resource {}
class Repo extends Resource {
  constructor(readonly db: Db) {
    super();
  }
}

test("a scope disposes its instances and its transients, dependents first, and no singleton", () => {
  injectable(Db, { singleton: true });
  injectable(File);
  @injectable({ scoped: true })
  class Job extends Resource {
    file = inject<File>();
    db = inject<Db>();
  }
  withScope(() => [inject<Job>(), inject<Job>(), inject<File>()]);
  assert.equal(taken(), "File Job File");
});

test("a container disposes its singletons and what was built for them, and no other transient", async () => {
  injectable(Db);
  injectable(File);
  injectable(Repo, { singleton: true });
  withScope(() => inject<Repo>());
  inject<File>();
  assert.equal(taken(), "");
  await Promise.all([disposeContainer(), disposeContainer()]);
  await disposeContainer();
  assert.equal(taken(), "Repo Db");
});

test("a site that served outside a scope still hands its transient to a scope", () => {
  injectableFactory<Resource>(() => new File());
  const open = () => inject<Resource>();
  for (let count = 0; count < 3; count++) open();
  withScope(open);
  assert.equal(taken(), "File");
});

test("the dispose option wins, then asyncDispose; a sync body prefers dispose", async () => {
  @injectable({ scoped: true })
  class Both extends Resource {
    async [Symbol.asyncDispose]() {
      await turn();
      closed.push("async");
    }
  }
  injectable(File, { scoped: true, dispose: () => closed.push("option") });
  await withScope(async () => [inject<File>(), inject<Both>()]);
  assert.equal(taken(), "async option");
  withScope(() => inject<Both>());
  assert.equal(taken(), "Both");
});

test("ready values are disposed only if they have the dispose option", async () => {
  injectableValue(new File());
  injectableValue(new Db(), { dispose: () => closed.push("option") });
  injectableFactory((file: File) => file, { qualifier: "passed on", namespace: "alias", singleton: true });
  inject<File>("passed on", { namespace: "alias" });
  withScope(() => (scopedValue(new Repo(new Db())), inject<Repo>()));
  await disposeContainer();
  assert.equal(taken(), "option");
});

test("a factory that passes a singleton on does not give it to the scope", async () => {
  injectable(Db, { singleton: true });
  injectableFactory((db: Db) => db, { namespace: "alias", scoped: true });
  withScope(() => inject<Db>({ namespace: "alias" }));
  assert.equal(taken(), "");
  await disposeContainer();
  assert.equal(taken(), "Db");
});

test("what came lazily is disposed after its dependent, and before its own dependencies", async () => {
  injectable(Db, { singleton: true });
  injectable(Repo, { singleton: true });
  injectable(File, { singleton: true });
  @injectable({ singleton: true })
  class App extends Resource {
    repo = inject<Repo>({ lazy: true });
    unused = inject<File>({ lazy: true });
  }
  const app = inject<App>();
  inject<Db>();
  assert.ok(app.repo.used);
  await disposeContainer();
  assert.equal(taken(), "App Repo Db");
});

test("so is what came from a Provider, and in a cycle the eager edge decides", async () => {
  injectable(Db, { singleton: true });
  @injectable({ singleton: true })
  class Bus extends Resource {
    db = inject<Provider<Db>>();
    listener = inject<Provider<Listener>>();
  }
  @injectable({ singleton: true })
  class Listener extends Resource {
    bus = inject<Bus>();
  }
  inject<Bus>().listener();
  inject<Bus>().db();
  await disposeContainer();
  assert.equal(taken(), "Listener Bus Db");
});

test("failing disposers stop nothing, and are reported together behind the body's error", async () => {
  const [own, first, second] = ["own", "first", "second"].map((text) => new Error(text));
  injectable(File, { scoped: true });
  injectable(Db, { scoped: true, dispose: () => Promise.reject(second) });
  injectable(Repo, { scoped: true, dispose: () => assert.fail(first) });
  const use = async () => [inject<File>(), inject<Repo>()];

  await assert.rejects(withScope(use), { name: "AggregateError", errors: [first, second] });
  const failing = withScope(() => use().then(() => assert.fail(own)));
  await assert.rejects(failing, { errors: [own, first, second], cause: own, message: /own\n {2}first\n {2}second/ });
  assert.equal(taken(), "File File");
});

test("a body's error comes through unchanged, after disposal", async () => {
  const own = new Error("own");
  const isOwn = (error: unknown) => error === own;
  injectable(File, { scoped: true });
  assert.throws(() => withScope(() => (inject<File>(), assert.fail(own))), isOwn);
  const failing = withScope(async () => (inject<File>(), await turn(), assert.fail(own)));
  assert.equal(taken(), "File");
  await assert.rejects(failing, isOwn);
  assert.equal(taken(), "File");
});

test("a sync body with an async disposer is async, and disposal still completes", async () => {
  injectable(Db, { scoped: true });
  injectable(Repo, { scoped: true, dispose: async () => closed.push("Repo") });
  assert.throws(() => withScope(() => inject<Repo>()), failure("async", [], /Make the body an async function/));
  await turn();
  assert.equal(taken(), "Repo Db");
});

test("await using disposes a scope, and a second dispose waits for the first", async () => {
  injectable(File, { scoped: true, dispose: async () => (await turn(), closed.push("File")) });
  {
    await using scope = createScope();
    scope.run(() => inject<File>());
    void scope.dispose();
  }
  assert.equal(taken(), "File");
});

test("a disposer may still inject", async () => {
  injectable(File, { scoped: true });
  injectable(Db, { scoped: true, dispose: async () => (await turn(), closed.push("Db"), inject<File>()) });
  await withScope(async () => inject<Db>());
  assert.equal(taken(), "Db File");
});

test("a transient that comes after its scope has ended is disposed, not leaked", async () => {
  injectable(File);
  const { opened, open } = gate();
  const [late] = withScope(() => [opened.then(() => inject<File>())]);
  open();
  await assert.rejects(late, failure("disposed", ["File"]));
  assert.equal(taken(), "File");
});

test("every use of a disposed container is disposed", async () => {
  injectable(Db, { singleton: true });
  injectable(File, { singleton: true });
  const db = () => inject<Db>();
  assert.equal(db(), db());
  const [listed] = listInjectables<Db>();
  const proxy = inject<File>({ lazy: true });
  await disposeContainer();
  assert.throws(db, failure("disposed", ["Db"], /the container is disposed/));
  assert.throws(() => inject<Repo>({ optional: true }), failure("disposed"));
  assert.throws(() => listed.get(), failure("disposed"));
  assert.throws(() => proxy.used, failure("disposed"));
  assert.throws(() => injectable(Repo), failure("disposed"));
  assert.equal(taken(), "Db");
});
