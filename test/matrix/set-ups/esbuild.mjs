import { build } from "esbuild";
import typewire from "typewire/esbuild";

await build({
  entryPoints: ["src/main.ts"],
  outdir: "dist",
  bundle: true,
  format: "esm",
  platform: "node",
  target: "es2022",
  sourcemap: true,
  plugins: [typewire()],
});
