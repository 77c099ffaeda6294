export * from "../deferred/provider";
