// Programs that must not compile, with each error marked as test/support/marked-errors.mjs reads it.
const header = `import { autowired, construct, inject, injectable, injectableAlias, injectableFactory, injectablePreset, injectableResource, injectableValue, injectMultiple, invoke, listInjectables, loadInjectionContainer, scopedValue, typeKey, type Autowired, type Given, type InjectablePreset, type Keyed, type Named, type Provider, type TypeKey } from "typewire";
interface Db { query(): void } interface Cache { get(): void }`;

export const programs = {
  "a request with no type": `
    inject(); //! 91101 The type is unknown, and there is no qualifier.
    inject<any>(); //! 91101 inject<Db>()
    inject<never>(); //! 91101 The type is never
    injectMultiple(); //! 91101
    typeKey(); //! 91101
    injectableValue(JSON.parse("1")); //! 91101 The type is any
    injectableFactory(JSON.parse("1")); //! 91101 its parameters are not known
    @injectable class A { constructor(db: any) {} } //! 91101 It is needed by parameter db of A.
    inject<any>("fine"); inject("fine"); listInjectables();`,
  "a type parameter": `
    function get<T>() { return inject<T>(); } //! 91102 typeKey<T>()
    function all<T>() { return inject<Map<string, T[]>>(); } //! 91102 T depends on a type parameter
    function key<T extends Db>() { return typeKey<T>(); } //! 91102
    function give<T>(value: T) { injectableValue(value, { qualifier: "q" }); } //! 91102
    class Holder { get() { return inject<this>(); } } //! 91102`,
  "an anonymous type": `
    inject<{ port: number }>(); //! 91103 The type { port: number; } has no name
    inject<() => void>(); //! 91103 Give it a name
    inject<Map<string, { a: 1 }>>(); //! 91103 { a: 1; }
    injectableFactory(() => ({ a: 1 })); //! 91103
    injectable(class {}); //! 91103
    scopedValue({ a: 1 }); //! 91103
    injectableValue({ a: 1 }, { qualifier: "fine" });`,
  "a bare primitive": `
    type Port = number;
    inject<string>(); //! 91104 string is a primitive type, and there is no qualifier.
    inject<Port>(); //! 91104 Named<number>
    inject<"a" | "b">(); //! 91104
    inject<boolean | undefined>(); //! 91104 boolean is
    inject<Provider<number>>(); //! 91104
    injectableValue(1); //! 91104
    @injectable class A {
      constructor(db: Db,
        port: Port) {} //! 91104 parameter port of A
    }`,
  "a union of object types": `
    inject<Db | Cache>(); //! 91105 name the union
    inject<Db | Cache | undefined>(); //! 91105
    inject<(Db | Cache)[]>(); //! 91105
    inject<Db | string>("qualified"); //! 91105
    injectableFactory((): Db | Cache => inject<Db>()); //! 91105`,
  "a lazy primitive": `
    type Id = string & { brand: 1 };
    enum Level { A, B }
    inject<number>("port", { lazy: true }); //! 91106 Provider
    inject<Id>({ lazy: true }); //! 91106
    autowired((level: Autowired<Level, { lazy: true }>) => level); //! 91106`,
  "a class that only the run knows": `
    class A {} class B extends A {}
    function make(type: typeof A) { return inject(type); }
    for (const type of [A, B]) injectable(type); //! 91107 Name the class itself
    const chosen: typeof A = B; construct(chosen);
    inject(Math.random() ? A : B);
    const same = A; inject(same);`,
  "spread arguments": `
    const args = ["name"] as const;
    inject<Db>(...args); //! 91108 with no spread`,
  "options of a mark that are no literals": `
    autowired((db: Autowired<Db, { qualifier: string }>) => db); //! 91109 The option qualifier of Autowired is not a literal type.
    autowired((db: Autowired<Db, { lazy: true; lasy: true }>) => db); //! 91109 Autowired has no option lasy.
    autowired((db: Autowired<Db, { excludeGroups: string[] }>) => db); //! 91109`,
  "a class that cannot be registered": `
    class Repo<T> { find(): T | undefined { return undefined; } }
    construct(Repo); //! 91201 Repo is generic
    @injectable
    abstract class Base {} //! 91202 Base is abstract
    injectable(Base); //! 91202
    @injectable({ singleton: true, scoped: true }) //! 91203 Choose one lifetime.
    class Both {}
    @injectable class Rest { constructor(...dbs: Db[]) {} } //! 91204 Take an array
    invoke((...dbs: Db[]) => dbs); //! 91204
    const service = injectable({ singleton: true }); //! 91205 Write @injectable({ ... }) on each class.
    injectable(JSON.parse("1")); //! 91205 This is not a class.`,
  "a generic injectable that cannot be closed": `
    interface Box<T> { value?: T }
    injectableFactory(<T>(): T => JSON.parse("1")); //! 91201 would provide every type
    injectableFactory(<T, U>(other: Box<U>): Box<T> => ({})); //! 91201 Box needs its type parameter U
    @injectable class Later<T> { get() { return inject<Box<T>>(); } } //! 91102 Take a TypeKey<T> parameter
    @injectable class Indexed<T extends { id: Db }> { constructor(id: Box<T["id"]>) {} } //! 91102 parameter id of Indexed
    @injectable class Fine<T> { box = inject<Box<T>>(); constructor(key: TypeKey<T[]>) {} }`,
  "a wrapper that is none": `
    @injectable({ wraps: true })
    class Idle implements Db { query() {} constructor(cache: Cache) {} } //! 91214 takes none of the types that it provides
    @injectable({ wraps: true })
    class Late implements Db { query() {} constructor(inner: Provider<Db>) {} } //! 91214 It provides Late, Db.
    @injectable({ wraps: true })
    class Both implements Db, Cache { query() {} get() {} constructor(db: Db, cache: Cache) {} } //! 91214 not clear which one
    injectableFactory((inner: Db): Db => inner, { wraps: true, singleton: true }); //! 91214 Remove \`singleton\`.
    injectableFactory((inner: Db): Db => inner, { wraps: Math.random() > 0.5 }); //! 91214 add \`when\`
    const loose = { wraps: true };
    injectableFactory((inner: Db): Db => inner, loose); //! 91214 as const
    const typed: import("typewire").InjectableOptions<Db> = { wraps: true };
    injectableFactory((inner: Db): Db => inner, typed); //! 91214 with no type
    injectableValue<Db>({ query() {} }, { wraps: true }); //! 91214 A ready value`,
  "Given where no caller can give it": `
    @injectable({ singleton: true }) class One {
      constructor(db: Db, name: Given<string>, size?: Given<number>) {} //! 91215 One is a singleton, so no caller can give its parameter name.
    }
    injectableFactory((name: Given<string>): Cache => ({ get() {} }), { scoped: true }); //! 91215 ask for Provider<Cache, [name: string]>
    injectableFactory((inner: Db, name: Given<string>): Db => inner, { wraps: true }); //! 91215 Move the parameter
    class Loose { constructor(name: Given<string>) {} }
    construct(Loose); //! 91215 construct() has no argument for the parameter name of Loose.
    inject<Given<Db>>(); //! 91215 Write the plain type`,
  "a shape of request with a part that is no key": `
    inject<Keyed<any>>(); //! 91101 Keyed<Tax>
    inject<Keyed<{ a: 1 }>>(); //! 91103
    invoke(({ db, port }: { db: Db; port: number }) => port); //! 91104 It is the type of the member port.
    inject<Provider<string, [Db]>>(); //! 91104
    inject<Keyed<number>>(); inject<Provider<Db, [{ a: 1 }]>[]>();`,
  "mistakes in resources, aliases and presets": `
    class Pg implements Db { query() {} }
    injectableResource(function* () {}); //! 91216 yields no instance
    injectableResource(function* () {
      try { yield new Pg(); } finally { console.log("done"); }
      yield new Pg(); //! 91216 yields again
    });
    injectableResource(function* () { if (Math.random()) yield new Pg(); else yield new Pg(); });
    injectableResource(() => ({ next: () => ({ value: new Pg() }), throw() {} })); //! 91216 Write a function*
    injectableAlias(); //! 91217 needs two type arguments
    injectableAlias<Db, Db>(); //! 91217 files Db under itself
    injectableAlias<string, "a">({ qualifier: "q" }); //! 91104
    injectableValue<Db>(new Pg(), { init: () => {} }); //! 91213 has no \`init\`
    const misspelt = injectablePreset({ primary: true, singelton: true }); //! 91218 has no option singelton
    const hidden: typeof injectable = injectablePreset({ singleton: true }); //! 91218 hides the preset's options
    injectablePreset({ singleton: true })(Pg); //! 91218 must have a name
    const typed: InjectablePreset<{ singleton: true }> = injectablePreset({ singleton: true });
    @typed class Kept { constructor(name: Given<string>) {} } //! 91215 Kept is a singleton`,
  "a search path that the compiler cannot follow": `
    loadInjectionContainer(process.cwd()); //! 91206 not a string literal
    loadInjectionContainer("./nowhere"); //! 91207 No source file of the project is under src/nowhere.`,
  "mistakes in autowiring": `
    autowired((year: number) => year); //! 91301 none of its parameters is marked
    /** @autowired */ function plain(db: Db) {} //! 91301 plain is autowired
    @autowired class NoConstructor {} //! 91301
    autowired((...dbs: Autowired<Db>[]) => dbs); //! 91302
    declare const mine: Db;
    autowired((db: Autowired<Db> = mine) => db); //! 91303 = inject()
    autowired((db: Autowired<Db>, year: number) => year); //! 91304 Parameter year comes after the autowired parameter db.
    @autowired function decorated(db: Autowired<Db>) {} //! 91305 /** @autowired */ function //! 1206
    declare function elsewhere(db: Autowired<Db>): void;
    autowired(elsewhere); //! 91307 no function body is written here
    autowired(({ query }: Named<Db>) => query); //! 91308 Autowired<T, { qualifier:`,
  "type errors, which are left to the compiler": `
    inject<Missing>(); //! 2304
    @injectable class A { constructor(db: Missing) {} } //! 2304
    @injectable class B extends Missing {} //! 2304
    injectableFactory(missing); //! 2304
    injectable(missing); //! 2304
    autowired((db: Autowired<Missing>) => db); //! 2304
    injectableFactory(); //! 2554
    construct(); //! 2554
    const wrong: number = "text"; //! 2322`,
};

export const errorFiles = Object.fromEntries(
  Object.values(programs).map((text, at) => [`src/p${at}.ts`, header + text]),
);
