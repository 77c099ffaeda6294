export interface Product {
  readonly sku: string;
  readonly title: string;
  readonly cents: number;
}

export interface Catalog {
  find(sku: string): Product;
}
