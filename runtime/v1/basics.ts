// The small features: factories, maps, options, conditional loads and `construct`. Every other part builds on them,
// and has their calls and those of the core too, so that most modules import only one part.
import "./core";
import "../compatibility/first-release-fields";
import "../compatibility/second-release-factories";

export * from "./core";
export { presetOptions } from "../api/preset";
export { conditional } from "../conditions/conditional";
export { hold, release } from "../discovery/held-loads";
export { forget, namespaced } from "../discovery/reload";
export { factory, initialised } from "../factories/finish";
export { keyed } from "../lists/keyed";
export { listInjectables } from "../lists/list-injectables";
export { construct, invoke, wiring } from "../requests/construct";
export { members } from "../requests/members";
export { scoped } from "../scopes/scoped";
export { scopedValue } from "../scopes/values";
