import { injectable } from "typewire";
import type { Badge } from "../badge";

@injectable
export class Bronze implements Badge {
  label = "bronze";
}
