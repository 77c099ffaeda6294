// Builds dist/: CommonJS and declarations from tsc, then the runtime's entry points that package.json names.
import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync, rmSync, mkdirSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { bundleRuntime } from "./bundle-runtime.mjs";

process.chdir(path.join(import.meta.dirname, ".."));
const manifest = JSON.parse(readFileSync("package.json", "utf8"));

rmSync("dist", { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve("typescript/lib/tsc.js");
const { status } = spawnSync(process.execPath, [tsc], { stdio: "inherit" });
if (status !== 0) process.exit(status ?? 1);

await bundleRuntime();

for (const file of Object.values(manifest.bin ?? {})) chmodSync(file, 0o755);

// The samples find the package as an installed one.
mkdirSync("samples/node_modules", { recursive: true });
rmSync("samples/node_modules/typewire", { force: true });
symlinkSync(process.cwd(), "samples/node_modules/typewire", "junction");
