import { injectable } from "typewire";
import type { Product } from "../catalog/catalog.js";
import type { Discount } from "./discount.js";

@injectable({ group: "running" })
export class FreeTeaWithPot implements Discount {
  off(basket: readonly Product[]): number {
    const tea = basket.find((item) => item.sku === "tea");
    return tea && basket.some((item) => item.sku === "pot") ? tea.cents : 0;
  }
}

@injectable({ group: "running" })
export class LargeBasket implements Discount {
  off(basket: readonly Product[]): number {
    return basket.length >= 4 ? 500 : 0;
  }
}

@injectable({ group: "planned" })
export class HalfPrice implements Discount {
  off(basket: readonly Product[]): number {
    return basket.reduce((sum, item) => sum + item.cents, 0) / 2;
  }
}
