import "../declarations/declared-list";

export { honoScope } from "./hono";
export { expressScope, fastifyScope, httpScope } from "./node-servers";
export type { RequestScopeOptions } from "./setup";
