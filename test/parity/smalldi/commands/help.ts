import { injectable } from "typewire";
import { built, type Command } from "../contracts.js";

@injectable({ singleton: true, meta: { word: "help", admin: false } })
export class Help implements Command {
  constructor() {
    built.push("Help");
  }

  run(): string {
    return "helping";
  }
}
