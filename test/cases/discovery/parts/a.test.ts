import { injectableFactory } from "typewire";
import type { Part } from "../part.js";

console.log("loaded a test");
injectableFactory<Part>(() => ({ name: "a test" }));
