import { injectable } from "typewire";
import type { Customer } from "./customer.js";
import type { Payments } from "./payments.js";
import type { Products } from "./products.js";
import type { Transaction } from "./transaction.js";

export interface Order {
  id: number;
  customer: string;
  product: string;
  quantity: number;
  cents: number;
}

@injectable
export class Orders {
  constructor(
    private readonly customer: Customer,
    private readonly transaction: Transaction,
    private readonly products: Products,
    private readonly payments: Payments,
  ) {}

  list(): Order[] {
    return this.transaction.query("select * from orders where customer = ? order by id", this.customer.name);
  }

  /** It writes first and may fail later: the transaction undoes the writes. */
  async place(product: string, quantity: number): Promise<Order> {
    const cents = this.products.take(product, quantity);
    const sql = "insert into orders (customer, product, quantity, cents) values (?, ?, ?, ?) returning *";
    const [order] = this.transaction.query<Order>(sql, this.customer.name, product, quantity, cents);
    await this.payments.authorize(this.customer.name, cents);
    return order;
  }
}
