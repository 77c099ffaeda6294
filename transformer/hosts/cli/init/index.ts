// `typewire init`: finds the tools of a project, sets each up, and says what it did and what is left. It asks nothing.
import path from "node:path";
import { SetUpError } from "../../../session";
import type { Terminal } from "../terminal";
import { Plan } from "./plan";
import { Project } from "./project";
import { setUpBun } from "./set-ups/bun";
import { setUpBundlers } from "./set-ups/bundlers";
import { setUpDeno } from "./set-ups/deno";
import { setUpNest } from "./set-ups/nest";
import { replaceTsc, setUpBuild, setUpRunners } from "./set-ups/scripts";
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
  else if (replaceTsc(plan, true)) plan.tools.push("typewire build");
  setUpRunners(plan);
  setUpTestRunners(plan);
  if (project.isLibrary && !project.isPeer("typewire"))
    plan.advice.push("If others install this package, list typewire in its peerDependencies.");
  if (project.isLibrary && plan.changes.has("tsconfig.json"))
    plan.advice.push(
      `If it loads injectables and leaves some types to the app, add "graph": "off" to the tsconfig's entry.`,
    );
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

/** `place` names a package of a workspace. */
function setUp(project: Project, place: string, dryRun: boolean, terminal: Terminal): number {
  const plan = planFor(project);
  const say = (line: string, ...indented: readonly string[]): void =>
    terminal.write(`${[line, ...indented].join("\n  ")}\n`);

  say(`Set-up${place && ` of ${place}`} for ${new Intl.ListFormat("en-GB").format(plan.tools)}.`);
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
  if (steps.length) say(`Next, run${place && ` in ${place}`}:`, ...steps);
  return plan.byHand.length ? 1 : 0;
}

/** Gives the exit code: 1 if something is left to do by hand. */
export function init({ dryRun = false, folder = process.cwd() }: InitOptions, terminal: Terminal): number {
  const root = new Project(folder);
  const members = root.members.map((place) => ({ place, project: new Project(path.join(root.folder, place)) }));
  const asking = members.filter(({ project }) => project.uses("typewire") || project.isPeer("typewire"));
  const hasCode = root.exists("src") || root.exists("app");
  // If only the root has typewire and no use for it, it is meant for the packages.
  const chosen = asking.length || hasCode ? asking : members.filter(({ project }) => project.exists("tsconfig.json"));
  if (!members.length || hasCode || (root.exists("tsconfig.json") && root.runs(/\btsc\b/)))
    chosen.push({ place: "", project: root });
  if (!chosen.length)
    throw new SetUpError(
      "No package of this workspace has typewire or a tsconfig.json: run this in the one to set up.",
    );
  return Math.max(...chosen.map(({ place, project }) => setUp(project, place, dryRun, terminal)));
}
