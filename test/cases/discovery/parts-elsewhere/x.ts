import { injectableFactory } from "typewire";
import type { Part } from "../part.js";

console.log("loaded a neighbour");
injectableFactory<Part>(() => ({ name: "a neighbour" }));
