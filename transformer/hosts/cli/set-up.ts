// Why typewire would not run in a project's own scripts. It is the survey of `typewire init`, with nothing mended.
import { codes } from "../../model/problems";
import { folderOf } from "../../model/source/paths";
import type { ProjectConfig, Report } from "../../session/engine";
import { mentionsTypewire, pluginEntry } from "../../session/files/tsconfig";
import { SetUpError } from "../../session/set-up-error";
import { installedVersion } from "../../session/toolchain";
import { surveyAsItIs } from "./init/package-survey";
import { Project } from "./init/project/project";
import { mismatch } from "./init/set-ups/compilers/patchers";
import { ENTRY } from "./init/set-ups/compilers/tsc";
import type { Gap, Survey } from "./init/survey";
import { shown } from "./workspace";

const POINTER = "`npx typewire init` sets up the tools of a project.";

function fault(severity: Report["severity"], ...lines: string[]): Report {
  return { code: codes.setUp, severity, message: [...lines, POINTER].join("\n  ") };
}

/** Entries that are meant for typewire, but that no tool reads. */
function misplacedEntries(config: ProjectConfig): Report[] {
  const name = shown(config.path);
  const ours = (entry: unknown): boolean => /"typewire(\/transformer[^"]*)?"/.test(JSON.stringify(entry) ?? "");
  if (pluginEntry(config)) return [];
  if (ours(config.raw.plugins))
    return [
      fault("error", `"plugins" is at the top of ${name}, where nothing reads it.`, `Move it into "compilerOptions".`),
    ];
  return config.plugins
    .filter(ours)
    .map((entry) =>
      fault("error", `The plugin entry ${JSON.stringify(entry)} of ${name} loads no transformer.`, `Write ${ENTRY}.`),
    );
}

/** A gap is an error only if code that the script compiles or runs would throw. */
function gapFault(survey: Survey, gap: Gap): Report {
  const { script, problem, advice, obstacle, doubtful } = gap;
  const subject = script === undefined ? "The project" : `The script "${script}"`;
  if (obstacle && gap.unread) {
    const where = obstacle.file
      ? ` In ${shown(obstacle.file)}, ${obstacle.message}.`
      : ` ${obstacle.message.replace(/^i/, "I")}.`;
    return fault("warning", `${subject} may not run typewire.${where}`, ...advice);
  }
  const caller = doubtful ? undefined : survey.reach.callerFrom(survey.sourcesOf(gap));
  const why = caller ? [`It reaches ${shown(caller)}, which uses typewire.`] : [];
  return fault(caller ? "error" : "warning", `${subject} ${problem}.`, ...why, ...advice);
}

/** A patcher that a script relies on must serve the compiler. One that is only installed gets a warning. */
function patcherFaults({ project, patchers }: Survey, config: ProjectConfig, typescript: string): Report[] {
  const idle = !patchers.size && pluginEntry(config) && project.uses("ts-patch");
  return (idle ? ["ts-patch"] : [...patchers]).flatMap((patcher) => {
    const lines = mismatch(patcher, installedVersion(patcher, folderOf(config.path)), typescript);
    return lines ? fault(idle ? "warning" : "error", ...lines) : [];
  });
}

/** The survey of the package that a tsconfig is in, unless it is among those that have had one. */
function surveyOnce(tsconfig: string, surveyed: Set<string>): Survey[] {
  try {
    const project = new Project(folderOf(tsconfig));
    if (surveyed.has(project.folder)) return [];
    surveyed.add(project.folder);
    return [surveyAsItIs(project)];
  } catch (error) {
    // With no package.json, or with one that the package manager refuses, no script can run.
    if (!(error instanceof SetUpError)) throw error;
    return [];
  }
}

/** What the projects of one run share, so that the faults of a package's scripts are given once. */
export interface SetUpRun {
  /** The tsconfig that the user has named, whose package may hold the scripts for all that it refers to. */
  readonly top: string;
  /** The folders of the packages that have been reported on. */
  readonly surveyed: Set<string>;
}

export function setUpFaults(
  config: ProjectConfig,
  typescript: string,
  { top, surveyed }: SetUpRun = { top: config.path, surveyed: new Set() },
): Report[] {
  const misplaced = misplacedEntries(config);
  if (!pluginEntry(config) && !misplaced.length && !mentionsTypewire(config)) return [];
  const faults = [config.path, top]
    .flatMap((tsconfig) => surveyOnce(tsconfig, surveyed))
    .flatMap((survey) => {
      // A misplaced entry explains a missing one.
      const gaps = survey.gaps.filter(({ lacksEntry }) => !lacksEntry || !misplaced.length);
      return [...gaps.map((gap) => gapFault(survey, gap)), ...patcherFaults(survey, config, typescript)];
    });
  return [...misplaced, ...new Map(faults.map((report) => [report.message, report])).values()];
}
