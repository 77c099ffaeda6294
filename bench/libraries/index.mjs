import { awilix } from "./awilix.mjs";
import { deepkit, deepkitResolvers } from "./deepkit.mjs";
import { ditox } from "./ditox.mjs";
import { hand, handStorage } from "./hand.mjs";
import { inferdi, inferdiUnchecked } from "./inferdi.mjs";
import { inversify, inversifyJit } from "./inversify.mjs";
import { tsyringe } from "./tsyringe.mjs";
import { typedInject } from "./typed-inject.mjs";
import { typewire } from "./typewire.mjs";

/**
 * How a library is used, as pieces of TypeScript. The container is called `root`, and an open scope `scope`.
 *
 * @typedef {import("../programs/services.mjs").Service} Service
 * @typedef {object} Library
 * @property {string} id Its name on the command line.
 * @property {string} label Its name in reports.
 * @property {string} [package] The package whose version is reported.
 * @property {boolean} [variant] A mode that speeds up warm requests. It is left out of the rows on start-up and size.
 * @property {string} [imports] The imports of the main module.
 * @property {string} [serviceImports] The imports of a service's module.
 * @property {(service: Service) => string} [decorator] What goes before a class,
 * @property {(service: Service) => string} [member] in it,
 * @property {(need: string) => string} [parameter] and before a parameter of its constructor.
 * @property {(services: Service[], settings: { minified?: boolean }) => string} wiring Registers the services.
 * @property {(name: string, from: "root" | "scope") => string} get An expression that asks for a service.
 * @property {(plugins: Service[]) => string} list One that gives a fresh array of the plugins.
 * @property {(plugins: Service[]) => string} [listWiring] Registers what `list` copies, where that is a step of its own.
 * @property {string} [handler] Declares `handle(id)`, which is given Config and Logger. By default it asks for them.
 * @property {(body: string, async: boolean) => string} inScope Opens a scope, returns what `body` does, and closes it.
 * @property {boolean} [callsBack] `inScope` makes `body` a function, so the code around it awaits nothing.
 * @property {boolean} [closesAsync] The only way to close a scope returns a promise.
 * @property {object} [compilerOptions]
 * @property {object} [tsconfig]
 * @property {object} [transformers]
 */

/** @type {Library[]} */
export const libraries = [
  hand,
  handStorage,
  typewire,
  deepkit,
  deepkitResolvers,
  inferdi,
  inferdiUnchecked,
  ditox,
  typedInject,
  inversify,
  inversifyJit,
  awilix,
  tsyringe,
];
