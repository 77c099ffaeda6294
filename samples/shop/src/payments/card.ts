import { injectable } from "typewire";
import type { Gateway } from "./gateway.js";

// Two classes provide Gateway. A request that names neither gets the primary one.
@injectable({ primary: true })
export class CardGateway implements Gateway {
  charge(): string {
    return "paid by card";
  }
}
