import { injectableFactory } from "typewire";
import type { Part } from "../part.js";

console.log("loaded a spec");
injectableFactory<Part>(() => ({ name: "a spec" }));
