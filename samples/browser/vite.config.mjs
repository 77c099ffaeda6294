import typewire from "typewire/vite";
import { defineConfig } from "vite";

export default defineConfig({ plugins: [typewire({ graph: "strict" })] });
