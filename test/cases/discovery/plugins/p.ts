import { injectableFactory } from "typewire";
import type { Part } from "../part.js";

console.log("loaded p");
injectableFactory<Part>(() => ({ name: "p" }));
