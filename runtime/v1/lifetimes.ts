// Async requests and resources. They share their code with the scopes and containers of the main entry point.
import "./basics";

export * from "./basics";
export { resolveAsync } from "../async/async";
export { declareResource } from "../resources/resource";
