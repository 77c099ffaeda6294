import { defineConfig } from "@rspack/cli";
import { rspack } from "@rspack/core";

export default defineConfig({
  entry: { main: "./src/index.ts" },
  resolve: { extensions: ["...", ".ts"] },
  module: { rules: [{ test: /\.ts$/, loader: "builtin:swc-loader", options: { detectSyntax: "auto" } }] },
  plugins: [new rspack.HtmlRspackPlugin()],
});
