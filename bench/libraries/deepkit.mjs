import { transformer } from "@deepkit/type-compiler";
import { keyOf } from "../programs/services.mjs";
import { lines } from "../programs/sources.mjs";

function provider({ name, lifetime, plugin }) {
  if (plugin) return `PluginTag.provide(${name})`;
  if (lifetime === "singleton") return name;
  return `{ provide: ${name}, ${lifetime === "scoped" ? `scope: "http"` : "transient: true"} }`;
}

/** Tagged providers reach a consumer as a parameter, so a factory asks for them. It is always the same array. */
const listProvider = `{ provide: "plugins", useFactory: (tag: PluginTag) => tag.services }`;

function wiring(services) {
  const listed = services.some(({ plugin }) => plugin);
  const providers = [...services.map(provider), ...(listed ? [listProvider] : [])];
  const tag = listed ? "class PluginTag extends Tag<Plugin> {}" : "";
  return `${tag}\nconst root = InjectorContext.forProviders([\n${providers.join(",\n")}\n]);`;
}

export const deepkit = {
  id: "deepkit",
  label: "deepkit",
  package: "@deepkit/injector",
  tsconfig: { reflection: true },
  transformers: { before: [transformer] },
  imports: `import { InjectorContext, Tag } from "@deepkit/injector";`,
  wiring,
  get: (name, from) => `${from}.get(${name})`,
  list: () => `root.get("plugins").slice()`,
  // Its scopes have no close step.
  inScope: (body) => `const scope = root.createChildScope("http"); ${body}`,
};

const resolver = (name, token = name) => `const ${keyOf(name)}Resolver = root.resolve(undefined, ${token});`;

/** The lookup is done once by hand, and each request calls the function that deepkit generated. */
export const deepkitResolvers = {
  ...deepkit,
  id: "deepkit-resolvers",
  label: "deepkit, kept resolvers",
  variant: true,
  wiring(services) {
    const asked = services.filter(({ plugin }) => !plugin);
    return [wiring(services), lines(asked, ({ name }) => resolver(name)), resolver("Plugins", `"plugins"`)].join("\n");
  },
  get: (name, from) => `${keyOf(name)}Resolver(${from === "scope" ? "scope.scope" : ""})`,
  list: () => "pluginsResolver().slice()",
};
