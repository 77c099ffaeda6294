// All calls that compiled code makes, in format 1. Compiled libraries depend on each name and argument here: see
// docs/formats.md before changing one. Each file of v1/ is an entry point too, by which an application loads only a
// part.
export * from "./v1/basics";
export * from "./v1/providers";
export * from "./v1/lifetimes";
export * from "./v1/composition";
export * from "./v1/async-providers";
export * from "./v1/dynamic";
export { declareFactory } from "./compatibility/factory-text";
export { revision } from "./core/format-1";
