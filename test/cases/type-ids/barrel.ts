export type { User as Person, default as Timer } from "./types.js";
export * from "./types.js";
