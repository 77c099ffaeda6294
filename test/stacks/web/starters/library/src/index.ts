import { loadInjectionContainer } from "typewire";

export type { Clock, Greeter } from "./ports";
export { greeter } from "./services/polite";

loadInjectionContainer("./services");
