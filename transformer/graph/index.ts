// The graph: facts in, problems out. Drawing it is in ./render, which a build never loads.
export { checkGraph } from "./check";
export { injectablesAt } from "./definitions";
