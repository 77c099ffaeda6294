import { injectable } from "typewire";
import type { Rounding } from "../ports.js";

@injectable({ fallback: true })
export class NearestCent implements Rounding {
  round(cents: number): number {
    return Math.round(cents);
  }
}
