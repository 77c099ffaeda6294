export { inject as get, injectable as service } from "typewire";
export * as wire from "typewire";
