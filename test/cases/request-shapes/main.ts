import assert from "node:assert/strict";
import {
  inject,
  injectable,
  injectableFactory,
  injectableValue,
  injectAsync,
  injectMultiple,
  invoke,
  loadInjectionContainer,
  withScope,
  type Autowired,
  type Given,
  type Keyed,
  type Named,
  type Provider,
} from "typewire";
import { override } from "typewire/testing";

loadInjectionContainer();

interface Db {
  query(): string;
  close(): void;
}
@injectable({ singleton: true })
class Pg implements Db {
  query = () => "pg";
  close() {}
}
interface Absent {
  absent: true;
}
injectableValue(3, { qualifier: "retries" });

const closed: string[] = [];
@injectable({ dispose: (upload: Upload) => closed.push(upload.name) })
class Upload {
  constructor(
    readonly name: Given<string>,
    readonly db: Db,
    readonly details: Given<{ size: number }> = { size: 0 },
  ) {}
}
interface Format {
  show(): string;
}
injectableFactory((text: Given<string>): Format => ({ show: () => text.toUpperCase() }), { qualifier: "upper" });
injectableFactory(({ text, db }: { text: Given<string>; db: Db }): Format => ({ show: () => text + db.query() }), {
  qualifier: "tail",
});

async function callersArguments(): Promise<void> {
  const upload = inject<Provider<Upload, [name: string, details?: { size: number }]>>();
  await withScope(async () => {
    for (const { name, db, details } of [upload("a"), upload("b", { size: 2 })]) {
      console.log(name, db.query(), details.size);
    }
  });
  console.log(closed.join());
  const formats = inject<Keyed<Provider<Format, [string]>>>();
  const chosen = (name: string) => inject<Provider<Format, [string]>>(name);
  console.log([...formats.keys()], formats.get("upper")!("x").show(), chosen("tail")("y").show());
  console.log(inject<Provider<Format, [string]>[]>().map((make) => make("z").show()));
}

interface Download {
  text: string;
}
injectableFactory(
  async (url: Given<string>, zone: Zone): Promise<Download> => ({ text: `${await url} ${zone.open}` }),
  { qualifier: "web", dispose: ({ text }) => closed.push(text) },
);
injectableFactory((inner: Download): Download => ({ text: `<${inner.text}>` }), { wraps: true });
@injectable
class Crawler {
  constructor(
    readonly one: Provider<Promise<Download>, [url: string]>,
    readonly all: Keyed<Provider<Promise<Download>, [url: string]>>,
  ) {}
}

async function asyncArguments(): Promise<void> {
  const { one, all } = inject<Crawler>();
  closed.length = 0;
  console.log(await withScope(() => Promise.all([one("a"), one("b"), all.get("web")!("c")])), closed.sort());
}

interface Tax {
  rate: number;
}
injectableValue<Tax>({ rate: 20 }, { qualifier: "uk", order: 2 });
injectableValue<Tax>({ rate: 19 }, { qualifier: "de", group: "eu" });
injectableValue<Tax>({ rate: 0 });
interface Step {
  id: number;
}
let steps = 0;
injectableFactory((): Step => ({ id: ++steps }));
injectableFactory((): Step => ({ id: -++steps }), { scoped: true });
interface Zone {
  open: boolean;
}
injectableFactory(async (): Promise<Zone> => ({ open: true }), { qualifier: "north" });

@injectable
class Checkout {
  constructor(
    readonly taxes: Keyed<Tax>,
    readonly european: Autowired<Keyed<Tax>, { group: "eu" }>,
    readonly steps: Provider<Step>[],
    readonly none?: Keyed<Absent>,
  ) {}
}

async function collections(): Promise<void> {
  const { taxes, european, steps: all, none } = inject<Checkout>();
  console.log([...taxes], [...european.keys()], none?.size, steps);
  await withScope(async () => console.log([...all, ...all].map((step) => step().id)));
  console.log((await injectAsync<Keyed<Zone>>()).get("north"), inject<Keyed<Tax>>({ lazy: true }).get("uk")!.rate);
  const fake = override<Tax>({ rate: 1 }, { qualifier: "uk" });
  assert.equal(inject<Checkout>().taxes.get("uk")!.rate, 1);
  fake.restore();
}

interface Deps {
  db: Db;
  absent?: Absent;
  retries: Named<number>;
}
interface Whole {
  db: Db;
}
injectableValue<Whole>({ db: { query: () => "whole", close() {} } });

function objects(): void {
  const mine: Absent = { absent: true };
  invoke(({ db, absent, retries }: Deps) => console.log(db.query(), absent, retries));
  invoke(({ absent = mine, ...rest }: Deps) => console.log(absent === mine, Object.keys(rest)));
  invoke((all: { db: Provider<Db>; inner: { taxes: Tax[] } }) => console.log(all.db().query(), all.inner.taxes.length));
  invoke(({ db }: Whole, options: { db?: Db } = {}) => console.log(db.query(), options));
}

type Reading = Omit<Db, "close">;
injectableValue<Pick<Db, "close">>({ close: () => closed.push("the very type") });
interface Reads {
  read(): string;
}
interface Writes {
  write(): void;
}
interface Seeks {
  seek(): void;
}
@injectable({ qualifier: "file" })
class File implements Reads, Writes, Seeks {
  read = () => "file";
  write() {}
  seek() {}
}
injectableValue<Reads>({ read: () => "only reads" });
injectableValue<Reads & Seeks>({ read: () => "the very type", seek() {} });

function views(): void {
  const db = inject<Db>();
  for (const view of [inject<Pick<Db, "query">>(), inject<Reading>(), inject<Readonly<Reading>>()]) {
    assert.equal(view, db);
  }
  assert.deepEqual(inject<Reading[]>(), [db]);
  inject<Pick<Db, "close">>().close();
  assert.equal(closed.pop(), "the very type");
  console.log(inject<Writes & Reads>().read(), inject<Reads & Writes>(String("file"), { lazy: true }).read());
  console.log(inject<Reads & Seeks>().read(), injectMultiple<Reads & Seeks>().length);
  const fake = override<Db>({ query: () => "fake", close() {} });
  assert.equal(inject<Reading>().query(), "fake");
  fake.restore();
}

interface Stage {
  name: string;
}
injectableValue<Stage>({ name: "a match" });
injectableValue<Provider<Stage>>(() => ({ name: "a provider of its own" }), { group: "own" });
injectableValue<Provider<Stage>[]>([() => ({ name: "the very array" })], { group: "whole" });

function veryTypes(): void {
  for (const stages of [inject<Provider<Stage>[]>(), inject<Provider<Stage>[]>({ group: "own" })]) {
    console.log(stages.map((stage) => stage().name));
  }
}

async function main(): Promise<void> {
  await callersArguments();
  await asyncArguments();
  await collections();
  objects();
  views();
  veryTypes();
}
void main();
