// The calls that compiled code makes, in format 1. Compiled libraries depend on each name and argument here:
// see docs/formats.md before changing one.
import "./declaring/waiting";

export { presetOptions } from "./api/preset";
export { given, passing } from "./arguments/given";
export { passingAsync, promised } from "./arguments/given-async";
export { providers } from "./arguments/providers";
export { either, ifProvided, otherwise } from "./asking/combinators";
export { construct, invoke, wiring } from "./asking/construct";
export { keyed } from "./asking/keyed";
export { list } from "./asking/list";
export { listInjectables } from "./asking/listing";
export { members } from "./asking/members";
export { resolveAsync } from "./async/async";
export { conditional } from "./conditions/conditional";
export { revision } from "./core/format-1";
export { declareClass, declareValue } from "./declaring/declare";
export { declare, get } from "./declaring/short-forms";
export { request } from "./core/site";
export { lazy } from "./deferred/lazy";
export { provider } from "./deferred/provider";
export { hold, release } from "./discovery/holding";
export { forget, load, namespaced } from "./discovery/loading";
export { dynamic, dynamicList, dynamicWith } from "./dynamic/dynamic";
export { declareFactory, initialised } from "./finishing/finish";
export { generic, unmet } from "./generics/closing";
export { open, typeKey } from "./generics/open";
export { declareAlias } from "./matching/aliases";
export { allOf } from "./matching/intersections";
export { wildcard } from "./matching/wildcards";
export { declareResource } from "./resources/resource";
export { scoped } from "./scopes/scoped";
export { scopedValue } from "./scopes/values";
export { wrapped } from "./wrappers/wrapping";
