import type { Product } from "../catalog/catalog.js";

export interface Discount {
  /** How many cents come off the price of a basket. */
  off(basket: readonly Product[]): number;
}
