// From a compiler to plain data: the facts, the problems and the rewrites of a whole project.
import type ts from "typescript";
import type { Compiler } from "../compiler/compiler";
import { TypeIds } from "../ids/type-ids";
import type { ManifestSource, TypedModule } from "../manifest/write";
import type { FileAnalysis } from "../model/analysis";
import type { FileFacts, ProjectFacts } from "../model/facts";
import { byCodeUnit } from "../model/paths";
import { codes } from "../model/problems";
import type { Problem } from "../model/problems";
import type { Results } from "./cache";
import type { ProgramContext } from "./context";
import { discover } from "./discovery";
import { analyseFile } from "./file";
import { librariesOf } from "./libraries";
import { lookalikesIn } from "./lookalikes";
import { Markers } from "./markers";
import { handWritten, moduleTypes } from "./module-types";
import { unreadableWarnings, withUntraced } from "./untraced";

/** It stays the same object for as long as a cache keeps the file's analysis. */
export type FileChange = Pick<FileAnalysis, "outline" | "rewrites">;

export interface ProjectAnalysis {
  readonly facts: ProjectFacts;
  readonly problems: readonly Problem[];
  /** By path. A file that uses nothing of typewire has no entry. */
  readonly changes: ReadonlyMap<string, FileChange>;
  readonly manifest: ManifestSource;
}

function neverWired(files: readonly FileAnalysis[]): Problem[] {
  const wired = new Set(files.flatMap((file) => file.wired));
  return files
    .flatMap((file) => file.unwired)
    .filter(({ owner }) => !wired.has(owner))
    .map(({ name, at }) => ({
      code: codes.neverWired,
      severity: "warning",
      message: `Parameter ${name} is marked for autowiring, but nothing wires it.\n  Add @autowired to its method or class, or /** @autowired */ to its function.`,
      at,
    }));
}

/** `results` holds what is known of files already, and gains what is not. */
export function analyseProject(compiler: Compiler, results = new Map<string, Results>()): ProjectAnalysis {
  const ids = new TypeIds(compiler);
  const { modules } = ids.names;
  const program: ProgramContext = { compiler, ids, markers: new Markers(compiler, ids.names) };
  const resultsOf = (file: ts.SourceFile): Results => {
    const path = compiler.pathOf(file);
    if (!results.has(path)) results.set(path, {});
    return results.get(path)!;
  };
  const analyses = compiler
    .sourceFiles()
    .map((file) => (resultsOf(file).analysis ??= withUntraced(program, analyseFile(program, file))));
  analyses.sort((a, b) => byCodeUnit(a.facts.file, b.facts.file));

  const problems = [...analyses.flatMap((file) => file.problems), ...neverWired(analyses)];
  const changes = new Map<string, FileChange>();
  const files = analyses.map((analysis): FileFacts => {
    const { outline, facts, loads, rewrites } = analysis;
    const found = loads.map((load) => discover(load, analyses, compiler.directory, compiler.caseSensitive));
    problems.push(...found.flatMap(({ problem }) => problem ?? []));
    if (found.length)
      changes.set(facts.file, { outline, rewrites: [...rewrites, ...found.map((item) => item.rewrite)] });
    else if (rewrites.length) changes.set(facts.file, analysis);
    return { ...facts, loads: found.map(({ fact }) => fact) };
  });
  const { libraries, unreadable } = librariesOf(program, files);
  problems.push(...unreadableWarnings(compiler, unreadable, problems));

  const facts = { directory: compiler.directory, files, libraries, lookalikes: lookalikesIn(program) };
  const typedModules = (): TypedModule[] =>
    [...compiler.sourceFiles(), ...handWritten(program)].map(
      (file) => (resultsOf(file).types ??= moduleTypes(program, file)),
    );
  return { facts, problems, changes, manifest: { home: modules.own, facts, modules: typedModules } };
}
