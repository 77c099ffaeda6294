// `typewire build`: what tsc does, with the wiring.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { byCodeUnit, folderOf } from "../../model/source/paths";
import { codes } from "../../model/problems";
import type { Session } from "../../session";
import { kindOf } from "../../session/files/disk";
import type { ProjectConfig, Report } from "../../session/engine";
import { findTsconfig } from "../../session/files/tsconfig";
import { formatReports } from "../../session/format";
import type { BuildOptions } from "./build-arguments";
import type { LastBuild } from "./last-build";
import { counted } from "./terminal";
import type { Terminal } from "./terminal";
import { shown, Workspace } from "./workspace";

/** What became of one project. */
interface Outcome {
  readonly text: string;
  readonly errors: number;
  readonly skipped: boolean;
  /** It was meant to emit and has not, or it has errors under `--stopBuildOnErrors`. */
  readonly withheld: boolean;
}

export interface Round {
  /** No project had changed since the round before. */
  readonly idle: boolean;
  readonly text: string;
  readonly errors: number;
  /** As tsc has it: 0, or with errors 1 if outputs were skipped and 2 if they were written. */
  readonly status: number;
}

const CANNOT_WRITE = 5033;

function writeOutput(path: string, text: string, sparing: boolean): Report | undefined {
  try {
    // Whatever watches the outputs should see only those that change.
    if (sparing && kindOf(path) === "file" && readFileSync(path, "utf8") === text) return undefined;
    if (!kindOf(folderOf(path))) mkdirSync(folderOf(path), { recursive: true });
    writeFileSync(path, text);
    return undefined;
  } catch (error) {
    const message = `Could not write file '${path}': ${(error as Error).message}.`;
    return { code: CANNOT_WRITE, severity: "error", message };
  }
}

export function inOrder(reports: readonly Report[]): Report[] {
  return reports.toSorted(
    (a, b) => byCodeUnit(a.at?.file ?? "", b.at?.file ?? "") || (a.at?.start ?? 0) - (b.at?.start ?? 0),
  );
}

export const errorsIn = (reports: readonly Report[]): number =>
  reports.filter(({ severity }) => severity === "error").length;

export class Build {
  readonly workspace: Workspace;
  readonly #outcomes = new Map<string, Outcome>();

  constructor(
    private readonly options: BuildOptions,
    private readonly terminal: Terminal,
    private readonly last?: LastBuild,
  ) {
    const { projects, toolchain, overrides, buildFlags } = options;
    const readConfig = (path: string): ProjectConfig =>
      toolchain.readConfig(path, buildFlags.has("build") || projects.includes(path) ? overrides : undefined);
    this.workspace = new Workspace(projects, { ...toolchain, readConfig }, options.emit ? "build" : "check");
  }

  #build(session: Session): Outcome {
    const { options, errors } = session.config;
    const { watch: watching, buildFlags } = this.options;
    const forced = buildFlags.has("force");
    const sparing = watching || (!forced && Boolean(options.incremental || options.composite));
    const lines = buildFlags.has("verbose") ? [`Building ${shown(session.config.path)}.\n`] : [];
    const unwritten: Report[] = [];
    const write = (path: string, text: string): void => {
      // The time of the build info says which outputs it knows of.
      const fault = writeOutput(
        path,
        text,
        sparing && !path.endsWith(".tsbuildinfo") && path !== options.tsBuildInfoFile,
      );
      this.last?.wrote(path);
      if (fault) unwritten.push(fault);
      else if (options.listEmittedFiles) lines.push(`TSFILE: ${path}\n`);
    };
    const { reports, skipped, emitted } = session.build({ write, watching, forced });
    this.last?.add(session);
    const all = inOrder([...errors, ...reports, ...session.problems, ...unwritten]);
    return {
      text: lines.join("") + session.format(all, this.terminal.colour),
      errors: errorsIn(all),
      skipped,
      withheld: (!emitted && !options.noEmit) || (buildFlags.has("stopbuildonerrors") && errorsIn(all) > 0),
    };
  }

  /** A project that this one refers to and that has withheld its declarations. */
  #blocker({ references }: ProjectConfig): string | undefined {
    if (!this.options.emit) return undefined;
    return references
      .map((reference) => findTsconfig(reference, "."))
      .find((path) => this.#outcomes.get(path)?.withheld);
  }

  #project(config: ProjectConfig): Outcome {
    const blocker = this.#blocker(config);
    const last = this.#outcomes.get(config.path);
    if (blocker) {
      this.workspace.release(config.path);
      const fault = this.options.buildFlags.has("stopbuildonerrors") ? "has errors" : "has emitted nothing";
      const text = `${shown(config.path)} was not built, because ${shown(blocker)} ${fault}.\n`;
      return last?.text === text ? last : { text, errors: 0, skipped: true, withheld: true };
    }
    const { session, changed } = this.workspace.open(config);
    const outcome = changed || !last ? this.#build(session) : last;
    if (!this.options.watch) this.workspace.release(config.path);
    return outcome;
  }

  /** A project that is set up for a bundler or a loader has `noEmit`, and may use this command only as a check. */
  #nothingToWrite(projects: readonly ProjectConfig[]): string {
    if (!this.options.emit || !projects.length || !projects.every(({ options }) => options.noEmit)) return "";
    const names = projects.map(({ path }) => shown(path)).join(" and ");
    const message =
      `Nothing was written, because "noEmit" is set in ${names}.\n` +
      `  To get JavaScript, set "noEmit" to false and "outDir" to a folder, there or in a tsconfig that you name with -p.\n` +
      "  If you only want the check, run `typewire build --noEmit`.";
    const how = { colour: this.terminal.colour, cwd: process.cwd(), textOf: () => undefined };
    return formatReports([{ code: codes.setUp, severity: "warning", message }], how);
  }

  /** Builds each project that has changed, and reports on all. */
  round(): Round {
    const before = [...this.#outcomes.values()];
    const projects = this.workspace.projects();
    for (const path of this.#outcomes.keys())
      if (!projects.some((item) => item.path === path)) this.#outcomes.delete(path);
    for (const config of projects) this.#outcomes.set(config.path, this.#project(config));
    const outcomes = projects.map(({ path }) => this.#outcomes.get(path)!);
    const note = this.#nothingToWrite(projects);
    const errors = outcomes.reduce((sum, outcome) => sum + outcome.errors, 0);
    return {
      idle: before.length === outcomes.length && outcomes.every((outcome) => before.includes(outcome)),
      text: outcomes.map(({ text }) => text).join("") + note,
      errors,
      status: !errors ? 0 : outcomes.some(({ skipped }) => skipped) ? 1 : 2,
    };
  }
}

export function buildOnce(options: BuildOptions, terminal: Terminal, last?: LastBuild): number {
  const build = new Build(options, terminal, last);
  const { text, errors, status } = build.round();
  if (!errors) last?.save(build.workspace.watched().files, text);
  terminal.write(text + (errors && terminal.colour ? `Found ${counted(errors, "error")}.\n` : ""));
  return status;
}
