export * from "../scopes/scopes";
