// The graph: facts in, problems out. Drawing it is in ../drawing, which a build never loads.
export { checkGraph } from "./check";
export { injectablesAt } from "./definitions";
export { checkAtLevel, isChecked } from "./levels";
