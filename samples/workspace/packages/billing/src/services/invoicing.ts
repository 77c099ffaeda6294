import { injectable } from "typewire";
import type { Invoicing, Line, Rounding, TaxRates } from "../ports.js";

@injectable({ singleton: true })
export class TaxedInvoicing implements Invoicing {
  constructor(
    private readonly rates: TaxRates,
    private readonly rounding: Rounding,
  ) {}

  total(country: string, lines: readonly Line[]): number {
    const net = lines.reduce((sum, line) => sum + line.cents, 0);
    return this.rounding.round(net * (1 + this.rates.of(country)));
  }
}
