// Providers that give a promise.
import "./lifetimes";
import "./providers";

export * from "./basics";
export { passingAsync, promised } from "../providers/async-providers";
