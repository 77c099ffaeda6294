import { injectable } from "typewire";
import type { Gateway } from "./gateway.js";

@injectable({ qualifier: "invoice" })
export class InvoiceGateway implements Gateway {
  charge(cents: number): string {
    return `invoiced, due in ${cents > 5000 ? 30 : 14} days`;
  }
}
