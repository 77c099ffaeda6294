import { injectableValue } from "typewire";
import type { Part } from "../part.js";

console.log("loaded a file with no top-level injectable");

export function register() {
  injectableValue<Part>({ name: "from a function" });
}
