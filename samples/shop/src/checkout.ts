import { injectable, type Autowired } from "typewire";
import type { Catalog } from "./catalog/catalog.js";
import type { Mailer } from "./notify/mailer.js";
import type { Gateway } from "./payments/gateway.js";
import type { Discount } from "./pricing/discount.js";

@injectable
export class Checkout {
  constructor(
    private readonly catalog: Catalog,
    private readonly discounts: Autowired<Discount[], { group: "running" }>,
    // Most orders want no receipt, so the connection waits for the first that does.
    private readonly mailer: Autowired<Mailer, { lazy: true }>,
  ) {}

  order(skus: readonly string[], gateway: Gateway, email?: string): string {
    const basket = skus.map((sku) => this.catalog.find(sku));
    const full = basket.reduce((sum, item) => sum + item.cents, 0);
    const cents = this.discounts.reduce((sum, discount) => sum - discount.off(basket), full);
    const receipt = `${basket.map((item) => item.title).join(", ")}: ${(cents / 100).toFixed(2)}, ${gateway.charge(cents)}`;
    if (email) this.mailer.send(email, receipt);
    return receipt;
  }
}
