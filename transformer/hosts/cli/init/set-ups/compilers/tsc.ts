// tsc and the commands that take its arguments. `typewire build` takes them too, so only the command's name changes.
import path from "node:path";
import { kindOf } from "../../../../../session/files/disk";
import { TRANSFORMER } from "../../../../../session/files/tsconfig";
import { CannotEdit, NotWired } from "../../editing/text";
import type { Plan } from "../../plan";
import type { Project } from "../../project/project";
import { isSource } from "../../project/sources";
import { Tsconfig, tsconfigAt } from "../../project/tsconfigs";
import { pathIn } from "../../scripts/command";
import type { Command, Context } from "../../scripts/command";
import { removeLeading, replace, scriptIn, textOf } from "../../scripts/shell";
import type { Word } from "../../scripts/shell";
import type { Survey } from "../../survey";
import { mayBePatched, mismatch, patchesCompiler } from "./patchers";
import { addEntry, hasEntry } from "./tsconfig";

export const ENTRY = `{ "transform": "${TRANSFORMER}", "transformProgram": true }`;

const ONLY_PRINTS = ["v", "version", "h", "help", "all", "init", "showconfig", "listfilesonly", "clean", "dry"];
const BUNDLERS = ["vite", "webpack", "rollup", "esbuild", "tsup", "tsdown", "next", "@rspack/core", "@rsbuild/core"];

/** The arguments of tsc, whose flags have one dash or two, in any case. */
class Compilation {
  /** Why not every argument is understood. */
  readonly unclear: string | undefined;
  readonly #flags = new Map<string, Word | undefined>();
  readonly #operands: Word[] = [];

  constructor(
    private readonly plan: Plan,
    private readonly command: Command,
  ) {
    const { args } = command;
    const isFlag = (word: Word | undefined): boolean => word?.value.startsWith("-") ?? false;
    for (const [at, word] of args.entries()) {
      if (isFlag(word)) this.#flags.set(word.value.replace(/^--?/, "").toLowerCase(), args[at + 1]);
      else if (!/^--?(out|root|base|declarationDir|tsBuildInfo|generate|exclude|p$|project)/i.test(args[at - 1]?.value))
        this.#operands.push(word);
    }
    const odd = this.#operands.find((word) => !word.literal || word.value.startsWith("@") || isSource(word.value));
    const computed = [this.#project].find((word) => word && !word.literal);
    if (odd && isSource(odd.value)) this.unclear = "it names source files, and typewire compiles those of a tsconfig";
    else if (odd ?? computed) this.unclear = `init cannot tell what ${textOf((odd ?? computed)!)} stands for`;
  }

  get #project(): Word | undefined {
    return this.#flags.get("p") ?? this.#flags.get("project");
  }

  /** The projects that it compiles. */
  get projects(): Tsconfig[] {
    const { plan, command } = this;
    if (this.unclear) return [];
    const at = (word: Word): string => tsconfigAt(pathIn(command, word));
    if (!this.#flags.has("b") && !this.#flags.has("build")) {
      const config = this.#project ? new Tsconfig(plan, at(this.#project)) : Tsconfig.nearest(plan, command.cwd);
      return config.isSolution ? [] : [config];
    }
    const named = this.#operands.map(at).filter(kindOf);
    const files = named.length ? named : [path.join(command.cwd, "tsconfig.json")];
    return files.flatMap((file) => new Tsconfig(plan, file).projects);
  }

  get sources(): string[] {
    const named = this.#operands.filter(({ value }) => isSource(value));
    return [
      ...named.map(({ value }) => path.resolve(this.command.cwd, value)),
      ...this.projects.flatMap((item) => item.sources),
    ];
  }

