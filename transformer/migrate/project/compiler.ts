// The project's own TypeScript. A migration uses one compiler from start to end, so its API is held here.
import { createRequire } from "node:module";
import type TS from "typescript";

/** A reason why the command cannot run. Its message says what to do. */
export class CannotMigrate extends Error {}

/** The compiler's API. It is set by `loadCompiler`. */
export let ts: typeof TS;

export function loadCompiler(folder: string): void {
  const require = createRequire(`${folder}/`);
  let version: string;
  try {
    version = require("typescript/package.json").version;
  } catch {
    throw new CannotMigrate(`TypeScript is not installed in ${folder}: run \`npm install --save-dev typescript\`.`);
  }
  const [major, minor] = version.split(".").map(Number);
  if (major > 6 || major < 4 || (major === 4 && minor < 9)) {
    throw new CannotMigrate(
      `typewire migrate needs TypeScript 4.9 to 6, and this project has ${version}.\n` +
        "Run `npm install --no-save typescript@6`, migrate, and then run `npm install` to get your version back.",
    );
  }
  ts = require("typescript");
}
