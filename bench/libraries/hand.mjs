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
