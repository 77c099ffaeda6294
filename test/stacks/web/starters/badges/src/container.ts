import { loadInjectionContainer } from "typewire";

loadInjectionContainer("./badges");
