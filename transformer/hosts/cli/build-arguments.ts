// The arguments of `typewire build`, which are tsc's. The project's own compiler parses the compiler options.
import path from "node:path";
import { folderOf, withSlashes } from "../../model/source/paths";
import type { CompilerOptions, Toolchain } from "../../session/engine";
import { kindOf } from "../../session/files/disk";
import { findTsconfig } from "../../session/files/tsconfig";
import { formatReports } from "../../session/format";
import { SetUpError } from "../../session/set-up-error";
import { loadToolchain } from "../../session/toolchain";
import { flagOf, flagsOf, isBuildMode } from "./build-flags";

export interface BuildOptions {
  /** The tsconfig files that are named. */
  readonly projects: readonly string[];
  readonly toolchain: Toolchain;
  /** They win over those of a named project, and under `--build` over those of the projects that it refers to. */
  readonly overrides: CompilerOptions;
  /** The flags that only `tsc --build` has, and `build` itself, in lower case. */
  readonly buildFlags: ReadonlySet<string>;
  readonly watch: boolean;
  /** False under `--noEmit`. */
  readonly emit: boolean;
  readonly pretty: boolean | undefined;
  /** The flags that were given, and ask for a report which only tsc can print. */
  readonly ignored: readonly string[];
}

const BUILD_FLAGS = ["verbose", "force", "stopbuildonerrors", "dry", "clean"];
const REPORTS = ["listFiles", "explainFiles", "diagnostics", "extendedDiagnostics", "generateTrace", "locale"];
const PATHS = ["outDir", "outFile", "rootDir", "rootDirs", "baseUrl", "typeRoots", "declarationDir", "tsBuildInfoFile"];

/** The folder whose compiler is to parse the arguments: that of the first project that they seem to name. */
function homeOf(args: readonly string[]): string {
  const named = args.find((argument, at) =>
    isBuildMode(args)
      ? kindOf(path.join(argument, "tsconfig.json")) || (argument.endsWith(".json") && kindOf(argument))
      : ["p", "project"].includes(flagOf(args[at - 1])),
  );
  return folderOf(findTsconfig(named, process.cwd()));
}

function withAbsolutePaths(options: CompilerOptions): CompilerOptions {
  const absolute = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(absolute) : typeof value === "string" ? withSlashes(path.resolve(value)) : value;
  return Object.fromEntries(
    Object.entries(options).map(([name, value]) => [name, PATHS.includes(name) ? absolute(value) : value]),
  );
}

export function readBuildArguments(given: readonly string[]): BuildOptions {
  const args = given.flatMap((argument) => /^(--project)=(.*)$|^(-p)([./].*)$/s.exec(argument)?.slice(1) ?? argument);
  const words = args.filter((argument) => argument !== undefined);
  const flags = flagsOf(words);
  const building = isBuildMode(words);
  const isOwn = (at: number): boolean => building && (at === 0 || BUILD_FLAGS.includes(flags[at]));
  const toolchain = loadToolchain(homeOf(words), process.cwd());
  const rest = words.filter((_word, at) => !isOwn(at));
  const { options, operands, errors } = toolchain.parseArguments(rest);
  const how = { colour: false, cwd: process.cwd(), textOf: () => undefined };
  if (errors.length) throw new SetUpError(formatReports(errors, how).trimEnd());
  if (operands.length && !building)
    throw new SetUpError(`typewire compiles the files of a tsconfig, so ${operands[0]} cannot be named. Use -p.`);
  const { project, watch, pretty, noEmit, ...others } = options;
  const named = building && operands.length ? operands : [project as string | undefined];
  const kept = Object.entries(others).filter(([name]) => !REPORTS.includes(name));
  return {
    projects: named.map((name) => findTsconfig(name, process.cwd())),
    toolchain,
    overrides: withAbsolutePaths({ ...Object.fromEntries(kept), ...(noEmit === false && { noEmit }) }),
    buildFlags: new Set(flags.flatMap((flag, at) => (isOwn(at) ? (at ? flag : "build") : []))),
    watch: Boolean(watch),
    emit: !noEmit,
    pretty: pretty as boolean | undefined,
    ignored: REPORTS.filter((name) => options[name]),
  };
}
