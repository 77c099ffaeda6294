// `node --import typewire/register app.ts`, and the same under Bun: TypeScript files are wired as they are loaded.
/* eslint-disable @typescript-eslint/no-require-imports -- each runtime loads only its own hooks */
import type * as BunModule from "../bun/preload";
import type * as NodeModule from "./node";

if (process.versions.bun) (require("../bun/preload") as typeof BunModule).registerInBun();
else (require("./node") as typeof NodeModule).registerInNode();
