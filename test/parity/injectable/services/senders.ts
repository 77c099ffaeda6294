import { injectable } from "typewire";
import type { Sender } from "../contracts.js";

export abstract class Gateway implements Sender {
  abstract readonly channel: string;
}

@injectable({ primary: true, group: "stable" })
export class Email implements Sender {
  readonly channel = "email";
}

@injectable({ qualifier: "sms", group: "stable" })
export class Sms extends Gateway {
  readonly channel = "sms";
}

@injectable({ group: "old" })
export class Fax implements Sender {
  readonly channel = "fax";
}

@injectable({ namespace: "intranet" })
export class Chat implements Sender {
  readonly channel = "chat";
}
