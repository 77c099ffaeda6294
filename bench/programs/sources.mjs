// Writes the TypeScript of a program for one library. libraries/index.mjs describes what a library supplies.
import { keyOf } from "./services.mjs";

export const lines = (items, line) => items.map(line).join("\n");

/** An array literal of the services, each asked of the root. */
export const arrayOf = (services, get) => `[${services.map(({ name }) => get(name, "root")).join(", ")}]`;

function classSource(library, service) {
  const { name, needs, plugin, busy } = service;
  const parameters = needs.map((need) => `${library.parameter?.(need) ?? ""}readonly ${keyOf(need)}: ${need}`);
  return `
${library.decorator?.(service) ?? ""}
export class ${name}${plugin ? " implements Plugin" : ""} {
  ${library.member?.(service) ?? ""}
  uses = ${busy ? "zero()" : "0"};
  ${needs.length ? `constructor(${parameters.join(", ")}) {}` : ""}
  use(): number { return (this.uses += 1); }
}`;
}

const importOf = (name, folder, kind = "") => `import ${kind}{ ${name} } from "./${folder}${name}.js";`;

function serviceModule(library, service) {
  return [
    library.serviceImports ?? "",
    service.plugin ? `import type { Plugin } from "../base.js";` : "",
    service.busy ? `import { zero } from "../base.js";` : "",
    ...service.needs.map((need) => importOf(need, "")),
    classSource(library, service),
  ].join("\n");
}

const base = "export interface Plugin { uses: number }\nexport function zero(): number { return 0; }\n";

/** A module for each service, and a main module that wires them and runs `body`. */
export function spreadOverModules(library, services, body, settings = {}) {
  const main = [
    library.imports ?? "",
    `import type { Plugin } from "./base.js";`,
    lines(services, ({ name }) => importOf(name, "services/")),
    library.wiring(services, settings),
    body,
  ];
  return {
    "src/base.ts": base,
    "src/main.ts": main.join("\n"),
    ...Object.fromEntries(services.map((item) => [`src/services/${item.name}.ts`, serviceModule(library, item)])),
  };
}

/** The same program in one module, as a bundler would leave it. */
export function inOneModule(library, services, body) {
  const main = [
    library.imports ?? "",
    library.serviceImports ?? "",
    lines(services, (service) => classSource(library, service)),
    library.wiring(services, {}),
    body,
  ];
  return { "src/main.ts": main.join("\n") };
}

/** A body that asks for each service once, and exports the instances. */
export function askForEach(library, services) {
  return `export const instances: object[] = [\n${lines(services, ({ name }) => `${library.get(name, "root")},`)}\n];`;
}
