export * from "../scopes/scoped";
