import "@workspace/billing";
import type { Invoicing } from "@workspace/billing";
import { inject, loadInjectionContainer } from "typewire";

loadInjectionContainer();

const lines = [
  { item: "Kettle", cents: 3490 },
  { item: "Tea", cents: 650 },
];

for (const country of ["CH", "DE"]) {
  console.log(`${country}: ${(inject<Invoicing>().total(country, lines) / 100).toFixed(2)}`);
}
