import assert from "node:assert/strict";
import { inspect } from "node:util";
import { inject, injectable, injectableFactory, injectMultiple, type Autowired } from "typewire";

let built = 0;
@injectable
class Counter {
  #count = 0;
  label = "counter";
  constructor() {
    built++;
  }
  get count() {
    return this.#count;
  }
  set count(value) {
    this.#count = value;
  }
  add() {
    return ++this.#count;
  }
  *[Symbol.iterator]() {
    yield this.#count;
  }
}

injectableFactory(() => new Map<string, number>([["a", 1]]));
injectableFactory(() => new Set<string>(["x"]));
injectableFactory(() => new Date(0));
interface Frozen {
  readonly a: number;
}
injectableFactory<Frozen>(() => Object.freeze({ a: 1 }));
type Double = (n: number) => number;
injectableFactory<Double>(() => (n) => n * 2);
interface Absent {}

@injectable({ singleton: true })
class Hen {
  constructor(readonly egg: Autowired<Egg, { lazy: true }>) {}
}
@injectable({ singleton: true })
class Egg {
  constructor(readonly hen: Hen) {}
}

async function main() {
  const counter = await (async () => inject(Counter, { lazy: true }))();
  console.log(inspect(counter), built);
  counter.count = 4;
  console.log(counter.add(), counter.count, [...counter], counter.add === counter.add, built);
  console.log(
    "label" in counter,
    Object.keys(counter),
    { ...counter },
    JSON.stringify(counter),
    counter instanceof Counter,
  );

  const map = inject<Map<string, number>>({ lazy: true });
  console.log(map.set("b", 2).size, [...map.keys()], inject<Set<string>>({ lazy: true }).has("x"));
  console.log(JSON.stringify(inject<Date>({ lazy: true })), inject<Date>({ lazy: true }).getTime());
  const frozen = inject<Frozen>({ lazy: true });
  console.log(Object.isFrozen(frozen), Object.keys(frozen), frozen.a);
  const double = inject<Double>({ lazy: true });
  console.log(typeof double, double(21));

  const list = injectMultiple(Counter, { lazy: true });
  console.log(Array.isArray(list), list.length, built, list[0].label, built);
  assert.throws(() => inject<Absent>({ lazy: true }), { code: "not-found" });
  console.log(inject<Absent>({ lazy: true, optional: true }), inject(Hen).egg.hen === inject(Hen));
}
void main();
