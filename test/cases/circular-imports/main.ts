import { inject } from "typewire";
import "./db.js";
import type { Db } from "./db.js";
import { early } from "./eager.js";

export function ask() {
  return inject<Db>().name;
}

console.log(early, ask());
