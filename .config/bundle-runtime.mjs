// Bundles runtime/ into dist/esm and dist/cjs. Each file of runtime/v1/ becomes one chunk, which is also its entry point:
// a program loads the chunks that it uses and no others, and each further file would add to its start.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { transform } from "esbuild";
import { rollup } from "rollup";

const require = createRequire(import.meta.url);

/** The source of each public entry point, by the name of its output. */
const PUBLIC = { index: "index", v1: "v1", testing: "testing/index", http: "http/index", config: "config/index" };

/**
 * The chunks. Each takes the modules that its entry point reaches and that no earlier one has. It also takes those that
 * are listed here, which later entry points share.
 */
const CHUNKS = {
  "v1/core": ["api/not-transformed"],
  "v1/basics": ["containers/own-singletons", "disposal/uses"],
  "v1/providers": [],
  "v1/lifetimes": ["scopes/scopes", "containers/containers"],
  "v1/composition": [],
  "v1/async-providers": [],
  "v1/dynamic": [],
};

const sourceOf = (name) => path.resolve("runtime", `${name}.ts`);

const typescript = {
  name: "typescript",
  resolveId: (specifier, importer) => (importer ? path.resolve(path.dirname(importer), `${specifier}.ts`) : specifier),
  load: async (file) => (await transform(readFileSync(file, "utf8"), { loader: "ts", target: "es2022" })).code,
};

/**
 * A chunk's effects only matter to its own code, which others import by name. A user's bundler warns of an import that
 * has no names, from a file that package.json does not list under `sideEffects`.
 */
const noBareImport = { name: "no-bare-import", renderChunk: (code) => code.replace(/^import '\.[^']*';\n/gm, "") };

function write(file, text) {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, text);
}

/** A function that gives the chunk of a module, for Rollup's `manualChunks`. */
function chunkAssigner() {
  const chunkOf = new Map();
  return (module, { getModuleInfo }) => {
    for (const [chunk, shared] of chunkOf.size ? [] : Object.entries(CHUNKS)) {
      const reached = new Set([chunk, ...shared].map(sourceOf));
      for (const file of reached) {
        if (chunkOf.has(file)) continue;
        chunkOf.set(file, chunk);
        for (const imported of getModuleInfo(file).importedIds) reached.add(imported);
      }
    }
    return chunkOf.get(module);
  };
}

/** Writes one format. `entries` has the source of each entry point by the name of its output. */
async function bundle(folder, format, extension, entries) {
  const build = await rollup({
    input: Object.fromEntries(Object.entries(entries).map(([name, source]) => [name, sourceOf(source)])),
    plugins: [typescript, noBareImport],
    external: (specifier) => /^[a-z]/.test(specifier) && !path.isAbsolute(specifier),
    // A chunk also exports what later ones need of it, under short names. A facade would be one more file to load.
    preserveEntrySignatures: "allow-extension",
    onwarn(warning) {
      throw new Error(warning.message);
    },
  });
  await build.write({
    dir: folder,
    format,
    entryFileNames: `[name]${extension}`,
    chunkFileNames: `[name]${extension}`,
    manualChunks: chunkAssigner(),
    hoistTransitiveImports: false,
    minifyInternalExports: true,
    esModule: true,
    externalLiveBindings: false,
    generatedCode: { preset: "es2015", symbols: false },
  });
}

/**
 * `typewire/v1` as an ES module needs every chunk, and Node takes longer over a file than over its code. So it gets its
 * own copy of the chunks that keep no state, and shares only those that the other public entry points need too.
 * Bundlers keep the first form, by the condition "module", since they drop a chunk that is not used as a whole.
 */
async function flattenV1() {
  const file = path.resolve("dist/esm/v1.mjs");
  copyFileSync(file, "dist/esm/v1-in-parts.mjs");
  const shared = ["core", "basics", "lifetimes"].map((name) => path.resolve(`dist/esm/v1/${name}.mjs`));
  const build = await rollup({ input: file, external: shared, plugins: [noBareImport] });
  await build.write({ file, format: "es" });
}

/** `typewire/v1` for CommonJS, which loads the core at once and any other chunk when one of its calls is first read. */
function lazyV1(parts) {
  const [[core, coreCalls], ...others] = Object.entries(parts);
  const lines = [`"use strict";`, `Object.defineProperty(exports, "__esModule", { value: true });`];
  lines.push(`const core = require("./${core}.js");`, ...coreCalls.map((call) => `exports.${call} = core.${call};`));
  lines.push(`exports.revision = ${require("../dist/runtime/core/format-1.js").revision};`);
  const seen = new Set(coreCalls);
  others.forEach(([part, calls], at) => {
    lines.push(`let part${at};`);
    for (const call of calls.filter((name) => !seen.has(name))) {
      seen.add(call);
      const get = `() => (part${at} ??= require("./${part}.js")).${call}`;
      lines.push(`Object.defineProperty(exports, "${call}", { enumerable: true, get: ${get} });`);
    }
  });
  return `${lines.join("\n")}\n`;
}

/** It reads the output of tsc in dist/runtime, and so must follow it. */
export async function bundleRuntime() {
  const chunks = Object.fromEntries(Object.keys(CHUNKS).map((name) => [name, name]));
  const { v1: _, ...eager } = PUBLIC;
  await bundle("dist/esm", "es", ".mjs", { ...PUBLIC, ...chunks });
  await flattenV1();
  await bundle("dist/cjs", "cjs", ".js", { ...eager, ...chunks, "declare-factory": "compatibility/factory-text" });
  const calls = Object.keys(CHUNKS).map((name) => [name, Object.keys(require(`../dist/runtime/${name}.js`))]);
  write("dist/cjs/v1.js", lazyV1({ ...Object.fromEntries(calls), "declare-factory": ["declareFactory"] }));

  // Both formats share one set of types, so that `Autowired<T>` from either is the same type.
  for (const [name, source] of Object.entries({ ...PUBLIC, ...chunks })) {
    const types = `export * from "${"../".repeat(name.split("/").length)}runtime/${source}.js";\n`;
    write(`dist/esm/${name}.d.mts`, types);
    write(`dist/cjs/${name}.d.ts`, types);
  }
}
