import { setTimeout } from "node:timers/promises";
import { injectable } from "typewire";
import { Refusal } from "../refusal.js";

export interface Payments {
  /** Rejects if the customer cannot pay this much. */
  authorize(customer: string, cents: number): Promise<void>;
}

/** Stands in for a payment service: it takes a moment, and has a limit. */
@injectable({ singleton: true })
export class CreditLimit implements Payments {
  async authorize(customer: string, cents: number): Promise<void> {
    await setTimeout(5);
    if (cents > 50_000) throw new Refusal(402, `${customer} cannot pay ${cents} cents.`);
  }
}
