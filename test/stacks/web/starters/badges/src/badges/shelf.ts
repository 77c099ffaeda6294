import { injectable, injectMultiple } from "typewire";
import type { Badge } from "../badge";

@injectable({ singleton: true })
export class Shelf {
  readonly badges = injectMultiple<Badge>();

  get labels(): string {
    return this.badges
      .map(({ label }) => label)
      .sort()
      .join();
  }
}
