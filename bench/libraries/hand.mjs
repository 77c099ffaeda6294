import { application, keyOf } from "../programs/services.mjs";
import { arrayOf, lines } from "../programs/sources.mjs";

const make = (name, needs) => `new ${name}(${needs.map(get).join(", ")})`;

/** A singleton is a constant, and anything else one nested `new`. */
function get(name) {
  const service = application.find((item) => item.name === name);
  if (name === "Greeter") return make(name, ["Clock"]);
  return !service || service.lifetime === "singleton" ? keyOf(name) : make(name, service.needs);
}

export const hand = {
  id: "hand",
  label: "hand-wired",
  wiring: (services) =>
    lines(
      services.filter(({ lifetime }) => lifetime === "singleton"),
      ({ name, needs }) => `const ${keyOf(name)} = ${make(name, needs)};`,
    ),
  get: (name) => (name === "Session" ? `(session ??= ${get(name)})` : get(name)),
  list: (plugins) => arrayOf(plugins, get),
  inScope: (body) => `let session; ${body}`,
};

/** What a program writes by hand to have a scope that follows `await`s. */
export const handStorage = {
  ...hand,
  id: "hand-storage",
  label: "hand-wired, with `AsyncLocalStorage`",
  variant: true,
  imports: `import { AsyncLocalStorage } from "node:async_hooks";`,
  wiring: (services) => `const storage = new AsyncLocalStorage();\n${hand.wiring(services)}`,
  get: (name) => (name === "Session" ? `(storage.getStore().session ??= ${get(name)})` : get(name)),
  callsBack: true,
  inScope: (body, async) => `return storage.run({ session: undefined }, ${async ? "async " : ""}() => { ${body} });`,
};
