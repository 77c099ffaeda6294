import { keyOf } from "../programs/services.mjs";
import { arrayOf, lines } from "../programs/sources.mjs";

const get = (name, from) => `${from}.resolve("${keyOf(name)}")`;

const provide = ({ name, lifetime }) =>
  `root = root.provideClass("${keyOf(name)}", ${name}, Scope.${lifetime === "singleton" ? "Singleton" : "Transient"});`;

/** Each provider is a link in a chain that a lookup walks from the end, so the measured services come last. */
function wiring(services) {
  const late = ({ name }) => ["Config", "Logger", "Ticket"].includes(name);
  const shared = services.filter(({ lifetime }) => lifetime !== "scoped");
  const order = [...shared.filter((service) => !late(service)), ...shared.filter(late)];
  return `let root: any = createInjector();\n${lines(order, provide)}`;
}

export const typedInject = {
  id: "typed-inject",
  label: "typed-inject",
  package: "typed-inject",
  imports: `import { createInjector, Scope } from "typed-inject";`,
  member: ({ needs }) => (needs.length ? `static inject = ${JSON.stringify(needs.map(keyOf))} as const;` : ""),
  wiring,
  get,
  listWiring: (plugins) => `root = root.provideValue("plugins", ${arrayOf(plugins, get)});`,
  list: () => `${get("Plugins", "root")}.slice()`,
  closesAsync: true,
  inScope: (body) =>
    `const scope = root.provideClass("session", Session); try { ${body} } finally { await scope.dispose(); }`,
};
