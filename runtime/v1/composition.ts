// Generics, wrappers, aliases, intersections and wildcards.
import "./basics";
import "../compatibility/first-release-lookups";

export * from "./basics";
export { declareAlias } from "../aliases/aliases";
export { generic, unmet } from "../generics/closing";
export { open, typeKey } from "../generics/open";
export { allOf } from "../intersections/intersections";
export { wildcard } from "../wildcards/wildcards";
export { wrapped } from "../wrappers/wrapping";
