// What the loader of typewire/next adds to each file, for layouts of an app beyond the one that test/stacks/web runs.
import { expect } from "chai";
import { createRequire } from "node:module";
import { createProject } from "../support/project.mjs";

const provider = (name, type, more = "") => `import { inject, injectable } from "typewire";
  import type * as ports from "../ports"; ${more}
  @injectable export class ${name} implements ports.${type} { is${type} = true as const; }`;
const asker = (type, top = "") => `${top}\nimport { inject } from "typewire";
  import type { ${type} } from "../ports";
  export default () => inject<${type}>();`;
const loader = (body) => `import { loadInjectionContainer, startContainer } from "typewire";\n${body}`;
const PORTS = ["Clock", "Db", "Log", "Theme"].map((name) => `export interface ${name} { is${name}: true }`).join("\n");

/** Gives a function that runs the loader on a file, as webpack would. */
function app(files) {
  const compilerOptions = { module: "esnext", moduleResolution: "bundler", types: [], lib: ["es2022"] };
  const project = createProject({ "next.config.mjs": "", "src/ports.ts": PORTS, ...files }, { compilerOptions });
  const config = createRequire(project.path("package.json"))("typewire/next")({});
  const compile = (name, browser = false) => {
    const { rules } = config.webpack({ module: { rules: [] } }, { isServer: !browser, dev: true }).module;
    const [{ loader, options }] = rules[0].use;
    const result = { warnings: [] };
    const context = {
      rootContext: project.directory,
      resourcePath: project.path(`src/${name}`),
      getOptions: () => options,
      addDependency() {},
      addContextDependency() {},
      emitWarning: ({ message }) => result.warnings.push(message),
      callback(error, code) {
        if (error) throw error;
        result.code = code;
      },
    };
    createRequire(import.meta.url)(loader).call(context, project.read(`src/${name}`));
    const imports = new Set([...result.code.matchAll(/import "(?:\.\.?\/)*([^"]+)"/g)].map(([, file]) => file));
    return { ...result, imports: [...imports] };
  };
  return compile;
}

describe("typewire/next", () => {
  describe("with a load on each side", () => {
    let compile;
    before(() => {
      compile = app({
        "src/server/clock.ts": provider("ServerClock", "Clock"),
        "src/server/db.ts": provider("Pool", "Db", "inject<ports.Log>();"),
        "src/server/log.ts": provider("Console", "Log"),
        "src/server/theme.ts": provider("Dark", "Theme"),
        "src/client/clock.ts": provider("BrowserClock", "Clock"),
        "src/polyfill.ts": "export {};",
        "src/container.ts": loader(`loadInjectionContainer("./server");`),
        "src/app/layout.ts": `import "../container";\nimport "./shell";`,
        "src/app/page.ts": asker("Clock"),
        "src/app/route.ts": asker("Db", `import "../polyfill";`),
        "src/app/shell.ts": `${asker("Clock", `"use client"`)}\n${loader(`loadInjectionContainer("../client");`)}`,
        "src/app/watch.ts": asker("Clock", `// A comment may come first.\n'use client'`),
        "src/app/toggle.ts": asker("Theme", `"use client";`),
      });
    });

    it("serves each side from its own load", () => {
      expect(compile("app/page.ts").imports).to.deep.equal(["server/clock.ts"]);
      for (const browser of [true, false])
        expect(compile("app/watch.ts", browser).imports).to.deep.equal(["client/clock.ts"]);
    });

    it("keeps a directive first", () => {
      expect(compile("app/watch.ts").code).to.match(/^\/\/ A comment.*\n'use client'\n/);
    });

    it("takes from the other side only what its own lacks", () => {
      expect(compile("app/toggle.ts", true).imports).to.deep.equal(["server/theme.ts"]);
    });

    it("imports what a provider asks for at its top before it, and both after a polyfill", () => {
      expect(compile("app/route.ts").imports).to.deep.equal(["polyfill", "server/log.ts", "server/db.ts"]);
    });

    it("leaves a load with nothing to import or to name", () => {
      expect(compile("container.ts", true).code).to.not.include("server");
    });
  });

  it("has all of the server's providers ready for a start, and warns of a load that runs elsewhere", () => {
    const compile = app({
      "src/server/clock.ts": provider("ServerClock", "Clock"),
      "src/server/log.ts": provider("Console", "Log"),
      "src/late/db.ts": provider("Pool", "Db"),
      "src/container.ts": loader(`loadInjectionContainer("./server");\nawait startContainer();`),
      "src/instrumentation.ts": loader(`export function register() { loadInjectionContainer("./late"); }`),
      "src/app/layout.ts": `import "../container";`,
      "src/app/page.ts": asker("Clock"),
      "src/app/route.ts": asker("Db"),
    });
    const page = compile("app/page.ts");
    expect(page.imports).to.deep.equal(["server/clock.ts", "server/log.ts", "container.ts"]);
    expect(page.warnings).to.deep.equal([]);
    expect(compile("app/route.ts").warnings.join()).to.match(
      /instrumentation.ts\(2,30\): warning TS91006: .* src\/app\/route.ts asks/,
    );
  });

  it("gives the browser nothing that only a page's data function asks for", () => {
    const compile = app({
      "src/server/db.ts": provider("Pool", "Db"),
      "src/container.ts": loader(`loadInjectionContainer("./server");`),
      "src/pages/old.ts": `import { inject } from "typewire";
          import type { Db } from "../ports";
          const db = inject<Db>();
          import "../container";
          export const getStaticProps = () => db;
          export default () => "old";`,
    });
    expect(compile("pages/old.ts").imports).to.include("server/db.ts");
    expect(compile("pages/old.ts", true).imports).to.deep.equal(["container"]);
  });

  it("imports a library for a route that asks for its provider", () => {
    const library = createProject(
      {
        "package.json": { name: "kit" },
        "src/index.ts": `import { injectable } from "typewire";\n@injectable export class Tool { a = 1; }`,
      },
      { compilerOptions: { declaration: true, types: [], lib: ["es2022"] } },
    );
    expect(library.compile()).to.deep.equal([]);
    const built = ["index.js", "index.d.ts", "typewire.json"].map((name) => [
      `node_modules/kit/${name}`,
      library.read(`dist/${name}`),
    ]);
    const compile = app({
      ...Object.fromEntries(built),
      "node_modules/kit/package.json": { name: "kit", types: "index.d.ts", peerDependencies: { typewire: "*" } },
      "src/app/layout.ts": `import "kit";`,
      "src/app/route.ts": `import { inject } from "typewire";\nimport type { Tool } from "kit";\nexport const GET = () => inject<Tool>();`,
    });
    expect(compile("app/route.ts").imports).to.deep.equal(["kit"]);
  });

  it("keeps the rest of a configuration, in each of its forms", async () => {
    const withTypewire = createRequire(createProject({}).path("package.json"))("typewire/next");
    const rule = { loaders: ["svg"] };
    const own = {
      basePath: "/a",
      transpilePackages: ["ui"],
      turbopack: { rules: { "*.svg": rule } },
      webpack: () => ({ module: { rules: [rule] } }),
    };
    for (const config of [
      withTypewire(own),
      await withTypewire(Promise.resolve(own)),
      await withTypewire(() => own)("phase"),
    ]) {
      expect(config).to.deep.include({ basePath: "/a", transpilePackages: ["ui", "typewire"] });
      expect(config.turbopack.rules).to.include({ "*.svg": rule });
      expect(config.webpack({}, {}).module.rules).to.include(rule).and.have.length(4);
    }
  });
});
