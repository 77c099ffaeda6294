// Builds dist/: CommonJS and declarations from tsc, then the ES module entry points that package.json names.
import { spawnSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync, mkdirSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { build } from "esbuild";

process.chdir(path.join(import.meta.dirname, ".."));
const manifest = JSON.parse(readFileSync("package.json", "utf8"));

rmSync("dist", { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve("typescript/lib/tsc.js");
const { status } = spawnSync(process.execPath, [tsc], { stdio: "inherit" });
if (status !== 0) process.exit(status ?? 1);

const dual = Object.values(manifest.exports).filter((target) => target.import?.startsWith("./dist/esm/"));

const entryPoints = dual.map((target) => ({
  in: path.resolve(target.require.replace("./dist/", "").replace(/\.js$/, ".ts")),
  out: path.basename(target.import, ".mjs"),
}));

// esbuild makes a chunk for each set of entry points that share code, and each file adds to every program's start-up.
// Once all entry points reach all of v1, that is one chunk.
const v1 = entryPoints.find(({ out }) => out === "v1").in;
function reachV1(plugin) {
  plugin.onLoad({ filter: /\.ts$/ }, ({ path: file }) => {
    if (file === v1 || !entryPoints.some((entry) => entry.in === file)) return undefined;
    return { loader: "ts", contents: `${readFileSync(file, "utf8")}\nimport ${JSON.stringify(v1)};` };
  });
}

// One bundle per entry point with shared chunks: Node loads a few files, and bundlers can still drop what is unused.
await build({
  entryPoints,
  plugins: [{ name: "reach-v1", setup: reachV1 }],
  logOverride: { "ignored-bare-import": "silent" },
  outdir: "dist/esm",
  outExtension: { ".js": ".mjs" },
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "neutral",
  packages: "external",
  target: "es2022",
});

// esbuild imports chunks for side effects that none of them has, and then warns users who bundle those imports.
for (const name of readdirSync("dist/esm")) {
  const file = path.join("dist/esm", name);
  writeFileSync(file, readFileSync(file, "utf8").replace(/^import "\.\/chunk-\w+\.mjs";\n/gm, ""));
}

// Both formats share one set of types, so that `Autowired<T>` from either is the same type.
for (const target of dual) {
  const types = path.posix.relative("dist/esm", target.require);
  writeFileSync(target.import.replace(/\.mjs$/, ".d.mts"), `export * from "${types}";\n`);
}

for (const file of Object.values(manifest.bin ?? {})) chmodSync(file, 0o755);

// The samples find the package as an installed one.
mkdirSync("samples/node_modules", { recursive: true });
rmSync("samples/node_modules/typewire", { force: true });
symlinkSync(process.cwd(), "samples/node_modules/typewire", "junction");
