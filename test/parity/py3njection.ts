import assert from "node:assert/strict";
import { it } from "node:test";
import { autowired, construct, inject, injectable, type Autowired } from "typewire";

@injectable({ singleton: true })
class Counter {
  count = 0;
}

export class Engine {
  constructor(readonly counter: Counter) {}
}

class Car {
  constructor(readonly engine: Engine) {}
}

@autowired
class Meter {
  constructor(
    readonly unit: string,
    readonly counter: Autowired<Counter> = inject(),
  ) {}
}

/** @autowired */
function tick(by: number, counter: Autowired<Counter> = inject()): number {
  return (counter.count += by);
}

it("fills annotated parameters unless they are passed", () => {
  const own = new Counter();
  assert.deepEqual([tick(1), tick(1), tick(5, own)], [1, 2, 5]);
  assert.equal(new Meter("km").counter.count, 2);
  assert.equal(new Meter("km", own).counter, own);
});

it("builds classes with no registration, anew each time", () => {
  assert.ok(construct(Car).engine instanceof Engine);
  assert.notEqual(construct(Car).engine, construct(Car).engine);
});

it("shares a class that is marked as a singleton", () => {
  assert.equal(construct(Car).engine.counter, construct(Car).engine.counter);
});
