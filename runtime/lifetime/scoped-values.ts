export * from "../scopes/values";
