import typewire from "typewire/vite";
import { defineConfig } from "vitest/config";

export default defineConfig({ plugins: [typewire()] });
