import { injectable } from "typewire";
import type { Catalog, Product } from "./catalog.js";

@injectable({ singleton: true })
export class MemoryCatalog implements Catalog {
  readonly #products: Product[] = [
    { sku: "tea", title: "Green tea", cents: 650 },
    { sku: "pot", title: "Teapot", cents: 3200 },
    { sku: "cup", title: "Cup", cents: 900 },
  ];

  find(sku: string): Product {
    const product = this.#products.find((item) => item.sku === sku);
    if (!product) throw new Error(`No product has the SKU ${sku}.`);
    return product;
  }
}
