import { expect } from "chai";
import fs from "node:fs";
import { SourceMap } from "node:module";
import { setTimeout } from "node:timers/promises";
import { background, bin, bundlers, eventually, failed, setUps, succeeded } from "../tools.mjs";
import { tool, toolbox, toolProject, unmet } from "../tools.mjs";

const CONFIGS = {
  vite: "vite.config.mjs",
  rollup: "rollup.config.mjs",
  esbuild: "esbuild.mjs",
  webpack: "webpack.config.mjs",
};

const watchers = {
  vite: (project) => [bin(project, "vite"), "build", "--ssr", "src/main.ts", "--watch"],
  rollup: (project) => [bin(project, "rollup"), "-c", "--watch"],
  esbuild(project) {
    const script = setUps["esbuild.mjs"]
      .replace("{ build }", "{ context }")
      .replace("await build(", "const c = await context(");
    project.write({ "watch.mjs": `${script}await c.watch();` });
    return ["watch.mjs"];
  },
  webpack(project) {
    const script = `import webpack from "webpack";
      import config from "./webpack.config.mjs";
      webpack(config).watch({}, (error, stats) => console.log(error ?? stats.toString("errors-warnings")));`;
    project.write({ "watch.mjs": script, "dist/package.json": "{}" });
    return ["watch.mjs"];
  },
};

/** Plugins that get at src/describe.ts before typewire does. */
const earlier = {
  vite: `{ name: "earlier", enforce: "pre", transform: { order: "pre", handler: (code) => "// earlier\\n" + code } }`,
  rollup: `{ name: "earlier", load: (id) => (id.endsWith("describe.ts") ? "export const describeTools = 1" : null) }`,
  esbuild: `{ name: "earlier", setup: (build) => build.onLoad({ filter: /describe/ }, async ({ path }) =>
    ({ loader: "ts", contents: (await import("node:fs")).readFileSync(path) })) }`,
  webpack: `{ apply: (compiler) => compiler.options.module.rules.push({ test: /describe/, enforce: "pre", loader: process.cwd() + "/earlier.cjs" }) }`,
};

const output = (project) => project.start(["dist/main.js"]).stdout;

/** No build writes the bundle for a second. */
async function isQuiet(project) {
  const stamp = () => fs.statSync(project.path("dist/main.js"), { throwIfNoEntry: false })?.mtimeMs;
  const before = stamp();
  await setTimeout(1000);
  return before !== undefined && stamp() === before;
}

/** The place in a source file that the first `text` in the bundle maps to. */
function originOf(project, text) {
  const before = project.read("dist/main.js").split(text)[0].split("\n");
  const map = new SourceMap(JSON.parse(project.read("dist/main.js.map")));
  const { originalSource, originalLine, originalColumn } = map.findEntry(before.length - 1, before.at(-1).length);
  return `${/src\/.*/.exec(originalSource)}:${originalLine + 1}:${originalColumn + 1}`;
}

