import assert from "node:assert/strict";
import { construct, inject, injectableValue, invoke } from "typewire";
import type Engine from "./engine.js";
import type { Fuel, Piston } from "./engine.js";

export class Wheel {}
class Hidden {}

class Car {
  constructor(
    readonly engine: Engine,
    readonly wheel: Wheel,
  ) {}
}

injectableValue<Fuel>({ name: "petrol" });
const build = (Wheel: string) => [construct(Car), Wheel] as const;
console.log(build("shadowed")[0].engine.piston.fuel.name, build("")[0].wheel instanceof Wheel);
console.log(
  invoke((piston: Piston, fuel: Fuel) => piston.fuel === fuel),
  inject(Car, { optional: true }),
);

injectableValue<Piston>({ fuel: { name: "registered" } });
console.log(build("")[0].engine.piston.fuel.name);
assert.throws(() => invoke((hidden: Hidden) => hidden), { code: "not-found" });
