// Requests whose key or options are known only at run time. They may turn out to need any other feature.
import "./async-providers";
import "./composition";

export * from "./basics";
export { byClass, constructByClass } from "../dynamic/by-class";
export { dynamic, dynamicList, dynamicWith } from "../dynamic/dynamic";
