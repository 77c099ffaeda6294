import { autowired, inject, loadInjectionContainer, type Autowired } from "typewire";
import type { Checkout } from "./checkout.js";
import type { Gateway } from "./payments/gateway.js";

// Loads every file under this folder that declares an injectable.
loadInjectionContainer();

const buy = autowired((skus: string[], checkout: Autowired<Checkout>, gateway: Autowired<Gateway>) =>
  checkout.order(skus, gateway),
);

console.log(buy(["tea", "pot"]));

// An argument that is passed wins over the container.
console.log(buy(["cup"], undefined, inject<Gateway>({ namespace: "sandbox" })));

inject<Checkout>().order(["pot", "cup", "cup", "cup"], inject<Gateway>("invoice"), "orders@example.com");
