import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

const unused = { argsIgnorePattern: "^_", varsIgnorePattern: "^_" };

export default defineConfig(
  { ignores: ["**/dist/", "**/node_modules/", "test/fixtures/"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node } },
    rules: { eqeqeq: "error", "@typescript-eslint/no-unused-vars": ["error", unused] },
  },
  {
    files: ["runtime/**/*.ts", "transformer/**/*.ts"],
    rules: { "@typescript-eslint/explicit-module-boundary-types": "error" },
  },
  {
    files: ["runtime/**/*.ts"],
    rules: { "no-restricted-imports": ["error", { patterns: ["**/transformer/**"] }] },
  },
  {
    // The compiler always comes from the host.
    files: ["transformer/**/*.ts"],
    rules: {
      "@typescript-eslint/no-restricted-imports": [
        "error",
        { paths: [{ name: "typescript", allowTypeImports: true }] },
      ],
    },
  },
  { files: ["test/**", "samples/**/*.test.*"], languageOptions: { globals: { ...globals.mocha } } },
  {
    // Cases are programs that exist to hold odd shapes: unused injectables, empty interfaces, `any` as a key.
    files: ["test/cases/**", "test/*/programs/**"],
    rules: {
      "@typescript-eslint/no-unused-vars": "off",
      "@typescript-eslint/no-empty-object-type": "off",
      "@typescript-eslint/no-explicit-any": "off",
      "@typescript-eslint/no-namespace": "off",
    },
  },
);
