export {
  construct,
  inject,
  injectAsync,
  injectMultiple,
  injectMultipleAsync,
  invoke,
  listInjectables,
  typeKey,
} from "./api/ask";
export {
  autowired,
  expectInjectable,
  injectable,
  injectableFactory,
  injectableValue,
  loadInjectionContainer,
  scopedValue,
} from "./api/declare";
export type {
  Autowired,
  Context,
  Injectable,
  InjectableOptions,
  InjectOptions,
  Named,
  Provider,
  TypeKey,
} from "./api/types";
export { InjectionError } from "./core/errors";
export { addResolver } from "./declaring/resolvers";
export { createContainer, disposeContainer, freezeContainer } from "./lifetime/containers";
export { observe } from "./lifetime/observe";
export { createScope, withScope } from "./lifetime/scopes";
export { startContainer } from "./lifetime/start";
