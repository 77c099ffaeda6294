// The graph: facts in, problems out. Drawing it is in ../drawing, which a build never loads.
export { link, projectOf } from "./binding-graph";
export type { BindingGraph } from "./binding-graph";
export { checkRules } from "./check";
export { injectablesAt, sitesOf } from "./definitions";
export { checkAtLevel, isChecked } from "./levels";
export { declaringFilesOf } from "./loads/declaring-files";
export { proofOf } from "./proof";
