// What `typewire init` makes of each kind of configuration. test/stacks builds and runs whole starters after it.
import { expect } from "chai";
import { ENTRY, initialised } from "./initialised.mjs";

const VITE = `import typewire from "typewire/vite";`;

const EDITS = {
  "a tsconfig with comments, tabs, CRLF and a byte order mark": [
    "tsconfig.json",
    '\ufeff{\r\n\t"compilerOptions": {\r\n\t\t"strict": true // always\r\n\t\t// "jsx": "preserve"\r\n\t}\r\n}\r\n',
    `\ufeff{\r\n\t"compilerOptions": {\r\n\t\t"strict": true, // always\r\n\t\t"plugins": [${ENTRY}]\r\n\t\t// "jsx": "preserve"\r\n\t}\r\n}\r\n`,
  ],
  "a tsconfig with plugins and trailing commas": [
    "tsconfig.json",
    '{ "compilerOptions": { "plugins": [\n  { "name": "next" }, /* a, b */\n], } }',
    `{ "compilerOptions": { "plugins": [\n  { "name": "next" }, /* a, b */\n  ${ENTRY},\n], } }`,
  ],
  "Vite with no semicolons": [
    "vite.config.ts",
    "import vue from 'vue' // ours\n\n// Docs\nexport default defineConfig({\n  plugins: [\n    vue(),\n  ],\n})\n",
    "import vue from 'vue' // ours\nimport typewire from 'typewire/vite'\n\n// Docs\nexport default defineConfig({\n  plugins: [\n    typewire(),\n    vue(),\n  ],\n})\n",
  ],
  "a function that returns one of two configurations": [
    "vite.config.mts",
    "export default defineConfig(({ mode }) => { const plugins = [a()]; if (mode) return { plugins }; return {}; });",
    `${VITE}\n\nexport default defineConfig(({ mode }) => { const plugins = [typewire(), a()]; if (mode) return { plugins }; return { plugins: [typewire()] }; });`,
  ],
  "a plugin that is only in a comment": [
    "vite.config.js",
    `// ${VITE}\nexport default { plugins: [dev && a()].filter(Boolean) };`,
    `// ${VITE}\n${VITE}\n\nexport default { plugins: [typewire(), dev && a()].filter(Boolean) };`,
  ],
  "a list that is made from strings": [
    "vite.config.js",
    `export default { plugins: ["en"].map(locale) };`,
    `${VITE}\n\nexport default { plugins: [typewire(), ...["en"].map(locale)] };`,
  ],
  "a first plugin in parentheses": [
    "vite.config.ts",
    `export default ({ plugins: [(a() as Plugin), b()] }) satisfies UserConfig;`,
    `${VITE}\n\nexport default ({ plugins: [typewire(), (a() as Plugin), b()] }) satisfies UserConfig;`,
  ],
  "a list that another is made from": [
    "vite.config.js",
    `const plugins = [a()];\nconst config = dev ? { plugins } : { plugins: [...plugins, b()] };\nexport { config as default };`,
    `${VITE}\n\nconst plugins = [a()];\nconst config = dev ? { plugins: [typewire(), ...plugins] } : { plugins: [typewire(), ...plugins, b()] };\nexport { config as default };`,
  ],
  "a list of Rollup's builds, of which one bundles declarations": [
    "rollup.config.mjs",
    `import dts from "rollup-plugin-dts";\nconst of = (format) => ({ format });\nexport default [...formats.map(of), { plugins: [dts()] }];`,
    `import dts from "rollup-plugin-dts";\nimport typewire from "typewire/rollup";\nconst of = (format) => ({ format, plugins: [typewire()] });\nexport default [...formats.map(of), { plugins: [dts()] }];`,
  ],
  "webpack in CommonJS": [
    "webpack.config.js",
    `const path = require("path");\nconst config = {\n  mode: "none"\n};\nmodule.exports = [config];\n`,
    `const path = require("path");\nconst typewire = require("typewire/webpack");\nconst config = {\n  mode: "none",\n  plugins: [typewire()]\n};\nmodule.exports = [config];\n`,
  ],
  tsup: [
    "tsup.config.ts",
    "export default defineConfig({ dts: true });",
    `import typewire from "typewire/esbuild";\n\nexport default defineConfig({ dts: true, esbuildPlugins: [typewire()] });`,
  ],
  "tsup with the options of its command line": [
    "tsup.config.ts",
    "export default defineConfig((options) => ({ dts: true, ...options }));",
    `import typewire from "typewire/esbuild";\n\nexport default defineConfig((options) => ({ dts: true, ...options, esbuildPlugins: [typewire()] }));`,
  ],
  "a script that calls esbuild": [
    "build.mjs",
    `import * as esbuild from "esbuild";\nawait esbuild.build({ bundle: true });`,
    `import * as esbuild from "esbuild";\nimport typewire from "typewire/esbuild";\nawait esbuild.build({ bundle: true, plugins: [typewire()] });`,
  ],
  "Next.js": [
    "next.config.mjs",
    `/** @type {import("next").NextConfig} */\nconst config = {};\nexport default withMDX(config);\n`,
    `import withTypewire from "typewire/next";\n\n/** @type {import("next").NextConfig} */\nconst config = {};\nexport default withTypewire(withMDX(config));\n`,
    "next",
  ],
  "Jest with options for ts-jest": [
    "jest.config.json",
    `{ "transform": { "ts$": ["ts-jest", { "useESM": true }] } }`,
    `{ "transform": { "ts$": ["typewire/jest", { "useESM": true }] } }`,
    "jest",
  ],
  "Jest with a preset": [
    "jest.config.js",
    `module.exports = { preset: "ts-jest" };`,
    `module.exports = { preset: "ts-jest", transform: { "\\\\.tsx?$": "typewire/jest" } };`,
    "jest",
  ],
  "Jest as `ts-jest config:init` writes it": [
    "jest.config.js",
    `const { createDefaultPreset } = require("ts-jest");\nconst own = createDefaultPreset().transform;\nmodule.exports = { transform: { ...own } };`,
    `const { createDefaultPreset } = require("ts-jest");\nconst own = createDefaultPreset().transform;\nmodule.exports = { transform: { "\\\\.tsx?$": "typewire/jest", ...own } };`,
    "jest",
  ],
  "Jest with a preset and a transform": [
    "jest.config.js",
    `module.exports = { preset: "ts-jest", transform: { ts$: ["ts-jest", {}] } };`,
    `module.exports = { preset: "ts-jest", transform: { ts$: ["typewire/jest", {}] } };`,
    "jest",
  ],
  "Jest with a preset for ES modules, and the comments of its own template": [
    "jest.config.mjs",
    `export default {\n  // transform: undefined,\n  preset: "ts-jest/presets/default-esm",\n};`,
    `export default {\n  // transform: undefined,\n  preset: "ts-jest/presets/default-esm",\n  transform: { "\\\\.m?tsx?$": ["typewire/jest", { "useESM": true }] },\n};`,
    "jest",
  ],
  "webpack with ts-loader in each of its forms": [
    "webpack.config.mjs",
    `export default { module: { rules: [{ use: "ts-loader" }, { loader: "ts-loader" }, { use: [{ loader: "ts-loader", options: { a } }] }] } };`,
    `import typewire from "typewire/webpack";\n\nexport default { module: { rules: [{ use: { loader: "ts-loader", options: { transpileOnly: true } } }, { loader: "ts-loader", options: { transpileOnly: true } }, { use: [{ loader: "ts-loader", options: { a, transpileOnly: true } }] }] }, plugins: [typewire()] };`,
  ],
  "webpack with a ts-loader that is resolved": [
    "webpack.config.cjs",
    `module.exports = { module: { rules: [{ loader: require.resolve("ts-loader") }] } };`,
    `const typewire = require("typewire/webpack");\n\nmodule.exports = { module: { rules: [{ loader: require.resolve("ts-loader"), options: { transpileOnly: true } }] }, plugins: [typewire()] };`,
  ],
  "Jest with a preset that also compiles JavaScript": [
    "jest.config.js",
    `const { createJsWithTsPreset } = require("ts-jest");\nmodule.exports = { ...createJsWithTsPreset() };`,
    `const { createJsWithTsPreset } = require("ts-jest");\nmodule.exports = { ...createJsWithTsPreset(), transform: { "\\\\.[jt]sx?$": "typewire/jest" } };`,
    "jest",
  ],
  "Jest with no transformer, which keeps babel-jest for JavaScript": [
    "jest.config.json",
    `{ "verbose": true }`,
    `{ "verbose": true, "transform": { "\\\\.tsx?$": "typewire/jest", "\\\\.[jt]sx?$": "babel-jest" } }`,
    "jest",
    "ts-jest",
  ],
  "mocha in YAML": [
    ".mocharc.yml",
    `# Ours\nloader: 'ts-node/esm' # first\nspec: "*.ts"\n`,
    `# Ours\nimport: 'typewire/register' # first\nspec: "*.ts"\n`,
    "mocha",
  ],
  "mocha in a module": [
    ".mocharc.cjs",
    `module.exports = { "node-option": ["no-warnings", 'import=@swc-node/register/esm-register'] };`,
    `module.exports = { "node-option": ["no-warnings", 'import=typewire/register'] };`,
    "mocha",
  ],
  nodemon: [
    "nodemon.json",
    `{ "ext": "ts", "exec": "ts-node src/main.ts" }`,
    `{ "ext": "ts", "exec": "node --import typewire/register src/main.ts" }`,
  ],
  mocha: [
    ".mocharc.json",
    `{ "require": ["ts-node/register", "./hooks.js"], "spec": "*.ts" }`,
    `{ "require": ["typewire/register", "./hooks.js"], "spec": "*.ts" }`,
    "mocha",
  ],
  Nest: [
    "nest-cli.json",
    `{ "compilerOptions": { "plugins": ["@nestjs/swagger"] } }`,
    `{ "compilerOptions": { "plugins": ["@nestjs/swagger", "typewire/nest"] } }`,
  ],
  Wrangler: [
    "wrangler.toml",
    `main = "./src/worker.ts" # entry\n[vars]\nA = "1"\n`,
    `main = "dist/worker.js" # entry\n[vars]\nA = "1"\n\n[build]\ncommand = "npx typewire build -p tsconfig.build.json"\n`,
  ],
  Bun: [
    "bunfig.toml",
    `[install]\nexact = true\n\n[test]\npreload = "./hooks.ts" # first\n`,
    `preload = ["typewire/register"]\n[install]\nexact = true\n\n[test]\npreload = ["typewire/register", "./hooks.ts"] # first\n`,
    "@types/bun",
  ],
};