  /** Whether it writes JavaScript for a project, where that can be told. */
  emits(config?: Tsconfig): boolean | undefined {
    if (ONLY_PRINTS.some((flag) => this.#flags.has(flag))) return false;
    const holds = ["noEmit", "emitDeclarationOnly"].map((name) =>
      this.#flags.has(name.toLowerCase())
        ? this.#flags.get(name.toLowerCase())?.value !== "false"
        : config?.option(name),
    );
    if (holds.some(Boolean)) return false;
    return config?.complete || holds[0] === false ? true : undefined;
  }

  /** The projects for which it may write JavaScript. */
  get emitting(): Tsconfig[] {
    // Beside a bundler, a project that cannot be read in full is taken to be only checked, unless it has an outDir.
    const isAlone = !this.plan.project.uses(...BUNDLERS);
    return this.projects.filter((config) => this.emits(config) ?? (isAlone || config.option("outDir")));
  }

  get isIdle(): boolean {
    return this.unclear ? this.emits() === false : !this.emitting.length;
  }
}

/** The command that builds a package: `tspc` if it has a ts-patch that serves its compiler. */
export function builderOf(project: Project): string {
  const typescript = project.version("typescript") ?? "5";
  const serves = project.uses("ts-patch") && !mismatch("ts-patch", project.version("ts-patch") ?? "3", typescript);
  return serves && Number.parseInt(typescript) > 4 ? "tspc" : "typewire build";
}

/** For a command that runs the plugins of its tsconfig files. */
export function requireEntry(
  survey: Survey,
  command: Context & { readonly name: string },
  patcher: string,
  configs: readonly Tsconfig[],
): void {
  survey.patchers.add(patcher);
  survey.tools.add(patcher);
  for (const config of configs.filter((item) => survey.plan.isFile(item.file) && !hasEntry(item))) {
    const need = {
      problem: `builds with ${command.name}, but ${survey.project.shown(config.file)} has no entry for typewire`,
      advice: [`Add ${ENTRY} to "plugins" in "compilerOptions".`],
      sources: () => config.sources,
      lacksEntry: true,
    };
    survey.lacks(command, need, () => addEntry(survey.plan, config.file));
  }
}

function rename({ word, launcher, name }: Command, builder: string): void {
  const launchers = launcher.map(({ value }) => value);
  const inBin = /^(.*node_modules\/\.bin\/)[\w-]+$/.exec(word.value)?.[1];
  // A launcher that fetches the compiler, or Node with the compiler's own script, cannot start another command.
  const fetches = launchers.some((value) => /^(dlx|pnpx|-p|--package.*)$/.test(value));
  if (fetches || (word.value !== name && !inBin)) launcher.forEach(removeLeading);
  if (launchers[0] === "node" && launchers.length > 1 && !inBin)
    throw new NotWired("it gives options to Node, which NODE_OPTIONS would have to hold");
  replace(word, (inBin ?? "") + builder);
}

function replaceCompiler(survey: Survey, command: Command, compilation: Compilation): void {
  const { plan, project } = survey;
  const builder = builderOf(project);
  const other = (project.major("typescript") ?? 5) < 7 ? ", or tspc from ts-patch" : "";
  const need = {
    tool: builder === "tspc" ? "ts-patch" : builder,
    problem: `emits with ${command.name === "tsc" ? "plain tsc" : command.name}, which runs no plugins, so its output throws when it is run`,
    advice: [`Use \`typewire build\`${other}. If it only checks types, add --noEmit.`],
    sources: () => compilation.sources,
    // Beside a bundler, the output may never be run.
    doubtful: mayBePatched(project) || project.uses(...BUNDLERS),
  };
  survey.lacks(command, need, () => {
    if (compilation.unclear) throw new CannotEdit(compilation.unclear);
    if (!/^(tsc|tsgo)$/.test(command.name)) throw new NotWired(`${command.name} cannot run typewire`);
    rename(command, builder);
    for (const { file } of compilation.emitting) {
      if (builder === "tspc") addEntry(plan, file);
      else survey.tsconfigs.add(file);
    }
  });
}

/** tsc, tsgo, vue-tsc, tspc and ttsc. */
export function setUpTsc(survey: Survey, command: Command): void {
  const compilation = new Compilation(survey.plan, command);
  if (compilation.isIdle) return;
  // There is nothing to report of a project that is not there, though an earlier command may write it.
  const isMissing = !compilation.unclear && !compilation.emitting.some(({ file }) => survey.plan.isFile(file));
  if (isMissing && survey.settings.readOnly) return;
  survey.builds = true;
  const patches = command.name === "tspc" || (command.name !== "tsgo" && patchesCompiler(survey.project));
  if (command.name === "ttsc") requireEntry(survey, command, "ttypescript", compilation.emitting);
  else if (patches) requireEntry(survey, command, "ts-patch", compilation.emitting);
  else replaceCompiler(survey, command, compilation);
}

/** tsc-watch has options of its own, of which some hold commands. */
export function setUpTscWatch(survey: Survey, command: Command): void {
  const { args } = command;
  const takesValue = (word: Word | undefined): boolean => /^--(on[A-Z]\w+|compiler)$/.test(word?.value ?? "");
  for (const [at, word] of args.entries())
    if (takesValue(args[at - 1]) && args[at - 1].value !== "--compiler") survey.run(scriptIn(word), command);
  const compiler = args[args.findIndex(({ value }) => value === "--compiler") + 1]?.value ?? "";
  const name = /\bts-patch\b/.test(compiler) ? "tspc" : /\bttypescript\b/.test(compiler) ? "ttsc" : command.name;
  setUpTsc(survey, {
    ...command,
    name,
    args: args.filter((word, at) => !takesValue(word) && !takesValue(args[at - 1])),
  });
}

export function setUpTypewire(survey: Survey, command: Command): void {
  if (command.args[0]?.value !== "build") return;
  const compilation = new Compilation(survey.plan, { ...command, args: command.args.slice(1) });
  survey.tools.add("typewire build");
  survey.builds = true;
  for (const { file } of compilation.emitting) survey.tsconfigs.add(file);
}
