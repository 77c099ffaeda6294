import { inject, loadInjectionContainer } from "typewire";
import type { Page } from "./page";

loadInjectionContainer();
inject<Page>().start();
