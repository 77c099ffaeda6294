import { keyOf } from "../programs/services.mjs";
import { arrayOf, lines } from "../programs/sources.mjs";

const get = (name, from) => `${from}.get("${keyOf(name)}")`;

const register = ({ name, needs, lifetime }) =>
  `root.registerClass("${keyOf(name)}", ${name}, ${JSON.stringify(needs.map(keyOf))}, "${lifetime}");`;

const withOptions = (options) => ({
  package: "@inferdi/inferdi",
  imports: `import { Container } from "@inferdi/inferdi";`,
  wiring: (services) => `const root = new Container(${options});\n${lines(services, register)}`,
  get,
  listWiring: (plugins) => `root.registerValue("plugins", ${arrayOf(plugins, get)});`,
  list: () => `${get("Plugins", "root")}.slice()`,
  inScope: (body) => `const scope = root.createScope(); try { ${body} } finally { scope[Symbol.dispose](); }`,
});

export const inferdi = { id: "inferdi", label: "InferDI", ...withOptions("") };

/** Its "fast mode" drops the checks for cycles and lifetimes. */
export const inferdiUnchecked = {
  id: "inferdi-unchecked",
  label: "InferDI, `strict: false`",
  variant: true,
  ...withOptions("{ strict: false }"),
};
