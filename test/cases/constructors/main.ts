import { inject, injectable, injectableValue, type Autowired, type Named, type Provider } from "typewire";

interface Db {
  name: string;
}
interface Absent {
  name: string;
}
interface Plugin {
  name: string;
}
injectableValue<Db>({ name: "db" });
injectableValue<Db>({ name: "replica" }, { namespace: "read" });
injectableValue<Plugin>({ name: "a" });
injectableValue<Plugin>({ name: "b" }, { group: "beta" });
injectableValue(8080, { qualifier: "port" });

@injectable
class Optional {
  constructor(
    readonly either: Absent | undefined,
    readonly found?: Db,
    readonly missing?: Absent,
    readonly noKey?: number,
    readonly provider?: Provider<Absent>,
  ) {}
}
console.log(JSON.stringify(inject(Optional)));

@injectable
class Defaults {
  constructor(
    readonly kept: Absent = { name: "default" },
    readonly replaced: Db = { name: "default" },
    readonly retries = 3,
    readonly shape = { deep: true },
    readonly list: Absent[] = [{ name: "default" }],
    readonly own: Db = inject({ namespace: "read" }),
  ) {}
}
console.log(JSON.stringify(inject(Defaults)));

@injectable
class Marked {
  constructor(
    readonly replica: Autowired<Db, { namespace: "read" }>,
    readonly db: Db,
    readonly port: Named<number>,
    readonly all: readonly Plugin[],
    readonly stable: Autowired<Plugin[], { excludeGroups: ["beta"] }>,
    readonly anything: Autowired<any, { qualifier: "port" }>,
    readonly orNull: Db | null,
  ) {}
}
console.log(JSON.stringify(inject(Marked)));

class Base<T> {
  constructor(readonly value: T) {}
}
@injectable
class Inherits extends Base<Db> {}

function tagged<B extends new (...args: any[]) => object>(base: B) {
  return class extends base {
    tag = "mixed";
  };
}
@injectable
class Mixed extends tagged(Inherits) {}

@injectable
class Forwards extends Base<Db> {
  constructor(...args: [value: Db]) {
    super(...args);
  }
}

@injectable
class Overloaded {
  readonly got: string;
  constructor();
  constructor(db: Db);
  constructor(db?: Db) {
    this.got = db?.name ?? "nothing";
  }
}

@injectable
class Registry extends Map<string, Db> {}

@injectable
class Fields {
  readonly db = inject<Db>();
  readonly typed: Db = inject({ namespace: "read" });
  readonly port: Named<number> = inject();
  readonly seen = this.db.name;
}

console.log(inject(Mixed).value.name, inject(Mixed).tag, inject(Forwards).value.name, inject(Overloaded).got);
console.log(inject(Registry).size, JSON.stringify(inject(Fields)));

// The third request runs a cached plan.
console.log([1, 2, 3].map(() => JSON.stringify(inject(Defaults))).every((text, _at, all) => text === all[0]));
