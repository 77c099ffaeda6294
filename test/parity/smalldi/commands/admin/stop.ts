import { injectable } from "typewire";
import { built, type Command } from "../../contracts.js";

@injectable({ singleton: true, meta: { word: "stop", admin: true } })
export class Stop implements Command {
  constructor() {
    built.push("Stop");
  }

  run(): string {
    return "stopping";
  }
}
