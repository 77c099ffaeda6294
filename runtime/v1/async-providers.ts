// Providers that give a promise.
import "./lifetimes";
import "./providers";

export { passingAsync, promised } from "../providers/async-providers";
