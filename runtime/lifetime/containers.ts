export * from "../containers/containers";
