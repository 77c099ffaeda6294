// A library that a bundler builds, and an app that installs it.
import { expect } from "chai";
import path from "node:path";
import { describeOnNode } from "../../matrix/toolchains.mjs";
import { createProject, root } from "../../support/project.mjs";
import { installPackage, starter } from "./starters.mjs";

const declarations = [
  "typescript",
  "--declaration",
  "--emitDeclarationOnly",
  "--rootDir",
  ".",
  "--outDir",
  "dist/types",
];

const BUNDLERS = {
  tsdown: {
    "tsdown.config.ts": `import { defineConfig } from "tsdown";\n\nexport default defineConfig({ dts: true, format: ["esm", "cjs"] });\n`,
    entry: { types: "./dist/index.d.mts", default: "./dist/index.mjs" },
    steps: [["tsdown"]],
  },
  tsup: {
    "tsup.config.ts": `import { defineConfig } from "tsup";\n\nexport default defineConfig({ entry: ["src/index.ts"], format: ["esm", "cjs"], dts: true, clean: true });\n`,
    entry: { types: "./dist/index.d.ts", default: "./dist/index.js" },
    steps: [["tsup"]],
  },
  rollup: {
    "rollup.config.mjs": `export default { input: "src/index.ts", external: [/^typewire/], output: { file: "dist/kit.js" } };\n`,
    entry: { types: "./dist/types/src/index.d.ts", default: "./dist/kit.js" },
    steps: [["rollup", "-c"], declarations],
  },
  vite: {
    "vite.config.ts": `import { defineConfig } from "vite";\n\nexport default defineConfig({ build: { lib: { entry: "src/index.ts", formats: ["es"] }, rolldownOptions: { external: [/^typewire/] } } });\n`,
    entry: { types: "./dist/types/src/index.d.ts", default: "./dist/kit.js" },
    steps: [["vite", "build"], declarations],
  },
};

const MAIN = `import { inject, injectable, loadInjectionContainer, typeKey } from "typewire";
import { greeter } from "kit";
import type { Clock, Greeter } from "kit";
loadInjectionContainer();
@injectable export class Dawn implements Clock { hour = () => 5; }
console.log(inject<Greeter>().greet(), greeter().greet(), typeKey<Greeter>().id);
// @ts-expect-error The declarations have the type that the source has.
void (() => greeter().absent);`;

// tsdown and tsup need a later Node than typewire does.
describeOnNode(24, "a bundled library", (node) => {
  for (const [bundler, { entry, steps, ...config }] of Object.entries(BUNDLERS)) {
    it(`from ${bundler} has a manifest, with which an app checks and runs it`, () => {
      const manifest = {
        name: "kit",
        type: "module",
        files: ["dist"],
        exports: { ".": entry },
        scripts: { build: steps[0].join(" ") },
        peerDependencies: { typewire: "*" },
        devDependencies: { [bundler]: "*", typescript: "*" },
      };
      const packages = { rollup: path.join(root, "node_modules/rollup") };
      const library = starter(["library"], { files: { ...config, "package.json": manifest }, packages, node });
      for (const step of steps) library.passes(...step);

      const app = createProject(
        { "src/main.ts": MAIN },
        { type: "module", compilerOptions: { moduleResolution: "bundler", module: "esnext" } },
      );
      installPackage(library.directory, app);
      expect(app.run()).to.equal("Good morning Good morning kit/ports#Greeter\n");
      app.write({
        "src/main.ts": MAIN.replace(`import { greeter } from "kit";`, "declare const greeter: () => Greeter;"),
      });
      expect(app.compile().map(({ code, line }) => [code, line])).to.deep.equal([[91006, 6]]);
    });
  }
});
