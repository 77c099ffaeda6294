// Goes through the scripts of a package, command by command. It finds each that compiles or runs TypeScript without
// typewire, and plans the edits that mend it. `typewire init` writes that plan, and `typewire check` reports the gaps.
import { Modules } from "./editing/modules";
import { CannotEdit, NotWired } from "./editing/text";
import { Plan } from "./plan";
import { isWithin } from "./project/folders";
import type { Project } from "./project/project";
import { Reach } from "./project/reach";
import type { Command, Context, Start } from "./scripts/command";
import { Script } from "./scripts/shell";
import type { SimpleCommand, Word } from "./scripts/shell";

/** What a command needs in order to run typewire. */
export interface Need {
  /** The tool, as the summary of `init` lists it. */
  readonly tool?: string;
  /** It completes `The script "build"`. */
  readonly problem: string;
  /** What to do about it, in whole sentences. */
  readonly advice: readonly string[];
  /** The files that the command is known to compile or start. */
  sources(): readonly string[];
  /** True if the command may well do no harm as it is. */
  readonly doubtful?: boolean;
  /** True if all that it lacks is the plugin's entry in a tsconfig. */
  readonly lacksEntry?: boolean;
}

/** A need that was not met before `init`. */
export interface Gap extends Need {
  /** There is none for a tool that the package has and that no script runs. */
  readonly script: string | undefined;
  /** Why `init` cannot mend it. */
  obstacle?: CannotEdit;
  /** True if the obstacle also hides whether the command runs typewire already. */
  readonly unread?: boolean;
}

export interface SurveySettings {
  /** Hands a command to the set-up of its tool. It may change the context, as `cd` does. */
  dispatch(survey: Survey, command: SimpleCommand, context: Context, start?: Start): void;
  /** Each script is judged against the files on disk, and not against the edits made for other scripts. */
  readonly readOnly?: boolean;
  /** For the root of a workspace with no code of its own: the folders of the packages that use typewire. */
  readonly only?: readonly string[];
}

/** Scripts start one another through files, and may do so in a circle. */
const DEEPEST = 12;

export class Survey {
  readonly plan: Plan;
  readonly modules: Modules;
  readonly reach: Reach;
  readonly gaps: Gap[] = [];
  /** The tools that were found to compile or run TypeScript. */
  readonly tools = new Set<string>();
  /** The tools that a script starts, by the names of their commands. */
  readonly started = new Set<string>();
  /** The tsconfig files that commands build. */
  readonly tsconfigs = new Set<string>();
  /** Which of ts-patch and ttypescript the commands rely on. */
  readonly patchers = new Set<string>();
  /** The variables that have been given typewire's name, each of which may serve several commands. */
  readonly renamed = new Set<Word>();
  /** The commands that `init` does not know, with the script of each. */
  readonly strangers: { readonly script: string | undefined; readonly name: string }[] = [];
  /** Development packages to install. */
  readonly installs = new Set<string>();
  readonly advice = new Set<string>();
  /** Steps that wait until every script has had its turn. */
  readonly later: (() => void)[] = [];
  /** Whether a command builds the package. */
  builds = false;
  /** The script whose turn it is. */
  script: string | undefined;
  /** True if it only finds out whether a text is a command that would need a change. */
  isTrial = false;
  #depth = 0;

  constructor(
    readonly project: Project,
    readonly settings: SurveySettings,
  ) {
    this.plan = new Plan(project);
    this.modules = new Modules(this.plan);
    this.reach = new Reach(this.plan);
  }

  /** What a package's script starts with. */
  get context(): Context {
    const registered = /^\s*node-options\s*=.*\/register\b/m.exec(this.plan.read(this.project.path(".npmrc")) ?? "");
    return {
      cwd: this.project.folder,
      lost: false,
      variables: new Map(),
      registered: this.project.typewireNames.some((name) => registered?.[0].includes(`${name}/register`)),
    };
  }

  /** Gives a script its turn. Its edits are kept only if all its gaps are mended. */
  turn(script: string | undefined, step: () => void): void {
    const before = this.plan.changes;
    const first = this.gaps.length;
    this.script = script;
    step();
    const gaps = this.gaps.slice(first);
    if (gaps.length && !this.settings.readOnly && !gaps.some(({ obstacle }) => obstacle))
      gaps[0].obstacle = this.#missingPackage();
    if (this.settings.readOnly || gaps.some(({ obstacle }) => obstacle)) this.plan.changes = before;
  }

