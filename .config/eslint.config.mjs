import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";
import { noImportCycle } from "./no-import-cycle.mjs";

const unused = { argsIgnorePattern: "^_", varsIgnorePattern: "^_" };

/** Each folder of runtime/ may import only those before it. */
const runtimeFolders =
  `ids core api tracing declarations requests lists discovery conditions resolvers observers disposal factories resources
  lazy scopes containers open-registrations aliases wildcards intersections wrappers generics async providers dynamic
  compatibility v1 testing http config`.split(/\s+/);

/** For each folder of a layer, the others that it may import. docs/architecture.md says why. */
const flow = {
  transformer: {
    model: [],
    compiler: ["model"],
    manifest: ["model", "compiler"],
    ids: ["model", "compiler", "manifest"],
    analysis: ["model", "compiler", "manifest", "ids"],
    graph: ["model"],
    emit: ["model", "compiler"],
    drawing: ["model", "graph"],
    session: ["model", "compiler", "manifest", "analysis", "emit", "pipeline"],
    migrate: [],
    hosts: ["model", "compiler", "graph", "drawing", "emit", "pipeline", "session", "migrate"],
  },
  runtime: {
    ...Object.fromEntries(runtimeFolders.map((folder, at) => [folder, runtimeFolders.slice(0, at)])),
    core: ["api"],
  },
};

// Only the entry points know of compatibility/.
for (const folder of ["testing", "http", "config"]) {
  flow.runtime[folder] = flow.runtime[folder].filter((other) => other !== "compatibility");
}

const flowRules = Object.entries(flow).flatMap(([layer, folders]) =>
  Object.entries(folders).map(([folder, allowed]) => {
    const others = [...Object.keys(folders), "pipeline", "transformer"];
    const refused = others.filter((other) => other !== folder && !allowed.includes(other));
    const pattern = {
      regex: `^(\\.\\./)+(${refused.join("|")})(/|$)`,
      message: "It runs against the flow of imports.",
    };
    return { files: [`${layer}/${folder}/**`], rules: { "no-restricted-imports": ["error", { patterns: [pattern] }] } };
  }),
);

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
  flowRules,
  {
    files: ["runtime/**/*.ts", "transformer/**/*.ts"],
    plugins: { local: { rules: { "no-import-cycle": noImportCycle } } },
    rules: { "local/no-import-cycle": "error" },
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
