export { honoScope } from "./hono";
export { expressScope, fastifyScope, httpScope } from "./node-servers";
