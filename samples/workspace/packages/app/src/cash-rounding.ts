import type { Rounding } from "@workspace/billing";
import { injectable } from "typewire";

/** Delete this file, and the library's own rounding takes over. */
@injectable
export class CashRounding implements Rounding {
  round(cents: number): number {
    return Math.round(cents / 5) * 5;
  }
}
