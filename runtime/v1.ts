// The calls that compiled code makes, in format 1. Compiled libraries depend on each name and argument here:
// see docs/formats.md before changing one.
import "./declarations/declared-list";

export { presetOptions } from "./api/preset";
export { given, passing } from "./providers/given";
export { passingAsync, promised } from "./providers/async-providers";
export { providers } from "./providers/provider-lists";
export { either, ifProvided, otherwise } from "./requests/combinators";
export { construct, invoke, wiring } from "./requests/construct";
export { keyed } from "./lists/keyed";
export { list } from "./lists/list";
export { listInjectables } from "./lists/list-injectables";
export { members } from "./requests/members";
export { resolveAsync } from "./async/async";
export { conditional } from "./conditions/conditional";
export { revision } from "./core/format-1";
export { declareClass, declareValue } from "./declarations/declare";
export { declare, get } from "./declarations/short-forms";
export { request } from "./core/site";
export { lazy } from "./lazy/lazy";
export { provider } from "./providers/provider";
export { hold, release } from "./discovery/held-loads";
export { forget, load, namespaced } from "./discovery/load";
export { dynamic, dynamicList, dynamicWith } from "./dynamic/dynamic";
export { declareFactory, initialised } from "./factories/finish";
export { generic, unmet } from "./generics/closing";
export { open, typeKey } from "./generics/open";
export { declareAlias } from "./aliases/aliases";
export { allOf } from "./intersections/intersections";
export { wildcard } from "./wildcards/wildcards";
export { declareResource } from "./resources/resource";
export { scoped } from "./scopes/scoped";
export { scopedValue } from "./scopes/values";
export { wrapped } from "./wrappers/wrapping";
