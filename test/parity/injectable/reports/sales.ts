import { injectable } from "typewire";
import type { Report } from "../contracts.js";

@injectable
export class Sales implements Report {
  readonly title = "sales";
}
