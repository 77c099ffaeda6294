import "./v1/lifetimes";

export {
  construct,
  inject,
  injectAsync,
  injectMultiple,
  injectMultipleAsync,
  invoke,
  listInjectables,
  typeKey,
  typeName,
} from "./api/requests";
export {
  autowired,
  expectInjectable,
  injectable,
  injectableAlias,
  injectableFactory,
  injectableResource,
  injectableValue,
  loadInjectionContainer,
  scopedValue,
} from "./api/declarations";
export { injectablePreset } from "./api/preset";
export type { InjectablePreset } from "./api/preset";
export type {
  Autowired,
  Context,
  Given,
  Injectable,
  InjectableOptions,
  InjectOptions,
  Keyed,
  Named,
  Provider,
  TypeKey,
} from "./api/types";
export { InjectionError } from "./core/errors";
export { addResolver } from "./resolvers/add-resolver";
export { createContainer, disposeContainer, freezeContainer } from "./containers/containers";
export { observe } from "./observers/observe";
export { createScope, withScope } from "./scopes/scopes";
export { startContainer } from "./async/start";
