import assert from "node:assert/strict";
import {
  autowired,
  createContainer,
  createScope,
  disposeContainer,
  inject,
  injectable,
  injectableFactory,
  injectableValue,
  scopedValue,
  withScope,
} from "typewire";
import type { Autowired, Provider } from "typewire";
import { isolate, override } from "typewire/testing";
import { failure, gate, test, turn } from "../case.js";

class Conn {
  open = true;
  [Symbol.dispose](): void {
    assert.ok(this.open, "disposed twice");
    this.open = false;
  }
}
interface Locale {
  tag: string;
}

test("a member of an argument is borrowed, however it is reached", () => {
  @injectable({ singleton: true })
  class Orm {
    readonly driver = { pool: new Conn() };
    readonly named = new Map([["main", new Conn()]]);
    readonly #hidden = new Conn();
    private readonly kept = new Conn();
    get hidden() {
      return this.#hidden;
    }
    reveal() {
      return this.#hidden;
    }
    lookUp(name: string) {
      return this.named.get(name)!;
    }
    give() {
      return this.kept;
    }
  }
  injectableFactory((orm: Orm) => orm.driver.pool, { qualifier: "deep" });
  injectableFactory((orm: Orm) => orm.named.get("main")!, { qualifier: "map" });
  injectableFactory((orm: Orm) => orm.hidden, { qualifier: "getter", scoped: true });
  injectableFactory((orm: Autowired<Orm, { lazy: true }>) => orm.give(), { qualifier: "lazy" });
  const tuned = (orm: Orm) => {
    const { pool } = orm.driver;
    pool.open = new Date().getTime() > 0 && pool.open;
    return pool;
  };
  injectableFactory(tuned, { qualifier: "tuned" });
  injectableFactory((orm: Orm) => orm.reveal(), { qualifier: "method" });
  injectableFactory((orm: Orm) => orm.lookUp("main"), { qualifier: "lookup" });
  for (const name of ["lookup", "method", "lazy", "tuned", "deep", "map", "getter"])
    assert.ok(withScope(() => inject<Conn>(name)).open, name);
});

test("a member of what a factory asks for in its body is borrowed, and what that makes is owned", () => {
  class Orm {
    readonly pool = new Conn();
    last?: Conn;
    connect() {
      return (this.last = new Conn());
    }
  }
  class Unit extends Conn {
    readonly conn = new Conn();
  }
  interface Visit {
    conn: Conn;
  }
  injectable(Orm, { singleton: true });
  injectable(Unit, { scoped: true });
  injectableFactory(() => inject<Orm>().pool, { qualifier: "singleton" });
  injectableFactory(() => inject<Unit>().conn, { qualifier: "scoped" });
  injectableFactory(() => inject<Visit>().conn, { qualifier: "supplied" });
  injectableFactory(() => inject<Orm>().connect(), { qualifier: "made" });
  injectableFactory((orm: Provider<Orm>) => orm().pool, { qualifier: "provided" });
  injectableFactory((orm: Provider<Orm>) => orm().connect(), { qualifier: "made by provided" });
  const isOpen = (name: string) => withScope(() => (scopedValue<Visit>({ conn: new Conn() }), inject<Conn>(name))).open;
  assert.deepEqual(["singleton", "scoped", "supplied", "made"].map(isOpen), [true, true, true, false]);
  assert.deepEqual(["provided", "made by provided"].map(isOpen), [true, false]);
});

test("a generator that a body returns runs in its scope, which lasts until it is done", async () => {
  injectableValue<Locale>({ tag: "root" });
  injectable(Conn, { scoped: true });
  const conns: Conn[] = [];
  const enter = (tag: string) => (scopedValue<Locale>({ tag }), conns.push(inject<Conn>()));
  function* rows() {
    for (const _ of [1, 2]) yield `${inject<Locale>().tag} ${inject<Conn>().open}`;
  }
  async function* later() {
    await turn();
    yield* rows();
  }
  const seen = [...withScope(() => (enter("all"), rows()))];
  const [first] = await withScope(async () => (enter("first"), rows()));
  for await (const row of withScope(() => (enter("later"), later()))) seen.push(row);
  assert.deepEqual([first, ...seen], ["first true", "all true", "all true", "later true", "later true"]);

  const failing = withScope(() => (enter("failing"), later()));
  await assert.rejects(failing.throw(new Error("stop")), /stop/);
  withScope(() => (enter("unread"), rows())).return();
  assert.deepEqual(
    conns.map(({ open }) => open),
    [false, false, false, false, false],
  );
});

