import { plugins } from "../programs/project.mjs";

export const typewire = {
  id: "typewire",
  label: "typewire",
  compilerOptions: { plugins },
  imports: `import { inject, injectMultiple, loadInjectionContainer, withScope, type Autowired } from "typewire";`,
  serviceImports: `import { injectable } from "typewire";`,
  decorator: ({ lifetime }) => (lifetime === "transient" ? "@injectable" : `@injectable({ ${lifetime}: true })`),
  wiring: () => "loadInjectionContainer();",
  get: (name) => `inject<${name}>()`,
  list: () => "injectMultiple<Plugin>()",
  handler: `
/** @autowired */
function handle(id: number, config: Autowired<Config> = inject(), logger: Autowired<Logger> = inject()) {
  return id & 1 ? config : logger;
}`,
  callsBack: true,
  inScope: (body, async) => `return withScope(${async ? "async " : ""}() => { ${body} });`,
};
