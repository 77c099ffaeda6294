import assert from "node:assert/strict";
import { it } from "node:test";
import { createContainer, inject, injectableFactory, injectableValue } from "typewire";
import { clearInjectables, isolate, resetInjectionContainer } from "typewire/testing";

interface Currency {
  readonly code: string;
}
interface Ticket {
  readonly number: number;
}

const euro = { code: "EUR" };
let issued = 0;
injectableValue<Currency>(euro);
injectableFactory<Ticket>(() => ({ number: ++issued }));

class Till {
  readonly currency = inject<Currency>();
  readonly ticket: Ticket = inject();
  readonly label: string;

  constructor(name: string) {
    this.label = `${name} ${this.currency.code} ${this.ticket.number}`;
  }
}

it("sets fields before the constructor body, from an instance or a factory", () => {
  const tills = [new Till("a"), new Till("b")];
  assert.deepEqual([tills[0].label, tills[1].label], ["a EUR 1", "b EUR 2"]);
  assert.equal(tills[1].currency, euro);
});

it("keeps registries independent", () => {
  const [swiss, empty] = [createContainer({ inherit: false }), createContainer({ inherit: false })];
  swiss.run(() => injectableValue<Currency>({ code: "CHF" }));
  const code = (): string => inject<Currency>().code;
  assert.equal(swiss.run(code), "CHF");
  assert.throws(() => empty.run(code), { code: "not-found" });
  assert.equal(code(), "EUR");
});

it("clears one type or a whole registry", () =>
  isolate(() => {
    clearInjectables<Currency>();
    assert.throws(() => new Till("a"), { code: "not-found", path: ["Currency"] });
    resetInjectionContainer();
    assert.throws(() => inject<Ticket>(), /The container is empty/);
  }));

it("takes a duplicate for an error, at the request", () =>
  isolate(() => {
    injectableValue<Currency>({ code: "USD" });
    assert.throws(() => new Till("a"), { code: "ambiguous" });
  }));
