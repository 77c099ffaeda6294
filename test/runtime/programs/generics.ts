import assert from "node:assert/strict";
import { createContainer, disposeContainer, inject, injectable, injectableFactory, injectableValue } from "typewire";
import { injectAsync, injectMultiple, listInjectables, startContainer, typeName, withScope } from "typewire";
import type { Provider, TypeKey } from "typewire";
import { isolate, override, resetSingletons } from "typewire/testing";
import { failure, test, turn } from "./case.js";
import { always } from "./warm.js";

class User {
  user = true;
}
class Order {
  order = true;
}
interface Repo<T> {
  name: string;
  rows?: T[];
}
class SqlRepo<T> implements Repo<T> {
  name: string;
  constructor(key: TypeKey<T>) {
    this.name = `sql ${typeName(key)}`;
  }
}
class Users implements Repo<User> {
  name = "users";
}
class Signup {
  constructor(readonly users: Repo<User>) {}
}
const names = (repos: { name: string }[]) => repos.map((repo) => repo.name);

test("a singleton is one instance for each closed type, whichever type asks", () => {
  injectable(SqlRepo, { singleton: true });
  always(() => inject<Repo<User>>() === inject<SqlRepo<User>>(), true);
  always(() => names([inject<Repo<Order>>(), inject<Repo<Repo<"a#b">>>()]), ["sql Order", 'sql Repo<"a#b">']);
  const before = inject<Repo<User>>();
  resetSingletons();
  assert.notEqual(inject<Repo<User>>(), before);
});

test("an exact type wins a single request, even over a primary generic, and a list has both in their order", () => {
  injectable(SqlRepo, { primary: true });
  injectable(Users);
  always(() => inject<Repo<User>>().name, "users");
  always(() => names(injectMultiple<Repo<User>>()), ["sql User", "users"]);
  assert.deepEqual(names(listInjectables<Repo<Order>>()), ["SqlRepo<Order>"]);
});

test("a generic beats an exact fallback, and two generics are ambiguous", () => {
  injectable(Users, { fallback: true });
  injectable(SqlRepo);
  assert.equal(inject<Repo<User>>().name, "sql User");
  injectable(SqlRepo, { qualifier: "replica" });
  assert.throws(() => inject<Repo<User>>(), failure("ambiguous", ["Repo<User>"], /Candidate: SqlRepo<User>/));
  assert.equal(inject<Repo<User>>("replica").name, "sql User");
  assert.throws(() => inject("replica"), failure("not-found"));
});

interface Codec<T> {
  name: string;
  sample?: T;
}
class ListCodec<T> implements Codec<T[]> {
  name: string;
  constructor(item: Codec<T>) {
    this.name = `list of ${item.name}`;
  }
}
class Store<T> {
  codec = inject<Codec<T[]>>();
}
class UserStore extends Store<User> {}

test("needs follow the argument, in parameters and in fields, and a missing one names the closed type", () => {
  injectable(ListCodec);
  injectable(Store);
  injectableValue<Codec<User>>({ name: "user" });
  always(() => inject<Codec<User[][]>>().name, "list of list of user");
  always(() => inject<Store<User>>().codec.name, "list of user");
  always(() => inject<Store<User[]>>().codec.name, "list of list of user");
  injectable(UserStore);
  always(() => inject<UserStore>().codec.name, "list of user");
  const path = ["Store<Order>", "ListCodec<Order>", "Codec<Order>"];
  assert.throws(() => inject<Store<Order>>(), failure("not-found", path));
  assert.throws(() => new Store<User>(), failure("invalid", ["Store"], /not built by the container/));
});

class Nest<T> {
  constructor(
    readonly list: Nest<T[]>,
    readonly pair: Nest<[T, T]>,
  ) {}
}

test("needs that grow without end are a cycle, also behind a lazy request of a singleton", () => {
  injectable(Nest);
  const message = /Nest needs ever larger types: Nest<User> -> Nest<Array<User>> -> /;
  assert.throws(() => inject<Nest<User>>(), failure("cycle", undefined, message));
  class Holder {
    nest = inject<Nest<Order>>({ lazy: true });
  }
  injectable(Holder, { singleton: true });
  assert.throws(() => inject<Holder>().nest.list, failure("cycle"));
});

test("when is asked once for all closed types, and only if one is asked for", () => {
  let asked = 0;
  injectable(SqlRepo, { when: () => ++asked > 0 });
  inject<Codec<User>>({ optional: true });
  assert.equal(asked, 0);
  assert.deepEqual(names([inject<Repo<User>>(), inject<Repo<Order>>()]), ["sql User", "sql Order"]);
  assert.equal(asked, 1);
});

