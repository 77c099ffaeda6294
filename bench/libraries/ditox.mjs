import { keyOf } from "../programs/services.mjs";
import { lines } from "../programs/sources.mjs";

const tokenOf = (name) => `${keyOf(name)}Token`;
const get = (name, from) => `${from}.resolve(${tokenOf(name)})`;

/** A plain factory, which is faster than its `injectableClass`. */
function bind({ name, needs, lifetime }) {
  const factory = `(from) => new ${name}(${needs.map((need) => get(need, "from")).join(", ")})`;
  const token = `const ${tokenOf(name)} = token("${name}");`;
  // A scoped value lives in the container that binds its factory, so each scope binds it.
  if (lifetime === "scoped") return `${token}\nconst make${name} = ${factory};`;
  return `${token}\nroot.bindFactory(${tokenOf(name)}, ${factory}, { scope: "${lifetime}" });`;
}

function listWiring(plugins) {
  const add = ({ name }) => `bindMultiValue(root, pluginsToken, ${get(name, "root")});`;
  return `const pluginsToken = token("Plugins");\n${lines(plugins, add)}`;
}

export const ditox = {
  id: "ditox",
  label: "ditox",
  package: "ditox",
  imports: `import { bindMultiValue, createContainer, token } from "ditox";`,
  wiring: (services) => `const root = createContainer();\n${lines(services, bind)}`,
  listWiring,
  get,
  // It hands out its own array.
  list: () => `${get("Plugins", "root")}.slice()`,
  inScope: (body) => `
    const scope = createContainer(root);
    scope.bindFactory(sessionToken, makeSession, { scope: "scoped" });
    try { ${body} } finally { scope.removeAll(); }`,
};
