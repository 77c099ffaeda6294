import { injectable } from "typewire";
import { Refusal } from "../refusal.js";
import type { Transaction } from "./transaction.js";

export interface Product {
  name: string;
  cents: number;
  stock: number;
}

@injectable
export class Products {
  constructor(private readonly transaction: Transaction) {}

  list(): Product[] {
    return this.transaction.query("select * from products order by name");
  }

  /** Takes from the stock, and gives the price. */
  take(name: string, quantity: number): number {
    const sql = "update products set stock = stock - ? where name = ? returning *";
    const [product] = this.transaction.query<Product>(sql, quantity, name);
    if (!product) throw new Refusal(404, `There is no ${name}.`);
    if (product.stock < 0) throw new Refusal(409, `Too little ${name} is in stock.`);
    return product.cents * quantity;
  }
}
