import type { TaxRates } from "@workspace/billing";
import { injectable } from "typewire";

const RATES: Record<string, number> = { CH: 0.081, DE: 0.19 };

@injectable
export class TableOfRates implements TaxRates {
  of(country: string): number {
    return RATES[country] ?? 0;
  }
}
