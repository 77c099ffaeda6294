// `typewire init`: surveys each package, writes the plan, and says what it did and what is left. It asks nothing.
import { SetUpError } from "../../../session/set-up-error";
import type { Terminal } from "../terminal";
import { objectIn, asObject } from "./editing/json";
import { surveyToMend } from "./package-survey";
import { Project } from "./project/project";
import type { Gap, Survey } from "./survey";

interface InitOptions {
  readonly dryRun?: boolean;
  readonly folder?: string;
}

/** A line, and those that are indented below it. */
type Paragraph = readonly string[];

const listed = (items: Iterable<string>): string => new Intl.ListFormat("en-GB").format(items);

/** What is left to do by hand. Scripts that one file holds back share a paragraph. */
function leftToDo({ project, gaps }: Survey): Paragraph[] {
  const groups = new Map<string, Gap[]>();
  for (const gap of gaps) {
    const { obstacle } = gap;
    const key = obstacle && JSON.stringify([obstacle.file ?? gap.script, obstacle.message]);
    if (key) groups.set(key, [...(groups.get(key) ?? []), gap]);
  }
  return [...groups.values()].flatMap((group): Paragraph[] => {
    const [{ obstacle, script, advice, tool }] = group;
    const { file, message, lines = advice } = obstacle!;
    const subject = file
      ? project.shown(file)
      : script
        ? `the script "${script}"`
        : `the set-up of ${tool ?? "a tool"}`;
    const own = [`Left ${subject} as it is, because ${message}.${file && lines.length ? " It needs:" : ""}`, ...lines];
    const scripts = new Set(group.flatMap((gap) => (file && gap.script ? `"${gap.script}"` : [])));
    const held = scripts.size > 1 ? `the scripts ${listed(scripts)} are` : `the script ${listed(scripts)} is`;
    return scripts.size ? [own, [`So ${held} not set up yet.`]] : [own];
  });
}

function adviceOn({ project, plan, advice }: Survey): Paragraph[] {
  const lines = [...advice];
  if (project.isLibrary && !project.isPeer("typewire"))
    lines.push("If others install this package, list typewire in its peerDependencies.");
  if (project.isLibrary && plan.changes.has(project.path("tsconfig.json")))
    lines.push(`If it loads injectables and leaves some types to the app, add "graph": "off" to the tsconfig's entry.`);
  return lines.map((line) => [line]);
}

/** The commands that the user runs next. */
function nextSteps({ project, installs, plan }: Survey, isDone: boolean): string[] {
  const manager = project.packageManager;
  const named = (name: string): string => (manager === "deno" ? `npm:${name}` : name);
  const add = manager === "npm" ? "npm install" : `${manager} add`;
  const again =
    { npm: "npx typewire", bun: "bunx typewire", deno: "deno run -A npm:typewire" }[manager] ?? `${manager} typewire`;
  const builds = "build" in asObject(objectIn(plan.read(project.path("package.json"))).scripts);
  const adding = [
    ...(project.typewireNames.some((name) => project.has(name)) ? [] : [`${add} ${named("typewire")}`]),
    ...(installs.size ? [`${add} -D ${[...installs].map(named).join(" ")}`] : []),
  ];
  if (!isDone) return adding.length ? [...adding, `${again} init`] : [];
  return builds && plan.changes.size ? [...adding, `${manager} run build`] : adding;
}

/** Gives whether all is done. `place` names a package of a workspace. */
function carryOut(survey: Survey, place: string, dryRun: boolean, terminal: Terminal): boolean {
  const { plan, project, tools } = survey;
  const say = (paragraph: Paragraph): void => terminal.write(`${paragraph.join("\n  ")}\n`);
  const left = leftToDo(survey);

  say([`Set-up${place && ` of ${place}`}${tools.size ? ` for ${listed(tools)}` : ""}.`]);
  for (const [file, { isNew, summaries, text }] of plan.changes) {
    try {
      if (!dryRun) plan.write(file);
      const verb = dryRun ? (isNew ? "Would create" : "Would change") : isNew ? "Created" : "Changed";
      say([`${verb} ${project.shown(file)}:`, ...summaries.map((summary) => `It ${summary}.`)]);
    } catch (error) {
      const reason = `it cannot be written (${(error as NodeJS.ErrnoException).code})`;
      left.push([`Left ${project.shown(file)} as it is, because ${reason}. It needs:`, ...text.trimEnd().split("\n")]);
    }
  }
  [...left, ...adviceOn(survey)].forEach(say);
  if (!plan.changes.size && !left.length) say(["There is nothing to change."]);
  const steps = nextSteps(survey, !left.length);
  if (steps.length) say([`Next, run${place && ` in ${place}`}:`, ...steps]);
  return !left.length;
}

/** Gives the exit code: 1 if a script does not run typewire, or something else is left to do by hand. */
export function init({ dryRun = false, folder = process.cwd() }: InitOptions, terminal: Terminal): number {
  const root = new Project(folder);
  const members = root.members.map((member) => new Project(member));
  const asking = members.filter((project) => project.uses(...project.typewireNames) || project.isPeer("typewire"));
  const hasCode = !members.length || root.exists("src") || root.exists("app");
  // If only the root has typewire and no use for it, it is meant for the packages.
  const chosen = asking.length || hasCode ? asking : members.filter((project) => project.exists("tsconfig.json"));
  if (!chosen.length && !hasCode)
    throw new SetUpError(
      "No package of this workspace has typewire or a tsconfig.json: run this in the one to set up.",
    );
  // The root comes first, since the packages may use its files.
  const whole = surveyToMend(root, hasCode ? undefined : chosen.map((project) => project.folder));
  const done = [
    (!hasCode && !whole.gaps.length) || carryOut(whole, "", dryRun, terminal),
    ...chosen.map((project) => carryOut(surveyToMend(project), root.shown(project.folder), dryRun, terminal)),
  ];
  return done.every(Boolean) ? 0 : 1;
}
