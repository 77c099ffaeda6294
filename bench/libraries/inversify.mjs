import { lines } from "../programs/sources.mjs";

function bind({ name, lifetime, plugin }) {
  // Its own request scope lasts for one `get`, so an HTTP request gets a child container that binds the service.
  if (lifetime === "scoped") return "";
  const binding = plugin ? `root.bind("Plugin").to(${name})` : `root.bind(${name}).toSelf()`;
  return `${binding}.${lifetime === "singleton" ? "inSingletonScope" : "inTransientScope"}();`;
}

const withOptions = (options) => ({
  package: "inversify",
  compilerOptions: { experimentalDecorators: true },
  imports: `import { Container } from "inversify";`,
  serviceImports: `import { inject, injectable } from "inversify";`,
  decorator: () => "@injectable()",
  parameter: (need) => `@inject(${need}) `,
  wiring: (services) => `const root = new Container(${options});\n${lines(services, bind)}`,
  get: (name, from) => `${from}.get(${name})`,
  list: () => `root.getAll("Plugin")`,
  inScope: (body) => `
    const scope = new Container({ parent: root });
    scope.bind(Session).toSelf().inSingletonScope();
    try { ${body} } finally { scope.unbindAll(); }`,
});

export const inversify = { id: "inversify", label: "inversify", ...withOptions("") };

/** It then generates code with `new Function`. */
export const inversifyJit = {
  id: "inversify-jit",
  label: "inversify, `jitless: false`",
  variant: true,
  ...withOptions("{ jitless: false }"),
};
