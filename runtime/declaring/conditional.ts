export * from "../conditions/conditional";
