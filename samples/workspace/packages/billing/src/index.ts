import { loadInjectionContainer } from "typewire";

export type { Invoicing, Line, Rounding, TaxRates } from "./ports.js";

// Importing the package registers its services.
loadInjectionContainer("./services");
