export * from "../declaring/declare";
