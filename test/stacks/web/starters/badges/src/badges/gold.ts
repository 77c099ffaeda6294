import { injectable } from "typewire";
import type { Badge } from "../badge";

@injectable
export class Gold implements Badge {
  label = "gold";
}
