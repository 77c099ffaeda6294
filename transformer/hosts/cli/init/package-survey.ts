// The survey of one whole package: its tsconfig files, each of its scripts, and the tools that it has with no script.
import path from "node:path";
import { valueAt, withValue } from "./editing/json";
import { CannotEdit } from "./editing/text";
import { isWithin } from "./project/folders";
import type { Project } from "./project/project";
import { Tsconfig } from "./project/tsconfigs";
import { Script } from "./scripts/shell";
import { dispatch, unscripted } from "./set-ups";
import { setUpProgram } from "./set-ups/bundlers/programs";
import { mismatch } from "./set-ups/compilers/patchers";
import { builderOf } from "./set-ups/compilers/tsc";
import { addEntry, createTsconfig, mainTsconfigs } from "./set-ups/compilers/tsconfig";
import { denoTasks, prepareDeno } from "./set-ups/runners/deno";
import { Survey } from "./survey";
import type { SurveySettings } from "./survey";

/** A script of package.json or a task of deno.json. `at` is the place of its text in the file. */
interface Task {
  readonly name: string;
  readonly text: string;
  readonly file: string;
  readonly at: string[];
}

function save({ plan }: Survey, { name, file, at }: Task, text: string): void {
  plan.edit(file, {
    summary: `runs \`${text}\` as its "${name}" ${at[0] === "tasks" ? "task" : "script"}`,
    lines: [`${JSON.stringify(name)}: ${JSON.stringify(text)}`],
    change: (before) => (valueAt(before, at) === text ? before : withValue(before, at, text)),
  });
}

function tasksOf({ plan, project }: Survey): Task[] {
  const file = project.path("package.json");
  const deno = project.denoConfig;
  return [
    ...project.scripts.map(([name, text]) => ({ name, text, file, at: ["scripts", name] })),
    ...(deno ? denoTasks(plan, deno).map((task) => ({ ...task, file: deno })) : []),
  ];
}

/** Scripts may pass arguments to one another in a circle. */
const MOST_FORWARDED = 500;

function surveyScripts(survey: Survey): void {
  for (const task of tasksOf(survey))
    survey.turn(task.name, () => survey.run(new Script(task.text, (text) => save(survey, task, text)), survey.context));
  for (let count = 0; survey.later.length && count < MOST_FORWARDED; count++) survey.later.shift()!();
}

/** Where no command is seen to build the package, one that is not known must be doing so. */
function doubtOwnBuild(survey: Survey): void {
  const stranger = survey.strangers.find(({ script }) => /^(build|compile|bundle)\b/.test(script ?? ""));
  if (survey.builds || !stranger || survey.project.members.length) return;
  if (survey.gaps.some(({ script, obstacle }) => script === stranger.script && obstacle)) return;
  survey.turn(stranger.script, () =>
    survey.doubt(
      `builds with ${stranger.name}, and runs no tool that typewire knows`,
      "Have `typewire build` write the JavaScript that it starts from.",
    ),
  );
}

/** What `typewire check` reports: the gaps of the scripts as they are on disk. */
export function surveyAsItIs(project: Project): Survey {
  const survey = new Survey(project, { dispatch, readOnly: true });
  surveyScripts(survey);
  // Nest's CLI is often run by hand.
  if (project.exists("nest-cli.json") && !survey.builds)
    survey.turn(undefined, () => survey.run(new Script("nest build"), survey.context));
  doubtOwnBuild(survey);
  return survey;
}

/** Makes edits that serve no script in particular. */
function prepare(survey: Survey, step: () => void): void {
  try {
    step();
  } catch (error) {
    if (!(error instanceof CannotEdit)) throw error;
    survey.gaps.push({ script: undefined, problem: "", advice: [], sources: () => [], obstacle: error });
  }
}

/** The entry holds typewire's options. It is left out of a file that is not this package's to change. */
function addOptions(survey: Survey, files: Iterable<string>): void {
  const { plan, project } = survey;
  for (const file of files) {
    const isOthers = project.members.some((member) => isWithin(member, file)) || !plan.isFile(file);
    if (isOthers || /outside|generated/.test(plan.refusal(file) ?? "")) continue;
    const config = new Tsconfig(plan, file);
    if (config.complete || config.option("plugins") !== undefined) prepare(survey, () => addEntry(plan, file));
    else survey.advice.add(`What ${project.shown(file)} extends is missing. Run init again when it is there.`);
  }
}

/** A package that nothing builds gets a script that does, unless it only runs its sources. */
function addBuildScript(survey: Survey): void {
  const { plan, project } = survey;
  const emits = mainTsconfigs(plan).some((file) => !new Tsconfig(plan, file).option("noEmit"));
  const isTaken = project.scripts.some(([name]) => /^(pre|post)?build$/.test(name));
  if (survey.builds || isTaken || !emits || survey.tools.has("Bun") || project.denoConfig) return;
  const text = builderOf(project);
  survey.tools.add(text === "tspc" ? "ts-patch" : text);
  prepare(survey, () =>
    save(survey, { name: "build", text, file: project.path("package.json"), at: ["scripts", "build"] }, text),
  );
}

function refuseMismatch(survey: Survey): void {
  const { project } = survey;
  const typescript = project.version("typescript");
  for (const patcher of survey.patchers) {
    const isVague = project.uses(patcher) && !project.version(patcher);
    const [reason, ...lines] =
      (typescript && !isVague && mismatch(patcher, project.version(patcher), typescript)) || [];
    if (!reason) continue;
    prepare(survey, () => {
      throw Object.assign(new CannotEdit(reason.slice(0, -1)), { file: project.path("package.json"), lines });
    });
  }
}

/** What `typewire init` does. `only` is given for the root of a workspace that has no code of its own. */
export function surveyToMend(project: Project, only?: SurveySettings["only"]): Survey {
  const survey = new Survey(project, { dispatch, only });
  const { plan } = survey;
  const deno = project.denoConfig;
  if (!only) {
    if (project.compilerToInstall) survey.installs.add(project.compilerToInstall);
    if (deno && !project.configs("vite").length) prepare(survey, () => prepareDeno(plan, deno));
    prepare(survey, () => createTsconfig(plan));
    addOptions(survey, mainTsconfigs(plan));
  }
  surveyScripts(survey);
  for (const command of only ? [] : unscripted(project, survey.started))
    survey.turn(undefined, () => survey.run(new Script(command), survey.context));
  if (only) return survey;
  // A script that calls a bundler may be started by hand.
  for (const file of project.files(/^[^.].*\.[cm]?[jt]s$/).filter((item) => !survey.started.has(item)))
    if (!/\.conf(ig)?\./.test(path.basename(file)) || /^esbuild\./.test(path.basename(file)))
      if (/["']esbuild["']|\bBun\.build\(/.test(plan.read(file) ?? ""))
        survey.turn(undefined, () => setUpProgram(survey, survey.context, file));
  doubtOwnBuild(survey);
  refuseMismatch(survey);
  addOptions(survey, survey.tsconfigs);
  addBuildScript(survey);
  return survey;
}
