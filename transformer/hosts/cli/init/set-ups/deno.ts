// Deno, which has Node's hooks for modules, but no setting that preloads one. So each task gets the flag.
import { valueAt, withValue } from "../editing/json";
import type { Plan } from "../plan";
import { asObject } from "../project";

const PRELOAD = "--preload npm:typewire/register";

const TSCONFIG = `{
  "compilerOptions": {
    "target": "es2022",
    "module": "preserve",
    "allowImportingTsExtensions": true,
    "verbatimModuleSyntax": true,
    "noEmit": true,
    "strict": true,
    "skipLibCheck": true
  }
}
`;

function preloading(command: string): string {
  return command.replace(/\bdeno\s+(run|serve|test)\b([^&|;]*)/g, (all, verb: string, rest: string) => {
    if (rest.includes("typewire/register") || (verb !== "test" && !/\.[cm]?tsx?\b/.test(rest))) return all;
    // A narrower permission is the user's to widen.
    const lacks = (short: string, long: string): boolean =>
      !new RegExp(`\\s(-[A-Z]*[A${short}]|--allow-(all|${long})\\b)`).test(rest);
    const flags = [PRELOAD, lacks("R", "read") && "--allow-read", lacks("E", "env") && "--allow-env"].filter(Boolean);
    // Deno watches no file that a hook has loaded.
    return `deno ${verb} ${flags.join(" ")}${rest.replace(/\s--watch(?=\s|$)/, " --watch=.")}`;
  });
}

function withTasks(text: string): string {
  const tasks = { test: "deno test", ...asObject(valueAt(text, ["tasks"])) };
  let result = text;
  for (const [name, task] of Object.entries<unknown>(tasks)) {
    const [command, at] = typeof task === "string" ? [task, [name]] : [asObject(task).command, [name, "command"]];
    if (typeof command === "string" && preloading(command) !== command)
      result = withValue(result, ["tasks", ...at], preloading(command));
  }
  return result;
}

/** It comes before the tsconfig's set-up, since the file that it creates suits no other tool. */
export function setUpDeno(plan: Plan): boolean {
  const { project } = plan;
  const [file] = project.files(/^deno\.jsonc?$/);
  if (!file || project.configs("vite").length) return false;
  plan.tools.push("Deno");
  if (!project.exists("tsconfig.json"))
    plan.create("tsconfig.json", "tells typewire how to read the sources", TSCONFIG);
  plan.edit(file, {
    summary: "has tasks that preload typewire/register, and allows them to read files and the environment",
    lines: [`"dev": "${preloading("deno run --watch main.ts")}"`],
    change: withTasks,
  });
  if (project.exists("package.json")) return true;
  plan.edit(file, {
    summary: "installs packages in node_modules, where TypeScript finds them",
    lines: ['"nodeModulesDir": "auto"'],
    change: (text) => (valueAt(text, ["nodeModulesDir"]) ? text : withValue(text, ["nodeModulesDir"], "auto")),
  });
  return true;
}
