// `node --import typewire/register app.ts`, and the same under Bun: TypeScript files are wired as they are loaded.
import { registerInBun } from "../bun/preload";
import { registerInNode } from "./node";

if (process.versions.bun) registerInBun();
else registerInNode();
