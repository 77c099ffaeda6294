export * from "../observers/observe";
