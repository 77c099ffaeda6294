import assert from "node:assert/strict";
import { inject, injectable, injectableValue, injectMultiple, typeKey } from "typewire";
import type { InjectOptions, Provider, TypeKey } from "typewire";

interface Db {
  name: string;
}
interface Absent {}

@injectable({ primary: true })
class Main implements Db {
  name = "main";
}
@injectable({ qualifier: "spare", group: "cold" })
class Spare implements Db {
  name = "spare";
}
const names = (dbs: readonly Db[]) => dbs.map((db) => db.name).join();

const fromContext: Db = inject();
const fromClass: Db = inject(Spare);
const fromReturn = (): Db => inject();
const listed: Db[] = injectMultiple();
console.log(fromContext.name, fromClass.name, fromReturn().name, names(listed), names(inject()));

enum Names {
  Spare = "spare",
}
const SPARE = "spare";
console.log(inject<Db>("spare").name, inject<Db>(SPARE).name, inject<Db>(Names.Spare).name, inject<any>("spare").name);

const byName = (name: string) => inject<Db>(name);
const withOptions = (options: InjectOptions) => injectMultiple<Db>(options);
console.log(
  byName("spare").name,
  names(withOptions({ group: "cold" })),
  names(withOptions({ excludeGroups: ["cold"] })),
);

const get = <T>(key: TypeKey<T>) => inject(key);
console.log(get(typeKey<Db>()).name, names(get(typeKey<Db[]>())), get(typeKey<Provider<Db>>())().name);
console.log(get(typeKey<Absent | undefined>()), inject(typeKey<Db>(), { qualifier: "spare" }).name);
console.log(inject(typeKey<Provider<Absent>>(), { optional: true }), inject<Provider<Absent>>({ optional: true }));

console.log(
  inject<Absent>({ optional: true }),
  inject<Absent | undefined>(),
  injectMultiple<Absent>({ optional: true }),
);
assert.throws(() => injectMultiple<Absent>(), { code: "not-found" });

const lists = [1, 2, 3].map(() => inject<readonly Db[]>());
console.log(new Set(lists).size, names(lists[2]));

const provide = inject<Provider<Db[]>>();
console.log(names(provide()));
injectableValue<Db[]>([{ name: "the array itself" }]);
console.log(names(provide()), "/", names(inject<readonly Db[]>()), "/", names(injectMultiple<Db>()));

interface Factory {
  new (): Db;
}
injectableValue<Factory>(Spare);
console.log(new (inject<Factory>())().name, `${inject<Db>(inject<Db>("spare").name).name}`);

// prettier-ignore
function noSemicolons() {
  const seen: string[] = []
  inject<Db[]>().forEach((db) => seen.push(db.name))
  if (seen.length > 5) inject<Absent>()
  return seen
}
console.log(noSemicolons());
