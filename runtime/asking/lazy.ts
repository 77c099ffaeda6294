export * from "../deferred/lazy";
