import assert from "node:assert/strict";
import { createContainer, disposeContainer, inject, injectable, injectableAlias, injectableFactory } from "typewire";
import { injectableValue, injectAsync, injectMultiple, injectMultipleAsync, typeKey, withScope } from "typewire";
import type { Keyed, Named } from "typewire";
import { isolate, override } from "typewire/testing";
import { failure, test, turn } from "./case.js";
import { always } from "./warm.js";

interface Tax {
  rate: number;
}
const rates = (taxes: Keyed<Tax>) => [...taxes].map(([key, tax]) => `${key} ${tax.rate}`);

test("a map has the matches with a qualifier, in list order, and builds no others", () => {
  assert.throws(() => inject<Keyed<Tax>>(), failure("not-found"));
  assert.equal(inject<Keyed<Tax>>({ optional: true })!.size, 0);
  injectableFactory<Tax>((): Tax => assert.fail("built"));
  injectableValue<Tax>({ rate: 19 }, { qualifier: "de", order: 1 });
  injectableFactory<Tax>(() => ({ rate: 20 }), { qualifier: "__proto__" });
  always(() => rates(inject<Keyed<Tax>>()), ["__proto__ 20", "de 19"]);
  assert.deepEqual(rates(inject(typeKey<Keyed<Tax>>())), ["__proto__ 20", "de 19"]);
  override<Tax>({ rate: 0 }, { qualifier: "de" });
  assert.deepEqual(rates(inject<Keyed<Tax>>()), ["__proto__ 20", "de 0"]);
  injectableValue<Tax>({ rate: 7 }, { qualifier: "__proto__" });
  assert.throws(() => inject<Keyed<Tax>>(), failure("ambiguous", ["Tax"], /one qualifier/));
});

test("a map waits for async matches, holds lazy ones, and follows the scope", async () => {
  let built = 0;
  injectableFactory<Tax>(() => ({ rate: ++built }), { qualifier: "fr", scoped: true });
  withScope(() => {
    const taxes = inject<Keyed<Tax>>({ lazy: true });
    assert.equal(built, 0);
    assert.deepEqual(rates(taxes), ["fr 1"]);
  });
  injectableFactory<Tax>(async () => (await turn(), { rate: 19 }), { qualifier: "de" });
  assert.deepEqual(rates(await withScope(() => injectAsync<Keyed<Tax>>())), ["fr 2", "de 19"]);
});

test("a list or a map holds no undefined that its element type does not allow", async () => {
  injectableFactory((): Tax | undefined => undefined, { qualifier: "none" });
  injectableValue<Tax | undefined>(undefined as Tax | undefined);
  injectableFactory((): Tax | null => null);
  injectableValue<Tax>({ rate: 1 }, { qualifier: "one" });
  always(() => injectMultiple<Tax>(), [{ rate: 1 }]);
  always(() => rates(inject<Keyed<Tax>>()), ["one 1"]);
  always(() => injectMultiple<Tax | undefined>(), [undefined, undefined, { rate: 1 }]);
  injectableFactory(async (): Promise<Tax | undefined> => undefined);
  assert.deepEqual(await injectMultipleAsync<Tax>(), [{ rate: 1 }]);
});

test("a null is nothing to a request that can do without", async () => {
  class Bill {
    constructor(readonly tax: Tax = { rate: 5 }) {}
  }
  injectable(Bill);
  injectableFactory((): Tax | null => null);
  always(
    () => [inject<Tax>({ optional: true }), inject<Bill>().tax, inject<Tax | null>()],
    [undefined, { rate: 5 }, null],
  );
});

interface Log {
  level: string;
}
class Report {
  text: string;
  constructor({ tax, log = { level: "none" }, retries }: { tax: Tax; log?: Log; retries: Named<number> }) {
    this.text = `${tax.rate} ${log.level} ${retries}`;
  }
}

test("each member of an object is wired as a parameter would be", () => {
  injectable(Report);
  injectableValue(3, { qualifier: "retries" });
  assert.throws(() => inject<Report>(), failure("not-found", ["Report", "Tax"]));
  let serial = 0;
  injectableFactory<Tax>(() => ({ rate: ++serial }), { scoped: true });
  assert.deepEqual(
    [1, 2, 3].map(() => withScope(() => inject<Report>().text)),
    ["1 none 3", "2 none 3", "3 none 3"],
  );
  isolate(() => {
    override<Log>({ level: "fake" });
    assert.equal(
      withScope(() => inject<Report>().text),
      "4 fake 3",
    );
  });
  injectableFactory((report: Report) => new Date(report.text), { singleton: true });
  assert.throws(() => withScope(() => inject<Date>()), failure("captive"));
});

