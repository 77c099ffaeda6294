import assert from "node:assert/strict";
import { inject, injectable, injectableFactory, injectableValue, injectMultiple, listInjectables } from "typewire";
import "./unnamed.js";
import type { Greeter } from "./unnamed.js";

console.log(inject<Greeter>().greet());

class Called {}
console.log(injectable(Called, { singleton: true }) === Called, inject(Called) === inject(Called));

class Curried {}
injectable({ singleton: true })(Curried);
console.log(inject(Curried) === inject(Curried));

interface Job {
  name: string;
}
injectable(
  class implements Job {
    name = "anonymous";
  },
);
console.log(inject<Job>().name);

function wrapped<C extends new (...args: any[]) => object>(target: C, _context?: unknown): C {
  return class extends target {
    wrapped = true;
  };
}
@injectable
@wrapped
class Inner {}
@wrapped
@injectable
class Outer {}
console.log("wrapped" in inject(Inner), "wrapped" in inject(Outer));

namespace Nested {
  @injectable
  export class Deep {}
}
console.log(inject(Nested.Deep) instanceof Nested.Deep);

class Box<T> {
  constructor(readonly content: T) {}
}
injectable(Box<Job>);
console.log(inject<Box<Job>>().content.name);

const shared = { singleton: true, group: ["com", "puted"].join("") };
@injectable({ ...shared, qualifier: `q${1 + 1}` })
class Computed {}
console.log(inject<Computed>("q2", { group: "computed" }) === inject(Computed));

interface Step {
  n: number;
}
for (const n of [3, 1, 2]) injectableValue<Step>({ n }, { order: n });
function addStep(n: number) {
  injectableValue<Step>({ n });
}
addStep(8);
addStep(9);
console.log(
  injectMultiple<Step>()
    .map((step) => step.n)
    .join(),
);

injectableValue(0, { qualifier: "zero" });
injectableValue("", { qualifier: "empty" });
injectableValue(null, { qualifier: "null" });
injectableValue(undefined, { qualifier: "undefined" });
console.log([inject<number>("zero"), inject<string>("empty"), inject("null"), inject("undefined")]);

const openPool = (job: Job) => ({ size: 4, job });
type Pool = ReturnType<typeof openPool>;
injectableFactory(openPool, { singleton: true });
console.log(inject<Pool>().size, inject<Pool>().job.name, listInjectables<Pool>()[0].name);

let attempts = 0;
const failure = new RangeError("first attempt");
@injectable({ singleton: true })
class Flaky {
  constructor() {
    if (attempts++ === 0) throw failure;
  }
}
assert.throws(
  () => inject(Flaky, { optional: true }),
  (error) => error === failure,
);
console.log(inject(Flaky) === inject(Flaky), attempts);
