import assert from "node:assert/strict";
import {
  inject,
  injectable,
  injectableAlias,
  injectableFactory,
  injectablePreset,
  injectableResource,
  injectAsync,
  injectMultiple,
  loadInjectionContainer,
  typeName,
  withScope,
  type TypeKey,
} from "typewire";
import { override } from "typewire/testing";
import type { Part } from "./contracts.js";
import { service, started } from "./presets.js";

loadInjectionContainer();

const events: string[] = [];
const drained = (): string => events.splice(0).join(", ");

const handler = injectablePreset({ qualifier: "local" });
@handler
class Local {}
@service({ scoped: true })
class Visit {}

async function presets(): Promise<void> {
  const [first, second] = [injectMultiple<Part>(), injectMultiple<Part>()];
  console.log(first.map((part, at) => `${part.name} ${part === second[at]}`).join(), started.join());
  assert.equal(inject<Part>({ group: "plugins" }).name, "plugin");
  assert.ok(inject<Local>("local") instanceof Local);
  const visit = () => withScope(async () => [inject<Visit>(), inject<Visit>()]);
  const [[a, b], [c]] = [await visit(), await visit()];
  assert.deepEqual([a === b, a === c], [true, false]);
}

@injectable({ singleton: true, init: (cache: Cache) => cache.warm() })
class Cache {
  ready = false;
  async warm(): Promise<void> {
    await null;
    events.push("warmed");
    this.ready = true;
  }
}
@injectable({ init: (page: Page) => events.push(`page sees ${page.cache.ready}`) })
class Page {
  constructor(readonly cache: Cache) {}
}
interface Counter {
  count: number;
}
injectableFactory((): Counter => ({ count: 0 }), { init: (counter) => counter.count++ });

async function initialisers(): Promise<void> {
  await Promise.all([injectAsync<Page>(), injectAsync<Page>()]);
  console.log(
    drained(),
    [1, 2, 3].map(() => inject<Counter>().count),
    inject<Counter>({ lazy: true }).count,
  );
}

class Transaction {
  constructor(readonly counter: Counter) {}
}
injectableResource(
  function* (counter: Counter) {
    try {
      events.push("begin");
      yield new Transaction(counter);
      events.push("commit");
    } catch (error) {
      events.push(`roll back for ${(error as Error).message}`);
    }
  },
  { scoped: true, init: (transaction) => transaction.counter.count++ },
);
interface Lock<T> {
  readonly name: string;
  held?: T;
}
injectableResource(
  async function* <T>(key: TypeKey<T>, _transaction: Transaction): AsyncGenerator<Lock<T>> {
    yield { name: typeName(key) };
    await null;
    events.push(`unlock ${typeName(key)}`);
  },
  { scoped: true },
);

async function resources(): Promise<void> {
  await withScope(async () => {
    assert.equal(inject<Transaction>({ lazy: true }).counter.count, 2);
    assert.equal((await injectAsync<Lock<Page>>()).name, "Page");
  });
  console.log(drained());
  const failing = withScope(async () => {
    inject<Transaction>();
    throw new Error("a fault");
  });
  await assert.rejects(failing, /a fault/);
  const fake = override<Transaction>(new Transaction({ count: 9 }));
  await withScope(async () => assert.equal(inject<Transaction>().counter.count, 9));
  fake.restore();
  console.log(drained());
}

interface Reader {
  read(): string;
}
@injectable({ scoped: true, dispose: () => events.push("closed") })
class File {
  read = () => "file";
}
injectableAlias<Reader, File>({ qualifier: "disk" });
injectableFactory((file: File) => new Map([["file", file]]), { scoped: true, dispose: false });

async function aliases(): Promise<void> {
  await withScope(async () => {
    assert.equal(inject<Reader>("disk"), inject<File>());
    assert.deepEqual(injectMultiple<Reader>(), [inject<Map<string, File>>().get("file")]);
    assert.equal(inject<Reader>({ lazy: true }).read(), "file");
  });
  const fake = override<File>({ read: () => "fake" });
  console.log(drained(), await withScope(async () => inject<Reader>().read()));
  fake.restore();
}

async function main(): Promise<void> {
  await presets();
  await initialisers();
  await resources();
  await aliases();
}
void main();
