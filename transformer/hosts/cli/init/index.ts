// `typewire init`: finds the tools of a project, sets each up, and says what it did and what is left. It asks nothing.
import type { Terminal } from "../terminal";
import { Plan } from "./plan";
import { Project } from "./project";
import { setUpBun } from "./set-ups/bun";
import { setUpBundlers } from "./set-ups/bundlers";
import { setUpDeno } from "./set-ups/deno";
import { setUpNest } from "./set-ups/nest";
import { setUpBuild, setUpRunners } from "./set-ups/scripts";
import { setUpTestRunners } from "./set-ups/test-runners";
import { setUpCompiler, setUpTsconfig } from "./set-ups/tsconfig";
import { setUpWorkers } from "./set-ups/workers";

interface InitOptions {
  readonly dryRun?: boolean;
  readonly folder?: string;
}

function planFor(project: Project): Plan {
  const plan = new Plan(project);
  setUpCompiler(plan);
  const deno = setUpDeno(plan);
  setUpTsconfig(plan);
  const built = deno || setUpBundlers(plan) || setUpNest(plan) || setUpWorkers(plan);
  if (!setUpBun(plan, built) && !built) setUpBuild(plan);
  setUpRunners(plan);
  setUpTestRunners(plan);
  if (project.isLibrary && !project.isPeer("typewire"))
    plan.advice.push("If others install this package, list typewire in its peerDependencies.");
  return plan;
}

/** The commands that the user runs next. */
function nextSteps({ project, installs, changes }: Plan): string[] {
  const manager = project.exists("package.json") ? project.packageManager : "deno";
  const named = (name: string): string => (manager === "deno" ? `npm:${name}` : name);
  const add = manager === "npm" ? "npm install" : `${manager} add`;
  const builds = /"build"\s*:/.test(changes.get("package.json")?.text ?? project.read("package.json") ?? "");
  return [
    ...(project.uses("typewire") || project.version("typewire") ? [] : [`${add} ${named("typewire")}`]),
    ...(installs.size ? [`${add} -D ${[...installs].map(named).join(" ")}`] : []),
    ...(builds && changes.size ? [`${manager} run build`] : []),
  ];
}

/** Gives the exit code: 1 if something is left to do by hand. */
export function init({ dryRun = false, folder = process.cwd() }: InitOptions, terminal: Terminal): number {
  const plan = planFor(new Project(folder));
  const say = (line: string, ...indented: readonly string[]): void =>
    terminal.write(`${[line, ...indented].join("\n  ")}\n`);

  say(`Set-up for ${new Intl.ListFormat("en-GB").format(plan.tools)}.`);
  for (const [file, { isNew, summaries }] of plan.changes) {
    try {
      if (!dryRun) plan.write(file);
      const verb = dryRun ? (isNew ? "Would create" : "Would change") : isNew ? "Created" : "Changed";
      say(`${verb} ${file}:`, ...summaries.map((summary) => `It ${summary}.`));
    } catch (error) {
      const reason = `it cannot be written (${(error as NodeJS.ErrnoException).code})`;
      plan.byHand.push({ file, reason, lines: plan.changes.get(file)!.text.trimEnd().split("\n") });
    }
  }
  for (const { file, reason, lines } of plan.byHand)
    say(`Left ${file} as it is, because ${reason}. It needs:`, ...lines);
  for (const advice of new Set(plan.advice)) say(advice);
  if (!plan.changes.size && !plan.byHand.length) say("There is nothing to change.");
  const steps = nextSteps(plan);
  if (steps.length) say("Next, run:", ...steps);
  return plan.byHand.length ? 1 : 0;
}