test("a lazy request builds the closed type at first use", () => {
  const built: string[] = [];
  injectableFactory(<T>(key: TypeKey<T>): Repo<T> => (built.push(typeName(key)), { name: "made" }));
  const repo = inject<Repo<Order>>({ lazy: true });
  assert.deepEqual(built, []);
  assert.deepEqual([repo.name, built], ["made", ["Order"]]);
});

test("an async factory is awaited, may ask after an await, and startContainer builds what is needed of it", async () => {
  injectableValue<Codec<User>>({ name: "user" });
  injectableValue<Codec<Order>>({ name: "order" });
  injectableFactory(async <T>(): Promise<Repo<T>> => (await turn(), { name: inject<Codec<T>>().name }), {
    singleton: true,
  });
  injectable(Signup);
  assert.throws(() => inject<Signup>(), failure("async"));
  await startContainer();
  always(() => inject<Signup>().users.name, "user");
  const [first, second] = await Promise.all([injectAsync<Repo<Order>>(), injectAsync<Repo<Order>>()]);
  assert.deepEqual([first === second, first.name], [true, "order"]);
});

test("a scoped generic has an instance for each scope and closed type, and each is disposed once", () => {
  const closed: string[] = [];
  injectable(SqlRepo, { scoped: true, dispose: (repo) => closed.push(repo.name) });
  const visit = () => withScope(() => [inject<Repo<User>>(), inject<SqlRepo<User>>(), inject<Repo<Order>>()]);
  assert.equal(new Set([...visit(), ...visit(), ...visit()]).size, 6);
  assert.deepEqual(closed, ["sql Order", "sql User", "sql Order", "sql User", "sql Order", "sql User"]);
  injectable(Signup, { singleton: true });
  assert.throws(() => withScope(() => inject<Signup>()), failure("captive", ["Signup", "SqlRepo<User>"]));
});

test("only closed instances are disposed, never the generic itself", async () => {
  const closed: string[] = [];
  injectable(SqlRepo, { singleton: true, dispose: (repo) => closed.push(repo.name) });
  await startContainer();
  inject<Repo<User>>();
  await disposeContainer();
  assert.deepEqual(closed, ["sql User"]);
});

test("a child shares its parent's closed singletons, and its own generic shadows the parent's exact type", () => {
  injectable(SqlRepo, { singleton: true });
  assert.equal(
    createContainer().run(() => inject<Repo<Order>>()),
    inject<Repo<Order>>(),
  );
  injectable(Users);
  createContainer().run(() => {
    injectableFactory(<T>(): Repo<T> => ({ name: "child" }));
    assert.equal(inject<Repo<User>>().name, "child");
  });
});

test("a child with ownSingletons builds each closed type for itself", async () => {
  const closed: string[] = [];
  injectable(SqlRepo, { singleton: true, dispose: (repo) => closed.push(repo.name) });
  const child = createContainer({ ownSingletons: true });
  const own = child.run(() => inject<Repo<User>>());
  assert.equal(
    child.run(() => inject<SqlRepo<User>>()),
    own,
  );
  assert.notEqual(inject<Repo<User>>(), own);
  await child.dispose();
  assert.deepEqual(closed, ["sql User"]);
});

test("an override replaces one closed type, and isolate has its own instances", () => {
  injectable(SqlRepo, { singleton: true });
  injectable(Signup, { singleton: true });
  const real = inject<Repo<User>>();
  isolate(() => {
    assert.notEqual(inject<Repo<User>>(), real);
    override<SqlRepo<User>>({ name: "fake" });
    assert.deepEqual(names([inject<Signup>().users, inject<Repo<Order>>()]), ["fake", "sql Order"]);
  });
  const fake = override<Repo<User>>({ name: "fake" });
  assert.deepEqual(names([inject<Signup>().users, ...injectMultiple<Repo<User>>()]), ["fake", "fake"]);
  fake.restore();
  assert.equal(inject<Signup>().users, real);
});

test("a list of any argument has each once, with overrides, and a provider looks a closed type up", () => {
  class Both implements Repo<User & Order> {
    name = "both";
  }
  injectable(Users);
  injectableValue<Repo<Order>>({ name: "orders" }, { order: -1 });
  injectable(Both);
  always(() => names(injectMultiple<Repo<unknown>>()), ["orders", "users", "both"]);
  override<Repo<Order>>({ name: "fake" });
  assert.deepEqual(names(injectMultiple<Repo<unknown>>()), ["fake", "users", "both"]);
  assert.throws(() => inject<Repo<unknown>>(), failure("not-found"));
  injectable(SqlRepo);
  always(() => inject<Provider<Repo<Date>>>()().name, "sql Date");
});
