import { nodeResolve } from "@rollup/plugin-node-resolve";
import typewire from "typewire/rollup";

export default {
  input: "src/main.ts",
  output: { dir: "dist", sourcemap: true },
  plugins: [typewire(), nodeResolve()],
};
