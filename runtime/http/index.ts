import "../v1/lifetimes";

export { honoScope } from "./hono";
export { expressScope, fastifyScope, httpScope } from "./node-servers";
export type { RequestScopeOptions } from "./setup";
