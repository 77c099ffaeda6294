// The graph: facts in, problems out. Drawing it is in ../drawing, which a build never loads.
export { checkGraph } from "./check";
export { injectablesAt, sitesOf } from "./definitions";
export { checkAtLevel, isChecked } from "./levels";
export { proofOf } from "./proof";
