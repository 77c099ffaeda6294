// The calls that compiled code makes, in format 1. Compiled libraries depend on each name and argument here:
// see docs/formats.md before changing one.
export { resolveAsync } from "./lifetime/async";
export { presetOptions } from "./api/preset";
export { either, ifProvided } from "./asking/combinators";
export { provider } from "./asking/provider";
export { construct, invoke, wiring } from "./asking/construct";
export { dynamic, dynamicList } from "./asking/dynamic";
export { lazy } from "./asking/lazy";
export { list } from "./asking/list";
export { listInjectables } from "./asking/listing";
export { declareClass, declareFactory, declareValue } from "./core/declare";
export { request } from "./core/site";
export { conditional } from "./declaring/conditional";
export { forget, load, namespaced } from "./declaring/discovery";
export { scoped } from "./declaring/scoped";
export { scopedValue } from "./lifetime/scoped-values";