for (const [name, build] of Object.entries(bundlers)) {
  const configured = (from, to) => ({ [CONFIGS[name]]: setUps[CONFIGS[name]].replace(from, to) });

  describe(`typewire/${name}`, () => {
    it("finds the project behind a tsconfig of references, and maps back to the source", () => {
      const project = toolProject({
        ...toolbox,
        "src/tools/a saw.ts":
          `\uFEFF// é\r\n${tool("Saw")}\nimport { inject } from "typewire";\n` +
          `Object.assign(globalThis, { cut: () => [inject<Saw>(), Math.hypot(Date.now())] });`,
        "scripts/other.ts": "export {};",
      });
      const { compilerOptions } = JSON.parse(project.read("tsconfig.json"));
      project.write({
        "tsconfig.json": { files: [], references: [{ path: "tsconfig.node.json" }, { path: "tsconfig.app.json" }] },
        "tsconfig.node.json": { include: ["scripts"] },
        "tsconfig.app.json": {
          compilerOptions: { ...compilerOptions, module: "preserve", noEmit: true, plugins: undefined },
          include: ["src"],
        },
      });
      succeeded(build(project));
      expect(output(project)).to.equal("app/one#Tool Saw,Hammer\n");
      expect(decodeURI(originOf(project, "Math.hypot"))).to.equal("src/tools/a saw.ts:8:56");
    });

    it("fails on a graph error, also in a file that is not bundled, unless it is made a warning", () => {
      const project = toolProject({ ...toolbox, "src/ask.ts": unmet.text });
      const printed = failed(build(project));
      expect(printed)
        .to.match(unmet.error)
        .and.match(/src\/ask\.ts[(:]3[,:]/);

      const result = build(project.write(configured("typewire()", `typewire({ graph: "warn" })`)));
      expect(succeeded(result) + result.stderr).to.include("warning TS91001");
      expect(output(project)).to.equal("app/one#Tool Hammer\n");
    });

    it("fails when nothing in the bundle imports the file that loads", () => {
      const main = `import { injectMultiple } from "typewire";
        import type { Tool } from "./barrel.js";
        export const tools = () => injectMultiple<Tool>();`;
      const printed = failed(build(toolProject({ ...toolbox, "src/main.ts": main })));
      expect(printed)
        .to.include("TS91006: Nothing in this bundle provides")
        .and.include("src/describe.ts, which nothing");
    });

    it("refuses a file that uses typewire outside the tsconfig", () => {
      const project = toolProject({
        "tsconfig.json": { files: ["src/x.ts"] },
        "src/x.ts": "",
        "src/main.ts": unmet.text,
      });
      expect(failed(build(project))).to.include("TS91903: src/main.ts uses typewire but is in no TypeScript project");
    });

    it("refuses a file that an earlier plugin has changed", () => {
      const project = toolProject({
        ...toolbox,
        ...configured("[typewire()", `[${earlier[name]}, typewire()`),
        "earlier.cjs": `module.exports = (code) => "// earlier\\n" + code;`,
      });
      expect(failed(build(project))).to.match(/TS91903: .*src\/describe\.ts.* before typewire/);
    });

    for (const compiler of ["5.9", "7.1"]) {
      it(`follows types and new files in watch mode on TypeScript ${compiler}`, async () => {
        const project = toolProject(toolbox, { compiler });
        // With no "include" the project is the whole folder, which also holds the output.
        const { compilerOptions } = JSON.parse(project.read("tsconfig.json"));
        if (compiler === "7.1") project.write({ "tsconfig.json": { compilerOptions } });
        const watcher = background(project, watchers[name](project));
        const prints = (text) => eventually(() => output(project), `${text}\n`);
        try {
          await prints("app/one#Tool Hammer");
          project.write({ "src/barrel.ts": `export type { Tool } from "./two.js";` });
          await prints("app/two#Tool Hammer");
          project.write({ "src/tools/new/saw.ts": tool("Saw").replace("../", "../../") });
          await prints("app/two#Tool Hammer,Saw");
          project.write({ "src/ask.ts": unmet.text });
          await eventually(() => watcher.printed, unmet.error);
          project.write({ "src/ask.ts": null, "src/tools/hammer.ts": null });
          await prints("app/two#Tool Saw");
          await eventually(() => isQuiet(project), true);
        } catch (error) {
          error.message += `\n${watcher.printed.slice(-3000)}`;
          throw error;
        } finally {
          await watcher.stop();
        }
      });
    }
  });
}

describe("an edit that falls between the reading of a file and the start of its watch", () => {
  const edit = `process.getBuiltinModule("fs").writeFileSync("src/barrel.ts", 'export type { Tool } from "./two.js";')`;
  const once = `globalThis.edited ??= (${edit}, true)`;
  // Each edits when typewire has read the project, and has not yet named its files to the bundler.
  const wrappers = {
    vite: `((plugin) => {
      const { handler } = plugin.transform;
      plugin.transform.handler = function (...args) {
        const addWatchFile = (file) => (${once}, this.addWatchFile(file));
        return handler.call({ addWatchFile, warn: (text) => this.warn(text) }, ...args);
      };
      return plugin;
    })(typewire())`,
    esbuild: `{ name: "typewire", setup: (build) => typewire().setup({ ...build, onLoad: (filter, load) =>
      build.onLoad(filter, (args) => { const result = load(args); if (result?.watchFiles) ${once}; return result; }) }) }`,
  };

  for (const [name, wrapper] of Object.entries(wrappers)) {
    it(`starts a build of ${name}`, async () => {
      const project = toolProject(toolbox);
      const args = watchers[name](project);
      const script = name === "vite" ? CONFIGS.vite : "watch.mjs";
      project.write({ [script]: project.read(script).replace("[typewire()", () => `[${wrapper}`) });
      const watcher = background(project, args);
      try {
        await eventually(() => output(project), "app/two#Tool Hammer\n");
      } finally {
        await watcher.stop();
      }
    });
  }
});

describe("typewire/webpack", () => {
  const configure = (project, from, to) =>
    project.write({ [CONFIGS.webpack]: setUps[CONFIGS.webpack].replace(from, to) });

  it("is never stale from a cache on disk", () => {
    const project = toolProject(toolbox);
    configure(project, "mode:", `cache: { type: "filesystem", cacheDirectory: process.cwd() + "/.cache" }, mode:`);
    const rebuilt = (files) => (succeeded(bundlers.webpack(project.write(files))), output(project));
    expect(rebuilt({})).to.equal("app/one#Tool Hammer\n");
    const changes = { "src/barrel.ts": `export type { Tool } from "./two.js";`, "src/tools/saw.ts": tool("Saw") };
    expect(rebuilt(changes)).to.equal("app/two#Tool Hammer,Saw\n");
    expect(failed(bundlers.webpack(project.write({ "src/ask.ts": unmet.text })))).to.match(unmet.error);
  });

  it("writes the manifest of a package that publishes its output", () => {
    const project = toolProject(toolbox);
    succeeded(bundlers.webpack(project));
    expect(fs.existsSync(project.path("dist/typewire.json"))).to.equal(false);
    const published = { ...JSON.parse(project.read("package.json")), main: "dist/main.js" };
    succeeded(bundlers.webpack(project.write({ "package.json": published })));
    expect(project.read("dist/typewire.json")).to.include("app/tools/hammer#Hammer");
  });

  it("works with ts-loader, unless that would check the rewritten code", () => {
    const project = toolProject(toolbox, { compilerOptions: { sourceMap: true } });
    const loader = /"esbuild-loader", options: \{.*?\}/;
    succeeded(bundlers.webpack(configure(project, loader, `"ts-loader", options: { transpileOnly: true }`)));
    expect(output(project)).to.equal("app/one#Tool Hammer\n");
    expect(originOf(project, ".map((tool)")).to.match(/^src\/describe\.ts:4:/);
    expect(failed(bundlers.webpack(configure(project, loader, `"ts-loader"`)))).to.include("transpileOnly: true");
  });
});

describe("typewire/rollup", () => {
  it("works ahead of @rollup/plugin-typescript", () => {
    const config = setUps[CONFIGS.rollup].replace("typewire(),", "typewire(), typescript(),");
    const project = toolProject({
      ...toolbox,
      [CONFIGS.rollup]: `import typescript from "@rollup/plugin-typescript";\n${config}`,
    });
    succeeded(bundlers.rollup(project));
    expect(output(project)).to.equal("app/one#Tool Hammer\n");
  });
});

describe("Vite's dev server on the server side", () => {
  it("drops the injectables of a deleted file", () => {
    const script = `import fs from "node:fs";
      import { createServer } from "vite";
      const server = await createServer({ server: { middlewareMode: true, ws: false }, ssr: { external: ["typewire"] } });
      const describe = async () => (await server.ssrLoadModule("/src/describe.ts")).describeTools();
      console.log(await describe());
      fs.rmSync("src/tools/saw.ts");
      await new Promise((resolve) => server.watcher.on("unlink", () => setTimeout(resolve, 500)));
      console.log(await describe());
      await server.close();`;
    const project = toolProject({ ...toolbox, "src/tools/saw.ts": tool("Saw"), "serve.mjs": script });
    const printed = succeeded(project.start(["serve.mjs"]));
    expect(printed.match(/^app\/.*/gm)).to.deep.equal(["app/one#Tool Hammer,Saw", "app/one#Tool Hammer"]);
  });
});

describe("typewire/rollup's imports", () => {
  it("are resolved as the compiler does", () => {
    const project = toolProject(
      {
        "package.json": { name: "app", type: "module", imports: { "#db": "./dist/db/index.js" } },
        "dist/db/index.js": `export const name = "stale";`,
        "src/db.ts": `export const name = "file";`,
        "src/db/index.ts": `export const name = "folder";`,
        "src/db/user.ts": `export { name } from ".";`,
        "src/main.ts": `import { name as a } from "./db/user";
          import { name as b } from "#db";
          import { name as c } from "@/db";
          console.log(a, b, c);`,
      },
      { compilerOptions: { module: "esnext", moduleResolution: "bundler", paths: { "@/*": ["./src/*"] } } },
    );
    succeeded(bundlers.rollup(project));
    expect(output(project)).to.equal("folder folder file\n");
  });
});

describe("the plugins' types", () => {
  it("fit each bundler's own", () => {
    const config = `import type { BuildOptions } from "esbuild";
      import type { RollupOptions } from "rollup";
      import type { UserConfig } from "vite";
      import type { Configuration } from "webpack";
      import esbuild from "typewire/esbuild";
      import rollup from "typewire/rollup";
      import vite from "typewire/vite";
      import webpack from "typewire/webpack";
      export const configs: [BuildOptions, RollupOptions, UserConfig, Configuration] = [
        { plugins: [esbuild({ tsconfig: "tsconfig.json" })] },
        { plugins: [rollup({ graph: "warn" })] },
        { plugins: [vite()] },
        { plugins: [webpack()] },
      ];
      // @ts-expect-error There is no such level.
      vite({ graph: "loud" });`;
    expect(toolProject({ "src/config.ts": config }).compile({ stock: true })).to.deep.equal([]);
  });
});
