import { keyOf } from "../programs/services.mjs";
import { arrayOf, lines } from "../programs/sources.mjs";

const get = (name, from) => `${from}.resolve("${keyOf(name)}")`;

/** CLASSIC is the faster mode, but reads the names of parameters, which minifying changes. */
function wiring(services, { minified }) {
  const resolver = ({ name, needs }) =>
    minified
      ? `asFunction((cradle) => new ${name}(${needs.map((need) => `cradle.${keyOf(need)}`).join(", ")}))`
      : `asClass(${name})`;
  const register = (service) => `root.register("${keyOf(service.name)}", ${resolver(service)}.${service.lifetime}());`;
  const mode = minified ? "PROXY" : "CLASSIC";
  return `const root = createContainer({ injectionMode: InjectionMode.${mode} });\n${lines(services, register)}`;
}

export const awilix = {
  id: "awilix",
  label: "awilix",
  package: "awilix",
  imports: `import { asClass, asFunction, asValue, createContainer, InjectionMode } from "awilix";`,
  wiring,
  get,
  listWiring: (plugins) => `root.register("plugins", asValue(${arrayOf(plugins, get)}));`,
  list: () => `${get("Plugins", "root")}.slice()`,
  closesAsync: true,
  inScope: (body) => `const scope = root.createScope(); try { ${body} } finally { await scope.dispose(); }`,
};