test("a generator that run returns stays in that scope or container", async () => {
  injectableValue<Locale>({ tag: "root" });
  function* tags() {
    yield inject<Locale>().tag;
  }
  const [scope, child] = [createScope(), createContainer()];
  scope.run(() => scopedValue<Locale>({ tag: "scope" }));
  child.run(() => injectableValue<Locale>({ tag: "child" }));
  const awaited = [...(await scope.run(async () => tags())), ...(await child.run(async () => tags()))];
  assert.deepEqual([...scope.run(tags), ...child.run(tags), ...awaited], ["scope", "child", "scope", "child"]);
});

test("what an argument makes or hands out is owned, and no getter is run to find that out", () => {
  let opened = 0;
  @injectable({ singleton: true })
  class Pool {
    readonly busy = new Set<Conn>();
    acquire() {
      const conn = new Conn();
      this.busy.add(conn);
      return conn;
    }
    get fresh() {
      return (opened++, new Conn());
    }
  }
  injectableFactory((pool: Pool) => pool.acquire(), { qualifier: "acquired" });
  injectableFactory((pool: Pool) => pool.fresh, { qualifier: "fresh" });
  const tracked = (pool: Pool) => {
    const conn = new Conn();
    pool.busy.add(conn);
    return conn;
  };
  injectableFactory(tracked, { qualifier: "tracked" });
  for (const name of ["acquired", "fresh", "tracked"]) assert.equal(withScope(() => inject<Conn>(name)).open, false);
  assert.equal(opened, 1);
});

test("dispose: false leaves an instance open, also where a factory passes it on, and a dispose option wins", () => {
  const shared = new Conn();
  let released = 0;
  class Orm {
    readonly pool = new Conn();
  }
  injectable(Orm);
  injectableFactory(() => shared, { qualifier: "shared", dispose: false });
  injectableFactory(() => inject<Conn>("shared"), { qualifier: "again" });
  injectableFactory((orm: Orm) => orm.pool, { qualifier: "member", dispose: () => released++ });
  for (const _ of [1, 2, 3]) withScope(() => [inject<Conn>("again"), inject<Conn>("member")]);
  assert.deepEqual([shared.open, released], [true, 3]);
});

test("a disposer can use an autowired method, a plain request, and a value that was registered later", async () => {
  const seen: boolean[] = [];
  interface Late extends Conn {}
  @injectable({ singleton: true })
  class Writer {
    constructor(private readonly late: Provider<Late>) {}
    @autowired
    flush(conn?: Autowired<Conn, { qualifier: "method" }>) {
      seen.push(conn!.open);
    }
    [Symbol.dispose]() {
      this.flush();
      seen.push(this.late().open);
    }
  }
  injectableFactory((): Locale => ({ tag: "" }), {
    singleton: true,
    dispose: () => seen.push(inject<Conn>("option").open),
  });
  injectable(Conn, { singleton: true, qualifier: "method" });
  injectable(Conn, { singleton: true, qualifier: "option" });
  void [inject<Writer>(), inject<Locale>(), inject<Conn>("method"), inject<Conn>("option")];
  injectableValue<Late>(new Conn(), { dispose: (conn) => (conn.open = false) });
  await disposeContainer();
  assert.deepEqual(seen, [true, true, true]);
});

