import { loadInjectionContainer } from "typewire";

loadInjectionContainer("./badges");
loadInjectionContainer("./services");
if (process.env.FAKES) loadInjectionContainer("./fakes");
