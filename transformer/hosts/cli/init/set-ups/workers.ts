// Cloudflare Workers. Wrangler's bundler takes no plugins, so it is given the output of `typewire build`.
import path from "node:path";
import { valueAt, withValue } from "../editing/json";
import { CannotEdit, lineEndOf } from "../editing/text";
import type { Plan } from "../plan";

const TSCONFIG = "tsconfig.build.json";
const COMMAND = `npx typewire build -p ${TSCONFIG}`;
const BUILD_CONFIG = `{
  "extends": "./tsconfig.json",
  "compilerOptions": { "noEmit": false, "rootDir": "src", "outDir": "dist" }
}
`;

function outputOf(main: unknown): string {
  const stem = /^src\/(.*)\.tsx?$/.exec(path.posix.normalize(String(main)))?.[1];
  if (!stem) throw new CannotEdit('its "main" is no TypeScript file under src/');
  return `dist/${stem}.js`;
}

function inJson(text: string): string {
  if (valueAt(text, ["build", "command"]) !== undefined) throw new CannotEdit("it has a build command of its own");
  return withValue(withValue(text, ["main"], outputOf(valueAt(text, ["main"]))), ["build", "command"], COMMAND);
}

function inToml(text: string): string {
  if (/^\s*(\[build\]|build\s*[.=])/m.test(text)) throw new CannotEdit("it has a build of its own");
  const main = /^(\s*main\s*=\s*["'])([^"']*)/m;
  const output = outputOf(main.exec(text)?.[2]);
  const lines = [
    text.replace(main, (_all, key: string) => key + output).trimEnd(),
    "",
    "[build]",
    `command = "${COMMAND}"`,
    "",
  ];
  return lines.join(lineEndOf(text));
}

export function setUpWorkers(plan: Plan): boolean {
  const { project } = plan;
  const [file] = project.files(/^wrangler\.(jsonc?|toml)$/);
  if (!file) return false;
  plan.tools.push("Cloudflare Workers");
  if (!project.exists(TSCONFIG)) plan.create(TSCONFIG, "compiles src/ into dist/", BUILD_CONFIG);
  plan.edit(file, {
    summary: "builds with typewire, and starts the output",
    lines: ['"main": "dist/index.js",', `"build": { "command": "${COMMAND}" }`],
    change: (text) => (text.includes("typewire build") ? text : file.endsWith(".toml") ? inToml(text) : inJson(text)),
  });
  return true;
}
