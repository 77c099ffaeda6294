export * from "../async/async";
