export * from "../async/start";