test("an object waits for its async members, and shows in no chain", async () => {
  injectable(Report);
  injectableFactory<Tax>(async () => (await turn(), { rate: 19 }));
  await assert.rejects(injectAsync<Report>(), failure("not-found", ["Report", "number"]));
  injectableValue(3, { qualifier: "retries" });
  assert.equal((await injectAsync<Report>()).text, "19 none 3");
});

interface Reads {
  read: string;
}
interface Writes {
  write: string;
}
class File implements Reads, Writes {
  read = "file";
  write = "file";
}
class Socket {
  read = "socket";
  write = "socket";
}

test("an intersection matches what provides each member, even a fallback beside other readers", async () => {
  injectableValue<Reads>({ read: "only" });
  assert.throws(() => inject<Reads & Writes>(), failure("not-found"));
  injectable(File, { singleton: true, fallback: true });
  always(() => inject<Reads & Writes>() === inject<File>(), true);
  assert.equal(await injectAsync<Reads & Writes>(), inject<File>());
  assert.equal(inject<Reads & Writes>({ lazy: true }).write, "file");
  const fake = override<File>({ read: "fake", write: "fake" });
  assert.equal(inject<Reads & Writes>().write, "fake");
  fake.restore();
  injectable(Socket);
  injectableAlias<Reads, Socket>();
  injectableAlias<Writes, Socket>();
  always(() => injectMultiple<Reads & Writes>().map((both) => both.read), ["socket"]);
});

test("an alias is one injectable: one instance, one place in a list, one disposal", async () => {
  const closed: string[] = [];
  injectableAlias<Reads, Socket>({ qualifier: "net" });
  injectable(Socket, { singleton: true, dispose: (socket) => closed.push(socket.read) });
  injectable(File);
  injectableAlias<Reads, File>({ primary: true });
  always(() => inject<Reads>("net") === inject<Socket>(), true);
  always(() => injectMultiple<Reads>().map((each) => each.read), ["socket", "file"]);
  always(() => inject<Reads>().read, "file");
  assert.equal(inject("net"), inject<Socket>());
  await disposeContainer();
  assert.deepEqual(closed, ["socket"]);
});

test("an alias has its target's lifetime, and disposes no transient a second time", async () => {
  let closed = 0;
  class Pipe {
    read = "pipe";
    [Symbol.dispose]() {
      closed++;
    }
  }
  injectableFactory(async () => (await turn(), new Pipe()), { scoped: true });
  injectableAlias<Reads, Pipe>();
  await withScope(async () => assert.equal(await injectAsync<Reads>(), await injectAsync<Pipe>()));
  assert.equal(closed, 1);
  await assert.rejects(injectAsync<Reads>(), failure("no-scope"));
});

test("an alias follows its target into children, overrides and isolate, and may be lazy", () => {
  injectableAlias<Reads, Socket>();
  assert.throws(() => inject<Reads>(), failure("not-found"));
  injectable(Socket, { singleton: true });
  assert.equal(inject<Reads>({ lazy: true }).read, "socket");
  createContainer().run(() => {
    injectableValue<Socket>({ read: "child", write: "" });
    assert.equal(inject<Reads>().read, "child");
  });
  createContainer({ ownSingletons: true }).run(() => assert.equal(inject<Reads>(), inject<Socket>()));
  isolate(() => {
    override<Socket>({ read: "fake", write: "" });
    assert.equal(inject<Reads>().read, "fake");
    override<Reads>({ read: "other" });
    assert.deepEqual(injectMultiple<Reads>(), [{ read: "other" }]);
  });
  assert.equal(inject<Reads>(), inject<Socket>());
});

test("in a map, a fallback yields and a child shadows only under the same qualifier", () => {
  injectableValue<Tax>({ rate: 1 }, { qualifier: "de", fallback: true });
  injectableValue<Tax>({ rate: 2 }, { qualifier: "fr", fallback: true });
  injectableValue<Tax>({ rate: 3 }, { qualifier: "fr" });
  always(() => rates(inject<Keyed<Tax>>()).sort(), ["de 1", "fr 3"]);
  createContainer().run(() => {
    injectableValue<Tax>({ rate: 4 }, { qualifier: "de" });
    assert.deepEqual(rates(inject<Keyed<Tax>>()).sort(), ["de 4", "fr 3"]);
  });
});
