import { injectableFactory } from "typewire";
import type { Part } from "../part.js";

console.log("loaded a");
injectableFactory<Part>(() => ({ name: "a" }));
