// Requests that are served later: lazy proxies, Providers and their arguments.
import "./basics";
import "../compatibility/first-release-disposal";

export * from "./basics";
export { lazy } from "../lazy/lazy";
export { given, passing } from "../providers/given";
export { provider } from "../providers/provider";
export { providers } from "../providers/provider-lists";
