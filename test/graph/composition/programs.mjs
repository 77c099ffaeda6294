// Programs that misuse composition, beside what looks like it and is correct. ../checked.mjs explains the marks.
const LOAD = `loadInjectionContainer(".");`;
const ENTITIES = `class User { u = 1 } class Order { o = 1 } interface Repo<T> {} interface Codec<T> {}`;

export const composition = {
  "names the closed type whose need is missing": `${LOAD} ${ENTITIES}
    interface Db {} interface Queue<T> { next?: T }
    @injectable class SqlRepo<T> implements Repo<T> {
      queue = inject<Queue<T[]>>(); //! 91001 Nothing provides Queue<Array<Order>>.
      constructor(codec: Codec<T>, key: TypeKey<T>) {} //! 91001 SqlRepo<Order> needs Codec<Order>
    }
    injectableValue<Codec<User>>({}); injectableValue<Queue<User[]>>({});
    inject<Repo<User>>(); inject<SqlRepo<User>>(); inject<Repo<Order>>();
    @injectable class Unused<T> { constructor(codec: Codec<T>, db: Db) {} } //! 91001 Nothing provides Db.`,

  "lets the exact type win, also under a condition": `${LOAD} ${ENTITIES}
    @injectable({ primary: true }) class SqlRepo<T> implements Repo<T> { constructor(codec: Codec<T>) {} }
    @injectable class Users implements Repo<User> {}
    inject<Repo<User>>();
    @injectable class Json<T> implements Codec<T> {}
    @injectable class Yaml<T> implements Codec<T> {}
    @injectable({ when: () => true }) class Orders implements Codec<Order> {}
    inject<Codec<Order>>();
    inject<Codec<Date>>(); //! 91002 Candidate: Yaml<Date>`,

  "does not serve a type that fails the constraint": `${LOAD} ${ENTITIES}
    @injectable class SqlRepo<T extends { u: number }> implements Repo<T> {}
    inject<Repo<User>>();
    inject<Repo<Order>>(); //! 91001 would provide it, but Order fails the constraint of T.
    interface Closable {}
    @injectable class Cache<T> implements Closable { constructor(codec: Codec<T>) {} }
    inject<Closable>(); //! 91001 but the request does not say what T is.`,

  "tests the arguments that reach a base through another": `${LOAD} ${ENTITIES}
    @injectable class SqlRepo<T extends { u: number }> implements Repo<T> {}
    abstract class Crud<T> { repo = inject<Repo<T>>() } //! 91001 Order fails the constraint of T.
    abstract class Audited extends Crud<Order> {}
    @injectable class Orders extends Audited {}`,

  "reports needs that grow without end, and none that end": `${LOAD} ${ENTITIES}
    @injectable class Nest<T> { constructor(inner: Nest<T[]>, other: Nest<Set<T>>) {} } //! 91003 The needs of Nest grow without end.
    inject<Nest<User>>();
    @injectable class Tree<T> { constructor(deeper: Provider<Tree<T[]>>) {} }
    inject<Tree<User>>();
    @injectable class Lists<T> implements Codec<T[]> { constructor(item: Codec<T>) {} }
    injectableValue<Codec<User>>({});
    inject<Codec<User[][][]>>();`,

  "holds a lifetime for each closed type": `${LOAD} ${ENTITIES}
    @injectable({ singleton: true }) class SqlRepo<T> implements Repo<T> { constructor(codec: Codec<T>) {} } //! 91004 Singleton SqlRepo<Order> would keep scoped Orders.
    @injectable class Users implements Codec<User> {}
    @injectable({ scoped: true }) class Orders implements Codec<Order> {}
    export const run = () => [inject<Repo<User>>(), inject<Repo<Order>>()];`,

  "closes the body of a generic base for its subclass": `${LOAD} ${ENTITIES}
    class Base<T> { codec = inject<Codec<T>>() } //! 91001 Orders needs Codec<Order>
    @injectable class Users extends Base<User> {}
    @injectable class Orders extends Base<Order> {}
    injectableValue<Codec<User>>({});`,

  "does not close a type for a test": {
    repo: `export interface Codec<T> { one?: T } @injectable export class Repo<T> { constructor(codec: Codec<T>) {} }`,
    main: LOAD,
    "main.test": `import "./main"; import type { Repo } from "./repo"; inject<Repo<Date>>();`,
  },

  "follows a list of any argument": `${LOAD} ${ENTITIES}
    @injectable({ scoped: true }) class Users implements Repo<User> {}
    @injectable({ singleton: true }) class All { constructor(repos: Repo<any>[]) {} } //! 91004 would keep scoped Users
    injectMultiple<Codec<unknown>>(); //! 91001 Nothing provides Codec<unknown>.`,

  "takes no wrapper for a candidate": `${LOAD}
    interface Users {} interface Orders {} interface Log {}
    @injectable class Sql implements Users {}
    @injectable({ wraps: true }) class Cached implements Users { constructor(inner: Users, log: Log) {} } //! 91001 Cached needs Log
    @injectable({ wraps: true }) class Timed implements Orders { constructor(inner: Orders) {} }
    inject<Users>();
    inject<Orders>(); //! 91001 is a wrapper, and so is no match itself.`,

  "gives a wrapper the lifetime of what it wraps": `${LOAD}
    interface Users {} interface Orders {}
    @injectable({ scoped: true }) class Req {}
    @injectable({ singleton: true }) class Sql implements Users {}
    @injectable({ scoped: true }) class Open implements Orders {}
    @injectable({ wraps: true }) class Audited implements Users { constructor(inner: Users, req: Req) {} } //! 91004 Audited wraps Sql, and so is a singleton too.
    @injectable({ wraps: true }) class Logged implements Orders { constructor(inner: Orders, req: Req) {} }
    export const run = () => [inject<Users>(), inject<Orders>()];`,

  "follows a wrapper into async and cycles, unless the class itself is asked for": `${LOAD}
    interface Users {} interface Redis {} interface Clock {}
    @injectable class Sql implements Users {}
    injectableFactory(async (): Promise<Redis> => ({}));
    @injectable({ wraps: true }) class Cached implements Users { constructor(inner: Users, redis: Redis) {} }
    inject<Users>(); //! 91005 Cached needs Redis
    inject<Sql>(); injectAsync<Users>();
    @injectable class System implements Clock {}
    @injectable class Log { constructor(clock: Clock) {} }
    @injectable({ wraps: true }) class Noisy implements Clock { constructor(inner: Clock, log: Log) {} } //! 91003 Noisy needs itself.`,

  "closes a generic wrapper for each type": `${LOAD} ${ENTITIES}
    @injectable class Users implements Repo<User> {}
    @injectable class Orders implements Repo<Order> {}
    @injectable({ wraps: true }) class Cached<T> implements Repo<T> { constructor(inner: Repo<T>, codec: Codec<T>) {} } //! 91001 Cached<Order> needs Codec<Order>
    injectableValue<Codec<User>>({});
    injectMultiple<Repo<any>>();`,

  "takes an alias and its target for one injectable": `${LOAD}
    interface Reader {} interface Writer {} class Pipe {}
    @injectable({ scoped: true }) class File implements Writer {}
    injectableAlias<Reader, File>({ qualifier: "disk" });
    injectableAlias<Writer, File>();
    injectableAlias<Reader, Pipe>(); //! 91001 is an alias of Pipe
    export const run = () => [inject<Reader>("disk"), inject<Writer>()];
    @injectable({ singleton: true }) class Holder { constructor(reader: Reader) {} } //! 91004 would keep scoped File`,

  "holds the caller's arguments to the Given parameters": `${LOAD}
    @injectable class Store {}
    @injectable class Upload { constructor(name: Given<string>, store: Store, size?: Given<number>) {} }
    inject<Provider<Upload, [name: string]>>(); inject<Provider<Upload, ["a" | "b", number]>>();
    export const plain = () => inject<Upload>(); //! 91011 Ask for Provider<Upload, [name: string, size?: number]>.
    inject<Provider<Upload>>(); //! 91011 Upload (main.ts:3) takes name: string from its caller, and this request passes nothing.
    inject<Provider<Upload, [number]>>(); //! 91011 and this Provider passes number.
    inject<Provider<Upload, [string?]>>(); //! 91011 may leave it out
    inject<Provider<Upload, [string, number, Date]>>(); //! 91011 takes only name, size from its caller
    inject<Provider<Promise<Upload>>>(); //! 91011 Ask for Provider<Promise<Upload>, [name: string, size?: number]>.
    inject<Provider<Store, [string]>>(); //! 91011 has no Given parameter`,

  "checks maps and lists of providers": `${LOAD}
    interface Tax {} interface Format {} interface Step {}
    @injectable({ qualifier: "de" }) class De implements Tax {}
    @injectable({ qualifier: "de" }) class At implements Tax {}
    @injectable({ qualifier: "csv" }) class Csv implements Format { constructor(name: Given<string>) {} }
    @injectable({ qualifier: "raw" }) class Raw implements Format {}
    @injectable({ scoped: true }) class First implements Step {}
    inject<Keyed<Tax>>(); //! 91002 Several injectables provide Tax under qualifier "de".
    inject<Keyed<Provider<Format, [string]>>>();
    export const formats = () => inject<Keyed<Format>>(); //! 91011 Ask for Keyed<Provider<Format, [name: string]>>.
    export const steps = () => inject<Keyed<Step>>(); //! 91001 First (main.ts:7) has no qualifier.
    @injectable({ singleton: true }) class Flow { constructor(steps: Provider<Step>[]) {} }`,

  "keeps a fallback in a map unless its own qualifier is taken": `${LOAD}
    interface Tax {}
    @injectable({ qualifier: "de", fallback: true, scoped: true }) class De implements Tax {}
    @injectable({ qualifier: "fr", fallback: true }) class Old implements Tax {}
    @injectable({ qualifier: "fr" }) class Fr implements Tax {}
    @injectable({ singleton: true }) class Till { constructor(taxes: Keyed<Tax>) {} } //! 91004 would keep scoped De.`,

  "leaves a composite out of its own list of providers": `${LOAD}
    interface Step {} interface Format {}
    @injectable class Alone implements Step { constructor(steps: Provider<Step>[]) {} } //! 91003 Alone needs itself.
    @injectable({ qualifier: "all" }) class Nested implements Format { constructor(formats: Keyed<Provider<Format>>) {} }`,

  "counts the requests of an init as its injectable's": `${LOAD}
    @injectable({ scoped: true }) class Session {}
    @injectable({ singleton: true, init: () => inject<Session>() }) class Cache {} //! 91004 Singleton Cache would keep scoped Session.
    @injectable({ singleton: true, init: (rates: Rates) => rates.load() })
    class Rates { load() { inject<Session>(); } //! 91004 Singleton Rates would keep scoped Session.
      later() { inject<Session>(); } }
    @injectable({ init: () => inject<Child>() }) class Parent {}
    @injectable class Child { constructor(parent: Parent) {} } //! 91003 Parent needs Child
    @injectable({ singleton: true, init: () => void setTimeout(() => inject<Timer>()) }) class Timer {}`,

  "checks members, parts of a type and intersections": `${LOAD}
    interface Db { query(): void; close(): void } interface Log { say(): void } interface Reads {} interface Writes {}
    interface Deps { db: Db; log: Log }
    @injectable class Pg implements Db, Reads { query() {} close() {} }
    @injectable class Disk implements Writes {}
    @injectable class Fine { constructor({ db }: { db: Db; log?: Log }, a: Pick<Db, "query">, b: Readonly<Db>, c: Db & Reads) {} }
    @injectable class Members { constructor({ db, log }: Deps) {} } //! 91001 It is wired as member log of Deps, which nothing provides as a whole.
    @injectable class Part { constructor(log: Omit<Log, "other">) {} } //! 91001 Nothing provides Log.
    @injectable class Both { constructor(file: Reads & Writes) {} } //! 91001 provides Writes, but not all of`,

  "says how to mend a request or a wrapper that is nearly right": `${LOAD} ${ENTITIES}
    interface Users {} interface Clock {}
    @injectable class UserRepo implements Repo<User> {}
    export const one = () => inject<Repo<any>>(); //! 91001 ask for Repo<any>[].
    @injectable class Sql implements Users {} @injectable class Cached implements Users { constructor(inner: Users) {} }
    export const users = () => inject<Users>(); //! 91002 Cached takes this type too. To put it around the others, give it \`wraps: true\`.
    @injectable({ wraps: true, qualifier: "eu" }) class Eu implements Users { constructor(inner: Users) {} } //! 91214 has the qualifier of what it wraps
    @injectable({ wraps: true }) class Open<T> implements Users { constructor(inner: Users, key: TypeKey<T>) {} } //! 91214 does not say what T is
    @injectable class Index<T extends User> { constructor(codec: Codec<T["u"]>) {} } //! 91102 make it a type parameter of its own
    class Upload { constructor(name: Given<string>) {} } construct(Upload); //! 91215 Provider<Upload, [...]>
    injectableFactory(async (): Promise<Clock> => ({}));
    inject<Provider<Clock>>(); //! 91005 Ask for Provider<Promise<Clock>>
    inject<Provider<Promise<Clock>>>();`,

  "warns of a generic class with a request of its own that is built with new": `${LOAD}
    interface Log<T> {}
    injectableFactory(<T,>(key: TypeKey<T>): Log<T> => ({}));
    @injectable class Box<T> { log = inject<Log<T>>(); } //? 91102 builds Crate with \`new\`
    class Crate extends Box<Date> {}
    export const crate = () => new Crate();
    @injectable class Bag<T> { log = inject<Log<T>>(); } //? 91102 builds Bag with \`new\`
    @injectable class Sack extends Bag<Date> { other = new Bag<RegExp>(); }
    class Tin<T> { log = inject<Log<T>>(); }
    @injectable class Can extends Tin<Date> {}
    injectableFactory(() => new Tin<RegExp>());
    inject<Can>(); inject<Tin<RegExp>>();`,

  "takes an async init and an async resource for async": `${LOAD}
    interface Tx {}
    @injectable({ init: async () => {} }) class Pool {}
    injectableResource(async function* (): AsyncGenerator<Tx> { yield {}; });
    inject<Pool>(); //! 91005 has an async \`init\`.
    inject<Tx>(); //! 91005 is an async resource.
    injectAsync<Pool>(); injectAsync<Tx>();`,

  "counts on startContainer for the closed types that parameters lead to": `${LOAD}
    interface Pool<T> {}
    injectableFactory(async <T,>(key: TypeKey<T>): Promise<Pool<T>> => ({}), { singleton: true });
    @injectable class Report { constructor(pool: Pool<Date>) {} }
    export async function main() {
      await startContainer();
      inject<Report>(); inject<Pool<Date>>();
      inject<Pool<RegExp>>(); //! 91005 startContainer() closes a generic only for the parameters of injectables.
    }`,

  "accepts a container for each call that has its own singletons": `${LOAD}
    interface Input {}
    @injectable({ singleton: true }) class Counter { constructor(input: Input, source: Named<string>) {} }
    export const run = (source: string) =>
      createContainer({ ownSingletons: true }).run(() => {
        injectableValue<Input>({});
        injectableValue(source, { qualifier: "source" });
        return inject<Counter>();
      });`,
};
