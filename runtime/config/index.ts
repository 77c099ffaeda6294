export { ConfigError } from "./faults";
export { loadConfig } from "./load";
