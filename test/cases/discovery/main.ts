import { inject, injectMultiple, loadInjectionContainer } from "typewire";
import { resetInjectionContainer } from "typewire/testing";
import "./first.js";
import type { Part } from "./part.js";

const names = (namespace?: string) =>
  injectMultiple<Part>({ namespace, optional: true })
    .map((part) => part.name)
    .join() || "none";

function load() {
  loadInjectionContainer("./parts");
  loadInjectionContainer("./parts/deep");
  loadInjectionContainer("./single.js");
  loadInjectionContainer("./plugins", { defaultNamespace: "plugins" });
}

load();
console.log(names(), "/", names("plugins"), "/", names("own"));
const before = inject<Part>("b");
resetInjectionContainer();
console.log(names());
load();
console.log(names(), "/", names("plugins"), "/", before === inject<Part>("b"));
