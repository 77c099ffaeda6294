import { injectableFactory } from "typewire";
import type { Part } from "../../part.js";

console.log("loaded a mock");
injectableFactory<Part>(() => ({ name: "a mock" }));
