import { inject } from "typewire";
import type { Shelf } from "../badges/shelf";

export class Cabinet {
  labels = $state(inject<Shelf>().labels);
}
