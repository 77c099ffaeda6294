import { lines } from "../programs/sources.mjs";

const DECORATORS = {
  transient: "@injectable()",
  singleton: "@singleton()",
  scoped: "@scoped(Lifecycle.ContainerScoped)",
};

export const tsyringe = {
  id: "tsyringe",
  label: "tsyringe",
  package: "tsyringe",
  compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true },
  imports: `import "reflect-metadata";\nimport { container as root } from "tsyringe";`,
  serviceImports: `import { injectable, Lifecycle, scoped, singleton } from "tsyringe";`,
  decorator: ({ lifetime }) => DECORATORS[lifetime],
  wiring: (services) =>
    lines(
      services.filter(({ plugin }) => plugin),
      ({ name }) => `root.registerSingleton("Plugin", ${name});`,
    ),
  get: (name, from) => `${from}.resolve(${name})`,
  list: () => `root.resolveAll("Plugin")`,
  closesAsync: true,
  inScope: (body) => `const scope = root.createChildContainer(); try { ${body} } finally { await scope.dispose(); }`,
};
