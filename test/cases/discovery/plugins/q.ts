import { injectableFactory } from "typewire";
import type { Part } from "../part.js";

console.log("loaded q");
injectableFactory<Part>(() => ({ name: "q" }), { namespace: "own" });
