import { expect } from "chai";
import { createProject } from "../support/project.mjs";

// An unused @ts-expect-error is itself an error, so no error at all means that each marked call is refused.
const source = `
import { autowired, construct, inject, injectable, injectableFactory, injectableValue, injectAsync, injectMultiple, invoke, typeKey, injectableAlias, injectablePreset, injectableResource, typeName } from "typewire";
import type { Autowired, Given, InjectableOptions, Keyed, Named, Provider } from "typewire";
import { override } from "typewire/testing";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const is = <Expected>() => <Actual>(_value: Actual, ..._same: Same<Actual, Expected> extends true ? [] : [never]) => {};

interface Db { query(year: number): string }
class Sqlite implements Db { query() { return ""; } close() {} }
declare const flag: boolean;

is<Db>()(inject<Db>());
is<Db>()(inject<Db>("name", { lazy: true }));
is<Db | undefined>()(inject<Db>({ optional: true }));
is<Db | undefined>()(inject<Db>({ optional: flag }));
is<Sqlite>()(inject(Sqlite));
is<Db>()(inject(typeKey<Db>()));
is<Db[]>()(injectMultiple<Db>({ optional: true }));
is<Promise<Db>>()(injectAsync<Db>());
is<Db>()(inject<Provider<Db>>()());
is<Sqlite>()(construct(Sqlite));
is<string>()(invoke((db: Db) => db.query(1)));
is<typeof Sqlite>()(injectable(Sqlite, { dispose: (db) => db.close() }));

const report = autowired((year: number, db: Autowired<Db>, region: Named<string>) => db.query(year) + region.trim());
is<string>()(report(2016));
report(2016, new Sqlite());
report(2016, undefined, "eu");
const defaulted = autowired((year: number, db: Autowired<Db> = inject()) => db.query(year));
defaulted(2016);

is<Db>()(inject<Provider<Db, [year: number]>>()(2016));
is<Db | undefined>()(inject<Keyed<Db>>().get("main"));
is<string>()(typeName(typeKey<Db>()));
class Upload { constructor(readonly name: Given<string>, readonly size?: Given<number | undefined>) {} }
new Upload("notes.txt", undefined).name.trim();
@injectable({ init: (db) => db.close(), dispose: (db) => db.close() }) class Decorated {}
injectableFactory(() => new Sqlite(), { init: (db) => is<Sqlite>()(db), dispose: false });
injectableResource(function* (db: Sqlite) { yield db; }, { init: (db) => is<Sqlite>()(db) });
injectableResource(async function* () { yield new Sqlite(); return 1; }, { init: (db) => is<Sqlite>()(db) });
injectableResource(function* () { yield new Sqlite(); });
injectableResource(async function* () { yield new Sqlite(); });
injectableAlias<Db, Sqlite>({ primary: true });
declare const shared: InjectableOptions<never>;
const service = injectablePreset({ singleton: true, qualifier: "main", order: 2, init: (db) => db.close() });
is<[true, "main", 2]>()([service.options.singleton, service.options.qualifier, service.options.order] as [typeof service.options.singleton, typeof service.options.qualifier, typeof service.options.order]);
const presets: (typeof injectable)[] = [service, injectablePreset(shared)];
@service @injectable(shared) class Preset {}
is<typeof Sqlite>()(service(Sqlite, { scoped: true }));

// @ts-expect-error the argument is missing
inject<Provider<Db, [year: number]>>()();
// @ts-expect-error the map is read-only
inject<Keyed<Db>>().set("main", new Sqlite());
// @ts-expect-error the target is not of the alias's type
injectableAlias<Db, Date>();
// @ts-expect-error a resource is a generator
injectableResource(() => new Sqlite());
// @ts-expect-error it yields another type
injectableResource<Db>(function* () { yield new Date(); });
// @ts-expect-error the result may be undefined
inject<Db>({ optional: true }).query(1);
// @ts-expect-error no such option
inject<Db>({ lasy: true });
// @ts-expect-error a qualifier is a string
inject<Db>(1);
// @ts-expect-error the key is of another type
inject<Db>(typeKey<Date>());
// @ts-expect-error the class is of another type
inject<Db>(Date);
// @ts-expect-error the value is of another type
injectableValue<Db>({});
// @ts-expect-error the factory gives another type
injectableFactory<Db>(() => new Date());
// @ts-expect-error the disposer takes another type
injectableFactory(() => new Sqlite(), { dispose: (date: Date) => date });
// @ts-expect-error no such option
injectable(Sqlite, { singelton: true });
// @ts-expect-error the plain parameter is still required
report();
// @ts-expect-error an argument that is passed must have the parameter's type
report(2016, new Date());
// @ts-expect-error not the options of a request
type Wrong = Autowired<Db, { lazy: "yes" }>;
// @ts-expect-error an abstract class cannot be built
construct(null! as abstract new () => Db);
// @ts-expect-error the fake is of another type
override<Db>({ query: 1 });
`;

describe("the public types under stock tsc", () => {
  it("accept and refuse the right calls", () => {
    const project = createProject({ "src/main.ts": source }, { compilerOptions: { noEmit: true } });
    expect(project.compile({ stock: true })).to.deep.equal([]);
  });

  it("need neither the types of Node nor a recent lib, and check with skipLibCheck off", () => {
    const compilerOptions = { noEmit: true, types: [], lib: ["es2018"], skipLibCheck: false };
    expect(createProject({ "src/main.ts": source }, { compilerOptions }).compile({ stock: true })).to.deep.equal([]);
  });
});
