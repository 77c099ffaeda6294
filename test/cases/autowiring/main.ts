import assert from "node:assert/strict";
import { autowired, inject, injectable, injectableValue, type Autowired, type Named } from "typewire";

interface Db {
  name: string;
}
interface Absent {}
let built = 0;
@injectable
class Sqlite implements Db {
  name = `db${++built}`;
}
injectableValue("eu", { qualifier: "region" });

console.log(hoisted(1), hoisted(2), hoisted.name);

/** @autowired */
function hoisted(year: number, db?: Autowired<Db>) {
  return `${year} ${db!.name}`;
}

const report = autowired((year: number, db: Autowired<Db | null>) => `${year} ${db?.name}`);
console.log(report(1), report(2, undefined), report(3, { name: "mine" }), report(4, null), built);

class Reports {
  title = "yearly";

  @autowired
  method(db?: Autowired<Db>, other?: Autowired<Db>) {
    return `${this.title} ${db!.name} ${other!.name}`;
  }

  @autowired
  static shared(region?: Named<string>) {
    return region;
  }

  /** Sums up. @autowired */
  tagged(region: Named<string> = inject()) {
    return region.toUpperCase();
  }

  /** @autowired */
  arrow = (region?: Named<string>) => `${this.title} ${region}`;
}
const reports = new Reports();
console.log(reports.method(), Reports.shared(), reports.tagged(), reports.arrow());

@autowired
class Export {
  constructor(
    readonly format: string,
    readonly region?: Named<string>,
  ) {}
}
class Import {
  /** @autowired */
  constructor(readonly region?: Named<string>) {}
}
console.log(JSON.stringify([new Export("csv"), new Export("csv", "us"), new Import()]));

/** @autowired */
function overloaded(value: string): string;
function overloaded(value: number): string;
function overloaded(value: unknown, region?: Named<string>) {
  return `${value} ${region}`;
}

type Region = Autowired<string, { qualifier: "region" }>;
/**
 * @autowired
 */
const aliased = (where?: Region) => where;
const destructured = autowired(({ name }: Autowired<Db>) => name);
const withThis = autowired(function (this: void, region: Named<string>) {
  "use strict";
  return region;
});
/** @autowired */
// prettier-ignore
const contextual: (where?: Region) => unknown = where => where;
console.log(overloaded(1), aliased(), destructured(), withThis(), contextual());

/** @autowired */
function* generate(region?: Named<string>) {
  yield region;
}

const maybe = autowired((a: Autowired<Absent | undefined>, b: Autowired<Absent, { optional: true }>) => [a, b]);
/** @autowired */
function required(absent?: Autowired<Absent>) {
  return absent;
}
console.log([...generate()], maybe());
assert.throws(() => required(), { code: "not-found" });

const lazy = autowired((db: Autowired<Db, { lazy: true }> = inject()) => db);
const before = built;
const proxy = lazy();
console.log(built - before, proxy.name === `db${built}`, built - before);

// A comment that only mentions /** @autowired */ does nothing.
function untouched(db?: Db) {
  return db;
}
console.log(untouched());

void autowired(async (region: Named<string>) => region)().then(console.log);