  /** An edit would break a script that works today, if typewire or a compiler that it can use is not there. */
  #missingPackage(): NotWired | undefined {
    const { project } = this;
    if (!project.isInstalled) return undefined;
    const missing = project.typewireNames.some((name) => project.has(name)) ? project.compilerToInstall : "typewire";
    return missing ? this.installFirst(missing) : undefined;
  }

  /** The obstacle for a package that must be installed before a script can be changed. */
  installFirst(name: string): NotWired {
    if (name !== "typewire") this.installs.add(name);
    return Object.assign(new NotWired(`${name} must be installed first`), { lines: [] });
  }

  /** Surveys each command of a script. `trailing` are arguments that its last command gets from elsewhere. */
  run(script: Script, context: Context, trailing: readonly Word[] = []): void {
    if (this.#depth > DEEPEST) return;
    const first = this.gaps.length;
    const starts: number[] = [];
    const valid = script.visit({}, ({ words }) => starts.push(words[0]?.start ?? -1));
    this.#depth++;
    const { cwd, lost, variables, registered } = context;
    script.visit({ cwd, lost, variables, registered }, ({ assignments, words }, state) => {
      const isLast = words[0]?.start === starts.at(-1);
      this.settings.dispatch(this, { assignments, words: isLast ? [...words, ...trailing] : words }, state);
    });
    if (!valid) this.#unreadable(script, context);
    this.#depth--;
    this.finish(script, first);
  }

  /** Surveys commands that are written in a file which is never changed. What they need is said of that file. */
  runFrom(file: string, text: string, context: Context): void {
    const first = this.gaps.length;
    this.run(new Script(text), context);
    for (const { obstacle } of this.gaps.slice(first)) if (obstacle?.lines?.length) obstacle.file ??= file;
  }

  /** Surveys the command that another starts, as `cross-env` does. `changes` are what the outer one does to it. */
  start(outer: Command, command: SimpleCommand, changes: Partial<Context & Start> = {}): void {
    const { cwd, lost, variables, registered, first, launcher } = { ...outer, launcher: [], ...changes };
    this.settings.dispatch(this, command, { cwd, lost, variables, registered }, { first, launcher });
  }

  /** Saves a script's edits. If that fails, it is the obstacle of the gaps from `first` on. */
  finish(script: Script, first: number): void {
    const gaps = this.gaps.slice(first);
    if (gaps.some(({ obstacle }) => obstacle)) return;
    try {
      script.finish();
    } catch (error) {
      if (!(error instanceof CannotEdit)) throw error;
      for (const gap of gaps) gap.obstacle = error;
    }
  }

  /** A script for the shell of Windows may not parse. It matters only if a part of it would need a change. */
  #unreadable(script: Script, context: Context): void {
    const parts = script.text.split(/[&|;()"'`\n]+/).filter((part) => part !== script.text);
    if (!parts.some((part) => this.wouldChange(part, context))) return;
    this.doubt("is not valid in a POSIX shell, so init cannot read it", "Have it run typewire by hand.");
  }

  /** Whether a text, taken as a script, would have a gap. Nothing is kept of the trial. */
  wouldChange(text: string, { cwd, registered }: Context): boolean {
    const trial = new Survey(this.project, this.settings);
    trial.plan.changes = this.plan.changes;
    trial.script = this.script;
    trial.#depth = this.#depth + 1;
    trial.isTrial = true;
    trial.run(new Script(text, () => {}), { cwd, registered, lost: false, variables: new Map() });
    return trial.gaps.length > 0;
  }

  #concerns(need: Need): boolean {
    const { only } = this.settings;
    if (!only) return true;
    const sources = this.sourcesOf(need);
    return sources.some((file) => only.some((folder) => isWithin(folder, file))) || !!this.reach.callerFrom(sources);
  }

  #attempt(context: Context | undefined, need: Need, mend: () => void, isKnownGap: boolean): void {
    if (!context?.lost && !this.#concerns(need)) return;
    if (need.tool) this.tools.add(need.tool);
    const before = this.plan.changes;
    const gap: Gap = { ...need, script: this.script };
    try {
      if (context?.lost) throw new CannotEdit("init cannot tell in which folder it runs");
      mend();
    } catch (error) {
      if (!(error instanceof CannotEdit)) throw error;
      const unread = context?.lost || !(isKnownGap || error instanceof NotWired);
      return void this.gaps.push({ ...gap, obstacle: error, unread });
    }
    if (isKnownGap || this.plan.changes !== before) this.gaps.push(gap);
  }

  /** Records that a command does not run typewire. `mend` makes the edits, or throws `CannotEdit`. */
  lacks(context: Context | undefined, need: Need, mend: () => void): void {
    this.#attempt(context, need, mend, true);
  }

  /** As `lacks`, where a configuration file decides. There is no gap if `mend` finds nothing to change in any file. */
  ensure(context: Context | undefined, need: Need, mend: () => void): void {
    this.#attempt(context, need, mend, false);
  }

  /** Gives what `read` finds in a tool's configuration. If that cannot be read, it is a gap, and nothing is found. */
  tryReading<T>(context: Context, need: Need, read: () => T[]): T[] {
    try {
      return read();
    } catch (error) {
      this.ensure(context, need, () => {
        throw error;
      });
      if (!(error instanceof CannotEdit)) throw error;
      return [];
    }
  }

  /** The files that a need names. There are none if its configuration cannot be read. */
  sourcesOf(need: Need): readonly string[] {
    try {
      return need.sources();
    } catch (error) {
      if (!(error instanceof CannotEdit)) throw error;
      return [];
    }
  }

  /** Records a gap that only the user can mend. */
  refuse(need: Need): void {
    this.lacks(undefined, need, () => {
      throw new NotWired(`it ${need.problem}`);
    });
  }

  /** Records that the script may not run typewire. */
  doubt(problem: string, advice: string, sources: readonly string[] = []): void {
    this.refuse({ problem, advice: [advice], sources: () => sources, doubtful: true });
  }
}
