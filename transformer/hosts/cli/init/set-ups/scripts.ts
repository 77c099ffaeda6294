// The scripts of package.json that compile or run TypeScript with a tool that cannot run typewire.
import { valueAt, withValue } from "../editing/json";
import type { Plan } from "../plan";
import { asObject } from "../project";

export function setScript(plan: Plan, name: string, command: string): void {
  plan.edit("package.json", {
    summary: `runs \`${command}\` as its "${name}" script`,
    lines: [`"scripts": { ${JSON.stringify(name)}: ${JSON.stringify(command)} }`],
    change: (text) =>
      valueAt(text, ["scripts", name]) === command ? text : withValue(text, ["scripts", name], command),
  });
}

/** Rewrites each command of each script, as the plan has them so far. */
export function rewriteCommands(plan: Plan, rewrite: (command: string) => string): void {
  const text = plan.changes.get("package.json")?.text;
  const scripts = text ? Object.entries(asObject(valueAt(text, ["scripts"]))) : plan.project.scripts;
  for (const [name, script] of scripts) {
    const rewritten = String(script).replace(
      /[^\s&|;"'][^&|;"']*/g,
      (command) => rewrite(command.trimEnd()) + /\s*$/.exec(command)![0],
    );
    if (rewritten !== script) setScript(plan, name, rewritten);
  }
}

/** The arguments of `typewire build` that mean what those of tsc do, if there are such. */
function buildArguments(words: readonly string[]): string[] | undefined {
  const result: string[] = [];
  for (let at = 0; at < words.length; at++) {
    if (/^(-w|--watch)$/.test(words[at])) result.push("--watch");
    else if (!/^(-p|--project|-b|--build)$/.test(words[at])) return undefined;
    else if (/^[^-]/.test(words[at + 1] ?? "")) result.push("-p", words[++at]);
  }
  return result;
}

/** Replaces each `tsc` that emits, and adds a script that builds if there is none. */
export function setUpBuild(plan: Plan): void {
  const { project } = plan;
  const major = Number.parseInt(project.version("typescript") ?? "5");
  const patchable = major === 5 || major === 6;
  const patched = patchable && project.uses("ts-patch");
  plan.tools.push(patched ? "ts-patch" : "typewire build");
  if (project.runs(/\bts-patch\s+(install|i|patch)\b/)) return;
  rewriteCommands(plan, (command) => {
    const [, before, rest] = /^((?:\w+=\S*\s+|cross-env\s+|npx\s+)*)tsc(\s.*|$)/.exec(command) ?? [];
    if (rest === undefined || /--(noEmit|emitDeclarationOnly|clean|version|init)\b/i.test(rest)) return command;
    const args = buildArguments(rest.split(/\s+/).filter(Boolean));
    if (args && !patched) return before + ["typewire", "build", ...args].join(" ");
    if (!patchable) {
      plan.advice.push(
        `Move the options of \`${command}\` into the tsconfig file, and run \`typewire build\` in its place.`,
      );
      return command;
    }
    if (!patched) plan.installs.add(major === 6 ? "ts-patch@4" : "ts-patch@3");
    return `${before}tspc${rest}`;
  });
  if (!project.scripts.some(([name]) => name === "build"))
    setScript(plan, "build", patched ? "tspc" : "typewire build");
}

const REGISTER = "--import typewire/register";

/** tsx, ts-node and Node's own type stripping have no type checker, or run no plugin. */
export function setUpRunners(plan: Plan): void {
  rewriteCommands(plan, (command) => {
    if (command.includes("typewire/register")) return command;
    const node = command
      .replace(/(^|\s)(?:npx\s+)?tsx watch(?=\s+[^-\s])/, "$1node --watch")
      .replace(
        /(^|(?:--exec|=\S*)\s+)(?:npx\s+)?(?:tsx|ts-node(?:-esm)?)(?=(?:\s+--(?:watch|test|env-file=\S+))*\s+[^-\s])/,
        "$1node",
      );
    const loader = /(?:--import|--require|--loader|-r)[= ](?:tsx(?:\/\w+)?|ts-node\/\S+)/;
    if (loader.test(node)) return node.replace(loader, REGISTER);
    const runsSource = node !== command || /(^|\s)node\s(.*\s)?[^-\s]\S*\.[cm]?tsx?(\s|$)/.test(node);
    if (runsSource) return node.replace(/(^|\s)node(?=\s)/, `$1node ${REGISTER}`);
    if (/^(npx\s+)?(tsx|ts-node(-dev|-esm)?)\s/.test(command))
      plan.advice.push(`\`${command}\` does not run typewire. Use \`node ${REGISTER}\` in its place.`);
    return command;
  });
}
