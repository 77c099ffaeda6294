import { injectableFactory } from "typewire";
import type { Part } from "./part.js";

console.log("loaded single");
injectableFactory<Part>(() => ({ name: "single" }));
