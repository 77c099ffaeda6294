// Finds the compiler that a project has installed. typewire brings none of its own.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { TypeScript } from "../compiler/classic";
import type { Native } from "../compiler/native/api";
import { onNamedPipes } from "./named-pipes";
import { requireCompiler } from "./classic/compile-cache";
import { classicToolchain } from "./classic/engine";
import type { Toolchain } from "./engine";
import { installedFolder } from "./files/disk";
import { nativeToolchain } from "./native/engine";
import { SetUpError } from "./set-up-error";

/** The version of the package that Node finds from a folder. */
export function installedVersion(name: string, folder: string): string | undefined {
  try {
    return String(JSON.parse(readFileSync(`${installedFolder(name, folder)}/package.json`, "utf8")).version);
  } catch {
    return undefined;
  }
}

/** The API of an installed compiler: that of TypeScript 4.9 to 6, or that of 7. */
export type InstalledCompiler = { readonly api: TypeScript } | { readonly native: Native; readonly version: string };

export function loadCompiler(folder: string): InstalledCompiler {
  const require = createRequire(`${folder}/`);
  let entry: string;
  try {
    entry = require.resolve("typescript");
  } catch (error) {
    // Node reads the project's package.json on the way, and says what is wrong with it.
    if ((error as NodeJS.ErrnoException).code !== "MODULE_NOT_FOUND") throw new SetUpError((error as Error).message);
    throw new SetUpError(`TypeScript is not installed in ${folder}: run \`npm install --save-dev typescript\`.`);
  }
  const api = requireCompiler(entry) as TypeScript;
  const { version } = api;
  const [major, minor] = version.split(".").map(Number);
  if (major < 4 || (major === 4 && minor < 9))
    throw new SetUpError(`typewire needs TypeScript 4.9 or later, and this project has ${version}.`);
  if (major < 7) return { api };
  if (major === 7 && minor === 0)
    throw new SetUpError(`TypeScript ${version} has no API that typewire can use: install TypeScript 7.1 or later.`);
  // These are ES modules, which every Node that typewire supports can `require`.
  const native = { ...require("typescript/sync"), ...require("typescript/ast"), ...require("typescript/fs") } as Native;
  return { native: process.versions.bun || process.versions.deno ? onNamedPipes(native) : native, version };
}

/** Paths on a command line start from `cwd`. */
export function loadToolchain(folder: string, cwd = folder): Toolchain {
  const found = loadCompiler(folder);
  return "api" in found ? classicToolchain(found.api) : nativeToolchain(found.native, found.version, cwd);
}
