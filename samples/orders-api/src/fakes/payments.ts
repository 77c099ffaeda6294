import { injectable } from "typewire";
import type { Log } from "../services/log.js";
import type { Payments } from "../services/payments.js";

/** Lets every order through. Only development loads this folder. */
@injectable({ singleton: true, primary: true })
export class FreePayments implements Payments {
  constructor(private readonly log: Log) {}

  async authorize(customer: string, cents: number): Promise<void> {
    this.log.info(`Not charging ${customer} ${cents} cents`);
  }
}
