import { injectableFactory } from "typewire";
import type { Part } from "./part.js";

console.log("loaded a namesake of the folder");
injectableFactory<Part>(() => ({ name: "a namesake of the folder" }));
