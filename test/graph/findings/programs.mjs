// Programs with each finding, beside what looks like it and is correct. ../checked.mjs explains the marks.
const LOAD = `loadInjectionContainer(".");`;

export const findings = {
  "a request that only a test meets": {
    types: `export interface Mailer {} export interface Clock {} export interface Db {}`,
    main: `import type { Clock, Db, Mailer } from "./types"; ${LOAD}
      inject<Mailer>(); //! 91001 Only a test supplies it (main.test.ts:2).
      export const now = () => inject<Clock>(); //? 91001 Frozen (main.test.ts:3) provides it, but only in tests.
      inject<Db | undefined>();`,
    "main.test": `import { override } from "typewire/testing"; import type { Clock, Db, Mailer } from "./types";
      override<Mailer>({}); override<Db>({});
      @injectable class Frozen implements Clock {}`,
  },

  "an error only for what a run of the entry is certain to ask for": {
    types: `export interface A {} export interface B {} export interface C {} export interface D {}`,
    main: `import type { A, B, C, D } from "./types"; ${LOAD}
      @injectable class Service { constructor(a: A) {} } //! 91001 Service needs A
      function main() { inject<Service>(); inject<B>(); } //! 91001 main needs B
      main();
      if (process.argv[2]) inject<C>(); //? 91001 Nothing provides C.
      setTimeout(() => inject<D>()); //? 91001 Nothing provides D.`,
    "main.test": `import { override } from "typewire/testing"; import type { A, B, C, D } from "./types";
      override<A>({}); override<B>({}); override<C>({}); override<D>({});`,
  },

  "the needs of an injectable under `when`, a condition or a function": `${LOAD}
    interface Smtp {} interface Mailer {} interface Pool {}
    @injectable({ when: () => process.argv.length > 2 }) class Real implements Mailer { constructor(smtp: Smtp) {} } //? 91001 Real needs Smtp
    @injectable({ fallback: true }) class Fake implements Mailer {}
    if (process.argv[2]) injectableFactory((smtp: Smtp): Date => new Date()); //? 91001 Nothing provides Smtp.
    export function add() { @injectable class Late { smtp = inject<Smtp>() } } //? 91001 Late needs Smtp
    if (process.argv[2]) { injectableValue<Pool>({}); @injectable class Pooled { constructor(pool: Pool) {} } }
    inject<Mailer>();`,

  "each member of an enum or a union that is a qualifier": `${LOAD}
    enum Kind { Fast = "fast", Slow = "slow" }
    interface Codec {}
    @injectable({ qualifier: Kind.Fast }) class Fast implements Codec {}
    @injectable({ qualifier: "zip" }) class Zip implements Codec {}
    export const byEnum = (kind: Kind) => inject<Codec>(kind); //? 91001 The type of the qualifier allows "slow".
    export const byOption = (qualifier: "zip" | "rar" | "tar") => injectAsync<Codec>({ qualifier }); //? 91001 "rar" //? 91001 "tar"
    export const bounded = <K extends Kind>(kind: K) => inject<Codec>(kind); //? 91001 "slow"
    export const spelt = (end: "ip" | "st") => inject<Codec>(\`z\${end}\`); //? 91001 "zst"
    export const keyed = (key: TypeKey<Codec>, qualifier: Kind) => inject(key, { qualifier });
    export const all = (kind: "fast" | "zip") => inject<Codec>(kind);
    export const narrowed = (kind: Kind) => (kind === Kind.Slow ? undefined : inject<Codec>(kind));
    export const optional = (kind: Kind) => inject<Codec | undefined>(kind);
    export const caught = (kind: Kind) => { try { return inject<Codec>(kind); } catch { return undefined; } };
    export const any = (kind: string) => inject<Codec>(kind);
    export const moved = (kind: Kind, namespace: string) => inject<Codec>(kind, { namespace });`,

  "something scoped that an async function or a method asks for with no scope": `${LOAD}
    @injectable({ scoped: true }) class User {}
    async function main() { await null; inject<User>(); }
    main().catch(() => {}); //? 91007 User is scoped
    async function job() { await null; inject<User>(); }
    async function work() { await withScope(() => job()); if (process.argv[2]) await job(); }
    void work();
    class Task { run() { inject<User>(); } start() { withScope(this.run); } }
    new Task().start();
    @injectable({ singleton: true }) class Cache { constructor() { this.fill(); } fill() { inject<User>(); } } //? 91004 Singleton Cache would keep`,

  "something async that a module asks for before any `await`": {
    db: `export interface Db {} injectableFactory(async (): Promise<Db> => ({}), { singleton: true });`,
    routes: `import type { Db } from "./db";
      export const db = inject<Db>(); //? 91005 routes.ts asks for it before anything can have awaited it.
      export const later = () => inject<Db>();`,
    admin: `import type { Db } from "./db"; export const db = inject<Db>();`,
    main: `import "./routes"; ${LOAD} void startContainer().then(() => import("./admin.js"));`,
  },

  "a script that asks and reaches no load": {
    main: `${LOAD}`,
    db: `export interface Db {} @injectable export class Pg implements Db {}`,
    users: `import type { Db } from "./db";
      @injectable export class Users { constructor(db: Db) {} } //? 91006 but indirect.ts neither loads nor imports`,
    seed: `import type { Db } from "./db";
      async function main() { inject<Db>(); } //? 91006 but seed.ts neither loads nor imports that file.
      main();`,
    indirect: `import { Users } from "./users"; inject(Users);`,
    imports: `import "./db"; import type { Db } from "./db"; inject<Db>();`,
    route: `import type { Db } from "./db"; const db = inject<Db>(); export const GET = () => db;`,
  },

  "a singleton of the root that needs a child container's value": `${LOAD}
    interface Input {}
    @injectable class Reader { constructor(input: Input) {} }
    @injectable({ singleton: true }) class Counter { constructor(reader: Reader) {} } //? 91001 createContainer({ ownSingletons: true })
    export const run = () => createContainer().run(() => { injectableValue<Input>({}); return inject<Reader>(); });`,

  "a top-level request for something scoped": `${LOAD}
    interface User {}
    @injectable({ scoped: true }) class Session {}
    @injectable class Cart { constructor(session: Session) {} }
    inject<Cart>(); //! 91007 Session is scoped, and no scope is open while main.ts is evaluated.
    const current = () => inject<Session>();
    current(); //! 91007 current needs Session
    if (process.argv[2]) inject<User>(); //? 91007 User is scoped
    withScope(() => { scopedValue<User>({}); inject<Cart>(); });
    const inScope = () => inject<Session>();
    withScope(inScope);
    inject<Provider<Session>>();
    inject<User | undefined>();
    try { inject<Session>(); } catch {}
    const scoped = (...args: any[]): any => {};
    class Job { @scoped static run() { return inject<Session>(); } }
    Job.run();
    function* steps() { yield inject<Session>(); }
    const pending = steps();
    withScope(() => [...pending]);
    const request = <R,>(body: () => R) => withScope(body);
    request(() => inject<Session>());`,

  "a singleton that asks for something scoped after a guard clause": `${LOAD}
    interface A {} interface B {} interface C {} interface D {}
    @injectable({ scoped: true }) class Req {}
    injectableFactory((): A => { if (!process.argv[2]) throw new Error(); return inject<Req>(); }, { singleton: true }); //! 91004 Singleton A would keep scoped Req.
    injectableFactory((): B => { if (!process.argv[2]) return {}; return inject<Req>(); }, { singleton: true }); //? 91004 Singleton B
    injectableFactory((): C => { try { return inject<Req>(); } catch { return {}; } }, { singleton: true });
    injectableFactory((): D => { if (!process.argv[2]) throw new Error(); return inject<Req>(); });
    @injectable({ singleton: true }) class Holder { constructor(d: D) {} } //? 91004 D needs Req
    inject<A>();`,

  "a singleton that builds an autowired class, or calls a function that asks": `${LOAD}
    @injectable({ scoped: true }) class Req {}
    @autowired class Audit { constructor(label: string, req?: Autowired<Req | undefined>) {} } //? 91004 Audit makes that request while Leaves is built.
    class Trail { req = inject<Req>() } //? 91004 Singleton Builds would keep scoped Req.
    function tenant() { return inject<Req>(); } //? 91004 Singleton Calls
    @injectable({ singleton: true }) class Leaves { audit = new Audit("a") }
    @injectable({ singleton: true }) class Passes { audit = new Audit("a", new Req()) }
    @injectable({ singleton: true }) class Builds { constructor() { new Trail(); } }
    @injectable({ singleton: true }) class Calls { name = tenant() }
    @injectable({ singleton: true }) class Later { make = () => new Trail(); run() { return tenant(); } }
    @injectable({ singleton: true }) class Opens { value = withScope(() => new Trail()) }
    @injectable({ scoped: true }) class Fits { trail = new Trail() }`,

  "a `when` that asks for something scoped": `${LOAD}
    @injectable({ scoped: true }) class User { admin = true }
    @injectable class Flags { on = true }
    @injectable({ when: () => inject<User>().admin }) class Inline {} //? 91008 The \`when\` of Inline (main.ts:4) asks for scoped User
    function isAdmin() { return inject<User>().admin; } //? 91008 of Named
    injectable(class Named {}, { when: isAdmin });
    function user() { return inject<User>(); } //? 91008 of Deep
    @injectable({ when() { return user().admin; } }) class Deep {}
    @injectable({ when: () => inject<Flags>().on }) class Sound {}
    const service = injectablePreset({ singleton: true });
    @service({ when: () => inject<User>().admin }) class Preset {} //? 91008 of Preset`,

  "a value or a factory that may be absent": `${LOAD}
    interface Db {} interface Cache {} interface Queue {}
    injectableValue(process.env.KEY, { qualifier: "apiKey" });
    injectableValue(process.env.HOST ?? "localhost", { qualifier: "host" });
    const port = process.env.PORT;
    if (port) injectableValue(port, { qualifier: "port" });
    injectableFactory((): Db | null => null);
    injectableFactory(async (): Promise<Cache | undefined> => undefined);
    injectableValue<Queue | undefined>(undefined);
    @injectable class Client { constructor(apiKey: Named<string>, host: Named<string>, port: Named<string>) {} } //? 91009 string with qualifier "apiKey" is required here, but what provides it may be undefined.
    export const db = () => inject<Db>(); //? 91009 or ask for Db | null.
    export const cache = () => injectAsync<Cache>(); //? 91009 may be undefined
    export const queue = () => inject<Provider<Queue>>(); //? 91009 Queue is required here
    export const fine = () => [inject<Db | null>(), inject<Queue | undefined>(), injectMultiple<Queue>(), inject<unknown>("apiKey")];
    injectableValue(process.env.TOKEN, { qualifier: "token", when: () => "TOKEN" in process.env });
    export const token = () => inject<string>("token");
    @injectable class Defaults { constructor(queue: Queue = {}, other?: Queue) {} }`,

  "a marked field with no initialiser": `${LOAD}
    @injectable class Clock {}
    type WiredClock = Autowired<Clock>;
    @injectable class Alarm {
      clock!: Autowired<Clock>; //? 91309 Field clock is marked for autowiring, but only parameters are wired
      #aliased?: WiredClock; //? 91309 Give it the initialiser \`= inject()\`
      host: Named<string> | undefined; //? 91309 Field host
      asks: Autowired<Clock> = inject();
      given: Autowired<Clock>;
      plain!: Clock;
      declare stated: Autowired<Clock>; //? 91309 Field stated
      constructor(given: Autowired<Clock>, readonly held: Autowired<Clock>) { this.given = given; }
    }
    export const local = () => class { inner!: Autowired<Clock> }; //? 91309 Field inner`,

  "an unknown key in options that are not written in place": `${LOAD}
    const shared = { singelton: true, group: "g" };
    const sound = { singleton: true };
    @injectable(shared) class A {} //? 91213 injectable has no option "singelton", so it is ignored.
    @injectable({ ...shared, primary: true }) class B {} //? 91213 Write "singleton".
    injectableFactory((): Date => new Date(), shared); //? 91213 injectableFactory has no option
    @injectable(sound) class C {}
    const asking = { lazy: true, colour: "red" };
    inject<C>(asking); //? 91213 Leave it out. The options are qualifier, namespace
    inject(C, asking); //? 91213 "colour"
    const joined = { inherit: true, inherits: false };
    createContainer(joined); //? 91213 Write "inherit".
    const service = injectablePreset({ primary: true });
    @service(shared) class D {} //? 91213 service has no option
    @injectable({ singelton: true, order: 1 } as { order: number }) class E {} //? 91213 "singelton"
    injectableValue(shared, { qualifier: "shared" });
    inject(typeKey<C>());`,

  "two aliases of one array of primitives": `${LOAD}
    type Admins = string[]; type Blocked = string[]; type Banned = Blocked;
    const blocked: Blocked = [];
    injectableValue(blocked);
    @injectable class Gate { constructor(admins: Admins) {} } //? 91010 This request for Admins gets
    @injectable class Fine { constructor(a: Blocked, b: Banned, c: string[]) {} }
    export const admins = () => inject<Admins>(); //? 91010 which is declared as Blocked`,

  "a default that an unrelated injectable replaces": `import { EventEmitter } from "node:events"; ${LOAD}
    injectableValue([80, 443], { qualifier: "ports" });
    @injectable({ singleton: true }) class Socket extends EventEmitter {}
    @injectable class Seen extends Set<Date> { constructor() { super(); } }
    @injectable class Retry { constructor(delays = [1, 2]) {} } //? 91010 replaces the default of parameter delays of Retry, though that does not ask for qualifier "ports".
    @injectable class Upload { constructor(progress = new EventEmitter()) {} } //? 91010 only because it extends EventEmitter.
    @injectable class Crawl { constructor(seen = new Set<Date>()) {} } //? 91010 Seen (main.ts:4) replaces
    class Base {} @injectable class Own extends Base {}
    injectableValue(new Map<string, Date>());
    @injectable class Meant { constructor(bus: EventEmitter, ports: Named<number[]>, base = new Base(), map = new Map<string, Date>()) {} }`,
};

/** A resolver counts for its whole project, so these have one of their own. */
export const besideResolver = {
  "a member of a union that nothing else meets": `${LOAD}
    interface Codec {}
    addResolver(() => undefined);
    @injectable({ qualifier: "zip" }) class Zip implements Codec {}
    export const pick = (kind: "zip" | "rar") => inject<Codec>(kind); //? 91001 If a resolver`,

  "a request above the call that declares": `${LOAD}
    interface Late {}
    function declare() { injectableValue<Late>({}); }
    inject<Late>(); //? 91012 Move the call
    declare();`,

  "a script that asks and reaches no load, unless a computed path may lead to it": {
    main: `${LOAD} void import(\`./commands/\${process.argv[2]}.js\`);`,
    "commands/list": `import type { Db } from "../db"; inject<Db>();`,
    db: `@injectable export class Db {}`,
    seed: `import type { Db } from "./db";
      inject<Db>(); //? 91006 but seed.ts neither loads nor imports that file.`,
  },
};
