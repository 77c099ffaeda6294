import { injectable } from "typewire";
import type { Holder, Thing } from "./types.js";

@injectable({ singleton: true })
export class Plugin implements Thing {
  text = "plugin";
}

@injectable
export class Host implements Holder {
  constructor(readonly thing: Thing) {}
}
