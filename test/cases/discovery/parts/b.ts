import { injectableFactory } from "typewire";
import type { Part } from "../part.js";

console.log("loaded b");
injectableFactory<Part>(() => ({ name: "b" }), { qualifier: "b", singleton: true });
