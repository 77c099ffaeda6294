import { injectableFactory } from "typewire";
import type { Part } from "../../part.js";

console.log("loaded c");
injectableFactory<Part>(() => ({ name: "c" }));
