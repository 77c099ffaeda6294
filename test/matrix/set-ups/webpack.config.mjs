import typewire from "typewire/webpack";

export default {
  mode: "development",
  target: "node",
  entry: "./src/main.ts",
  devtool: "source-map",
  resolve: { extensions: [".ts", ".js"], extensionAlias: { ".js": [".ts", ".js"] } },
  module: { rules: [{ test: /\.ts$/, loader: "esbuild-loader", options: { target: "es2022" } }] },
  plugins: [typewire()],
};
