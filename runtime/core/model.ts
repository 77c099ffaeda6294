export * from "./format-1";
