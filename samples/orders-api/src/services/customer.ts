import type { Request } from "express";
import { injectable } from "typewire";
import { Refusal } from "../refusal.js";

/** Who is asking. A real server would check a credential here. */
@injectable({ scoped: true })
export class Customer {
  readonly name: string;

  constructor(request: Request) {
    const name = request.get("x-customer");
    if (!name) throw new Refusal(401, "Send an x-customer header.");
    this.name = name;
  }
}