const REFUSALS = {
  "export default { ...base };": "`plugins` may come from a spread",
  "export default { plugins: pluginsFor(mode) };": "`plugins` is computed",
  "export default mergeConfig(a, b);": "its configuration is computed",
  "const config = {}; config.plugins = [a()]; export default config;": "it assigns `plugins` later",
  "let config = {}; config = other; export default config;": "its configuration is computed",
  "export default {": "it does not parse",
  "const typewire = 1; export default {};": "it has a `typewire` of its own",
};

describe("typewire init, on a configuration", () => {
  for (const [title, [file, before, after, ...tools]] of Object.entries(EDITS)) {
    it(`edits ${title}`, () => {
      const { status, printed, files } = initialised({ [file]: before }, { tools });
      expect(files[file]).to.equal(after);
      expect(printed).to.include(`Changed ${file}:`);
      expect(status).to.equal(0);
    });
  }

  it("prints the lines to add where it cannot edit safely", () => {
    for (const [text, reason] of Object.entries(REFUSALS)) {
      const { status, printed, files } = initialised({ "vite.config.js": text });
      expect(files["vite.config.js"]).to.equal(text);
      expect(printed).to.include(`Left vite.config.js as it is, because ${reason}`).and.include(`\n  ${VITE}\n`);
      expect(status).to.equal(1);
    }
    const { printed, files } = initialised({ "tsconfig.json": '{\n"a" 1 }' });
    expect(printed).to.include("because line 2 is not valid JSON").and.include(ENTRY);
    expect(files["tsconfig.json"]).to.equal('{\n"a" 1 }');
  });

  it("leaves a configuration that has the plugin, however it gets there", () => {
    for (const text of [
      `import wire from "typewire/vite";\nconst all = () => [wire()];\nexport default { plugins: [a(), ...all()] };`,
      `${VITE}\nconst config = { plugins: [] };\nconfig.plugins.unshift(typewire());\nexport default config;`,
      `${VITE}\nexport default wrap({ plugins: [typewire()] });`,
      `import { shared } from "./shared.js";\nexport default { plugins: [...shared] };`,
    ]) {
      const files = { "vite.config.js": text, "shared.js": `${VITE}\nexport const shared = [typewire()];` };
      expect(initialised(files), text).to.deep.include({ changed: [], status: 0 });
    }
  });
});
