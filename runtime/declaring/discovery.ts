export * from "../discovery/loading";
