import "server-only";
import { injectable } from "typewire";

@injectable({ scoped: true })
export class Visit {
  readonly id = crypto.randomUUID();

  [Symbol.dispose](): void {
    console.log(`disposed ${this.id}`);
  }
}
