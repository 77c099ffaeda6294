import assert from "node:assert/strict";
import {
  construct,
  createContainer,
  inject,
  injectable,
  injectableFactory,
  injectableValue,
  injectAsync,
  injectMultiple,
  listInjectables,
  loadInjectionContainer,
  typeKey,
  typeName,
  withScope,
  type Provider,
  type TypeKey,
} from "typewire";
import { override } from "typewire/testing";

loadInjectionContainer();

interface User {
  id: string;
}
interface Order {
  id: string;
  total: number;
}
interface Note {
  text: string;
}

/** Asks in a way that the graph check cannot follow. */
const ask = <T>(key: TypeKey<T>): T | undefined => inject(key, { optional: true });

interface Repo<T> {
  readonly table: string;
  rows?: T[];
}
@injectable({ singleton: true })
class SqlRepo<T extends { id: string }> implements Repo<T> {
  readonly table: string;
  constructor(key: TypeKey<T>) {
    this.table = typeName(key);
  }
}
interface Legacy {
  id: string;
}
injectableValue<Repo<Legacy>>({ table: "by hand" });

interface Logger<T> {
  readonly name: string;
  owner?: T;
}
injectableFactory(<T>(key: TypeKey<T>): Logger<T> => ({ name: typeName(key) }), { singleton: true });

@injectable
class Signup {
  constructor(
    readonly users: Repo<User>,
    readonly log: Logger<Signup>,
  ) {}
}

function lifetimes(): void {
  const { users, log } = inject<Signup>();
  assert.equal(users, inject<SqlRepo<User>>());
  assert.notEqual(users, inject<Repo<Order>>());
  console.log(users.table, log.name, inject<Logger<Repo<Order[]>>>().name, inject<Repo<Legacy>>().table);
  console.log(injectMultiple<Repo<Legacy>>().length);
}

interface Sorted<T> {
  first?: T;
}
@injectable
class Heap<T extends { compare(other: T): number }> implements Sorted<T> {}
class Money {
  compare(_other: Money): number {
    return 0;
  }
}

function constraints(): void {
  assert.equal(ask(typeKey<Repo<Note>>()), undefined);
  assert.equal(inject<Repo<{ id: number }["id"]>>({ optional: true }), undefined);
  assert.equal(inject<Sorted<Note>>({ optional: true }), undefined);
  assert.ok(inject<Sorted<Money>>() instanceof Heap);
}

interface Codec<T> {
  encode(value: T): string;
}
injectableValue<Codec<User>>({ encode: (user) => `user ${user.id}` });
@injectable
class Queue<T> {
  items: T[] = [];
  constructor(readonly key: TypeKey<T>) {}
}
abstract class Batching<T> {
  readonly batches = inject<Queue<T[]>>();
  readonly key = typeKey<T>();
}
@injectable
class Outbox<T> extends Batching<T> {
  constructor(
    readonly codec: Codec<T> | undefined,
    readonly log: Provider<Logger<T>>,
  ) {
    super();
  }
}
@injectable
class NoteBatches extends Batching<Note> {}
interface Feed<T> {
  readonly queue: Queue<T>;
}
function makeFeed<T>(): Feed<T> {
  return { queue: inject<Queue<T>>() };
}
injectableFactory(makeFeed);

function needs(): void {
  for (let round = 0; round < 3; round++) {
    const [users, orders] = [inject<Outbox<User>>(), inject<Outbox<Order>>()];
    const names = [users, orders, inject<NoteBatches>()].map(({ batches }) => typeName(batches.key));
    assert.deepEqual(names, ["Array<User>", "Array<Order>", "Array<Note>"]);
    assert.deepEqual([users.codec?.encode({ id: "1" }), orders.codec], ["user 1", undefined]);
    assert.deepEqual([users.key.id, orders.log().name], [typeKey<User>().id, "Order"]);
    assert.equal(typeName(inject<Feed<Note>>().queue.key), "Note");
    assert.equal(typeName(construct(class Unregistered extends Batching<Date> {}).key), "Date");
  }
}

interface Pair<A, B = A> {
  readonly names: string;
  both?: [A, B];
}
@injectable
class NamedPair<A, B> implements Pair<A, B> {
  readonly names: string;
  constructor(a: TypeKey<A>, b: TypeKey<B>) {
    this.names = `${typeName(a)}+${typeName(b)}`;
  }
}
interface Page<T> {
  readonly of: string;
  items?: T[];
}
const makePage = <T>(key: TypeKey<T>): Page<T> => ({ of: typeName(key) });
injectableFactory<Page<Note>>(makePage);

function spellings(): void {
  console.log(inject<Pair<User>>().names, inject<Pair<User, Note>>().names, inject<Page<Note>>().of);
  assert.equal(inject<Page<User>>({ optional: true }), undefined);
}

interface Handler<E = any, R = void> {
  readonly topic: string;
  handle?(event: E): R;
}
injectableValue<Handler<User>>({ topic: "user" });
injectableValue<Handler<Order, number>>({ topic: "order" }, { qualifier: "paid" });
injectableValue<Handler>({ topic: "all" });

function wildcards(): void {
  const topics = (handlers: { topic: string }[]): string => handlers.map(({ topic }) => topic).join();
  const qualifier = String("paid");
  console.log(topics(inject<Handler[]>()), topics(injectMultiple<Handler<unknown, unknown>>()));
  console.log(topics(injectMultiple<Handler<any, any>>(qualifier)), listInjectables<Handler<any, any>>().length);
}

const closed: string[] = [];
@injectable({ scoped: true, dispose: (unit) => closed.push(unit.name) })
class Unit<T> {
  static built = 0;
  readonly name: string;
  constructor(key: TypeKey<T>) {
    Unit.built++;
    this.name = typeName(key);
  }
}
interface Stream<T> {
  readonly name: string;
  last?: T;
}
injectableFactory(
  async <T>(key: TypeKey<T>): Promise<Stream<T>> => {
    await null;
    return { name: `${typeName(key)} ${inject<Logger<T>>().name}` };
  },
  { singleton: true, dispose: (stream) => closed.push(stream.name) },
);

async function pairs(): Promise<void> {
  await withScope(async () => {
    const lazy = inject<Unit<User>>({ lazy: true });
    assert.equal(Unit.built, 0);
    assert.equal(lazy.name, inject<Unit<User>>().name);
    inject<Unit<Order>>();
    assert.equal(Unit.built, 2);
  });
  const container = createContainer({ ownSingletons: true });
  await container.run(async () => {
    const [first, second] = await Promise.all([injectAsync<Stream<Note>>(), injectAsync<Stream<Note>>()]);
    assert.equal(first, second);
  });
  await container.dispose();
  console.log(closed.join());

  const fake = override<Repo<User>>({ table: "fake" });
  console.log(inject<Signup>().users.table, inject<Repo<Order>>().table);
  fake.restore();
  console.log(inject<Signup>().users.table);
}

lifetimes();
constraints();
needs();
spellings();
wildcards();
void pairs();
