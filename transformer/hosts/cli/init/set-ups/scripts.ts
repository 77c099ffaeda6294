// The scripts of package.json that compile or run TypeScript with a tool that cannot run typewire.
import { valueAt, withValue } from "../editing/json";
import type { Plan } from "../plan";
import { asObject } from "../project";
import { emits } from "./tsconfig";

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

const PATCHES = /\bts-patch\s+(install|i|patch)\b/;

/** Gives whether it has replaced a `tsc`. Beside a bundler, one that may only check types is left. */
export function replaceTsc(plan: Plan, bundled: boolean): boolean {
  const { project } = plan;
  const major = Number.parseInt(project.version("typescript") ?? "5");
  const patchable = major === 5 || major === 6;
  const patched = patchable && project.uses("ts-patch");
  if (project.runs(PATCHES)) return false;
  let found = false;
  rewriteCommands(plan, (command) => {
    const [, before, rest] = /^((?:\w+=\S*\s+|cross-env\s+|npx\s+)*)tsc(\s.*|$)/.exec(command) ?? [];
    if (rest === undefined || /--(noEmit|emitDeclarationOnly|clean|version|init)\b/i.test(rest)) return command;
    const named = /\s(?:-p|--project|-b|--build)\s+([^-\s]\S*)/.exec(rest)?.[1];
    if (!(emits(project, named) ?? !bundled)) return command;
    found = true;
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
  return found;
}

/** For a project that no bundler builds. It gets a script that builds, unless it only runs its sources. */
export function setUpBuild(plan: Plan): void {
  const { project } = plan;
  const patched = project.uses("ts-patch") && /^[56]\./.test(project.version("typescript") ?? "5.");
  const builds = replaceTsc(plan, false) || project.runs(PATCHES) || project.runs(/\b(typewire build|tspc|ttsc)\b/);
  const script = project.scripts.find(([name]) => name === "build")?.[1];
  const writes = emits(project) !== false;
  plan.tools.push(!builds && !writes ? "Node" : patched ? "ts-patch" : "typewire build");
  if (script === undefined && writes) setScript(plan, "build", patched ? "tspc" : "typewire build");
  else if (script !== undefined && !builds && !project.members.length)
    plan.advice.push(
      `The "build" script, \`${script}\`, runs no tool that typewire knows. Have \`typewire build\` write the JavaScript that it starts from.`,
    );
}

const REGISTER = "--import typewire/register";

/** A runner's name where a command starts, with its flags, which must all be of those that Node has or does not need. */
const RUNNER =
  /(^|(?:--exec|--|=\S*|^c8|^nyc)\s+)(?:npx\s+)?(tsx watch|tsx|ts-node(?:-esm|-dev)?|tsnd)((?:\s+(?:--(?:watch|test|inspect\S*|env-file\S*=\S+|respawn|transpile-only|type-check|esm|files|clear-screen=\w+)|(?:-r|--require) \S+|-T))*)(?=\s+[^-\s]|$)/;
const NEEDLESS =
  /\s+(--(respawn|transpile-only|type-check|esm|files|clear-screen=\w+)|-T|(-r|--require) tsconfig-paths\/register)(?=\s|$)/g;
const LOADER = /(?:--import|--require|--loader|-r)[= ](?:tsx(?:\/\w+)?|ts-node\/\S+)/;
const SOURCE = /\s[^-\s]\S*\.[cm]?tsx?(\s|$)/;

function withRegister(plan: Plan, command: string): string {
  if (command.includes("typewire/register")) return command;
  const node = command.replace(
    RUNNER,
    (_all, before: string, runner: string, flags: string) =>
      `${before}node${/watch|dev|tsnd/.test(runner) ? " --watch" : ""}${flags.replace(NEEDLESS, "")}`,
  );
  // mocha would take the value of `--import` for a test file, and drops Node's flags beside a `node-option`.
  if (LOADER.test(node))
    return node.replace(LOADER, (_flag, at: number) =>
      /(\b|_)mocha(\.js)?\s/.test(node.slice(0, at)) ? "--require typewire/register" : REGISTER,
    );
  // nodemon would give a TypeScript file to ts-node.
  if (/(^|\s)nodemon\s/.test(node) && SOURCE.test(node) && !/\s(--exec|-x)\b/.test(node))
    return node.replace("nodemon", `nodemon --exec "node ${REGISTER}"`);
  const [, rest] = /(?:^|\s)node(\s.*)/.exec(node) ?? [];
  const runsSource = rest && (SOURCE.test(rest) || (/\s--test\b/.test(rest) && emits(plan.project) === false));
  // Unquoted, the flag would be nodemon's.
  if (node !== command || runsSource)
    return node.replace(/(--exec\s+|^|\s)node(?=\s|$)/, (_all, before: string) =>
      before.trim() ? `${before}"node ${REGISTER}"` : `${before}node ${REGISTER}`,
    );
  if (/^(npx\s+)?(tsx|ts-node(-dev|-esm)?)\s/.test(command))
    plan.advice.push(`\`${command}\` does not run typewire. Use \`node ${REGISTER}\` in its place.`);
  return command;
}

/** tsx, ts-node and Node's own type stripping have no type checker, or run no plugin. */
export function setUpRunners(plan: Plan): void {
  rewriteCommands(plan, (command) => withRegister(plan, command));
  if (!plan.project.exists("nodemon.json")) return;
  plan.edit("nodemon.json", {
    summary: "runs the program with typewire/register",
    lines: [`"exec": "node ${REGISTER} src/main.ts"`],
    change(text) {
      const exec = valueAt(text, ["exec"]);
      const command = typeof exec === "string" ? withRegister(plan, exec) : exec;
      return command === exec ? text : withValue(text, ["exec"], command);
    },
  });
}
