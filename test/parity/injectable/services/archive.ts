import { injectable, injectableFactory } from "typewire";
import { log, type Sender } from "../contracts.js";

@injectable({ singleton: true })
export class Archive {
  readonly size = 3;

  constructor() {
    log.push("Archive");
  }
}

export interface Outbox {
  readonly via: string;
}

injectableFactory((sender: Sender): Outbox => ({ via: sender.channel }));