test("disposeContainer ends open scopes first, inner ones before outer, and reports their disposers' errors", async () => {
  const closed: string[] = [];
  class Tx {
    constructor(readonly locale: Locale) {}
  }
  const end = async ({ locale }: Tx) => {
    if (locale.tag === "inner") await turn();
    closed.push(locale.tag);
    if (locale.tag === "outer") throw new Error("stuck");
  };
  injectable(Tx, { scoped: true, dispose: end });
  injectable(Conn, { singleton: true, dispose: () => turn().then(() => closed.push("pool")) });
  const { opened, open } = gate();
  const begin = (tag: string) => (scopedValue<Locale>({ tag }), inject<Conn>(), inject<Tx>());
  const job = withScope(() => (begin("outer"), createContainer().run(() => withScope(() => (begin("inner"), opened)))));
  const idle = withScope(() => turn().then(() => begin("idle")));
  const refused = assert.rejects(idle, failure("disposed"));
  await assert.rejects(disposeContainer(), /stuck/);
  open();
  await Promise.all([job, refused]);
  assert.deepEqual(closed, ["inner", "outer", "pool"]);
});

test("a scope's body or disposer can dispose the container", async () => {
  injectable(Conn, { scoped: true });
  const conn = await createContainer().run(() =>
    withScope(async () => {
      const conn = inject<Conn>();
      await disposeContainer();
      return conn;
    }),
  );
  assert.equal(conn.open, false);
  injectableFactory((): Locale => ({ tag: "" }), { scoped: true, dispose: () => turn().then(disposeContainer) });
  await withScope(async () => inject<Locale>());
});

test("a Provider stays with a scoped holder and its transients, unless it is called from a nested scope", () => {
  @injectable
  class Label {
    constructor(readonly locale: Provider<Locale>) {}
  }
  @injectable({ scoped: true })
  class Page {
    readonly field = inject<Provider<Locale>>();
    constructor(
      readonly label: Label,
      readonly labels: Provider<Label>,
      readonly lazy: Autowired<Label, { lazy: true }>,
    ) {}
    tags = () => [this.field, this.label.locale, this.labels().locale, this.lazy.locale].map((get) => get().tag).join();
  }
  @injectable({ scoped: true })
  class Planned {
    constructor(readonly label: Label) {}
  }
  const open = (tag: string) => {
    const scope = createScope();
    const [page, planned, loose] = scope.run(() => {
      scopedValue<Locale>({ tag });
      return [inject<Page>(), inject<Planned>(), inject<Label>()] as const;
    });
    return { scope, page, planned, loose };
  };
  const [de, , fr] = ["de", "it", "fr"].map(open);
  assert.deepEqual([fr.page.tags(), de.scope.run(fr.page.tags)], ["fr,fr,fr,fr", "fr,fr,fr,fr"]);
  assert.deepEqual(
    [fr.planned.label.locale, fr.loose.locale].map((get) => de.scope.run(get).tag),
    ["fr", "de"],
  );
  const nested = fr.scope.run(() => withScope(() => (scopedValue<Locale>({ tag: "be" }), fr.page.tags())));
  assert.equal(nested, "be,be,be,be");
});

test("a child's singleton asks its own container, in the caller's scope unless that is another tenant's", () => {
  @injectable({ scoped: true })
  class Greeting {
    constructor(readonly locale: Locale) {}
  }
  @injectable({ singleton: true })
  class Menu {
    constructor(
      readonly locale: Provider<Locale>,
      readonly greeting: Provider<Greeting>,
    ) {}
  }
  injectableValue<Locale>({ tag: "root" });
  const [fr, de] = ["fr", "de"].map((tag) => {
    const box = createContainer({ ownSingletons: true });
    return { box, menu: box.run(() => (injectableValue<Locale>({ tag }), inject<Menu>())) };
  });
  assert.deepEqual(
    [fr.menu.locale, inject<Menu>().locale].map((get) => de.box.run(get).tag),
    ["fr", "de"],
  );
  assert.equal(fr.box.run(() => withScope(fr.menu.greeting)).locale.tag, "fr");
  assert.ok(withScope(() => fr.menu.greeting() === inject<Greeting>()));
  assert.throws(() => de.box.run(() => withScope(fr.menu.greeting)), failure("no-scope"));
  assert.equal(fr.box.run(() => isolate(() => (override<Locale>({ tag: "fake" }), fr.menu.locale()))).tag, "fake");
});
