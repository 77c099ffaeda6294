import "../v1/lifetimes";

export { isolate } from "./isolate";
export { override, overrideFactory } from "./overrides";
export type { Override } from "./overrides";
export { clearInjectables, registerInjectables } from "./registrations";
export { resetInjectionContainer, resetSingletons } from "./reset";
