// From a compiler to plain data: the facts, the problems and the rewrites of a whole project.
import type { Compiler } from "../compiler/compiler";
import { TypeIds } from "../ids/type-ids";
import type { FileAnalysis } from "../model/analysis";
import type { FileFacts, ProjectFacts } from "../model/facts";
import { byCodeUnit } from "../model/paths";
import { codes } from "../model/problems";
import type { Problem } from "../model/problems";
import type { FileOutline, Rewrite } from "../model/rewrites";
import type { ProgramContext } from "./context";
import { discover } from "./discovery";
import { analyseFile } from "./file";
import { lookalikesIn } from "./lookalikes";
import { Markers } from "./markers";

export interface ProjectAnalysis {
  readonly facts: ProjectFacts;
  readonly problems: readonly Problem[];
  /** By path. A file that uses nothing of typewire has no entry. */
  readonly changes: ReadonlyMap<string, { readonly outline: FileOutline; readonly rewrites: readonly Rewrite[] }>;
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

export function analyseProject(compiler: Compiler): ProjectAnalysis {
  const ids = new TypeIds(compiler);
  const program: ProgramContext = { compiler, ids, markers: new Markers(compiler, ids.names) };
  const analyses = compiler.sourceFiles().map((file) => analyseFile(program, file));
  analyses.sort((a, b) => byCodeUnit(a.facts.file, b.facts.file));

  const problems = [...analyses.flatMap((file) => file.problems), ...neverWired(analyses)];
  const changes = new Map<string, { outline: FileOutline; rewrites: Rewrite[] }>();
  const files = analyses.map(({ outline, facts, loads, rewrites }): FileFacts => {
    const found = loads.map((load) => discover(load, analyses, compiler.directory, compiler.caseSensitive));
    problems.push(...found.flatMap(({ problem }) => problem ?? []));
    const all = [...rewrites, ...found.map(({ rewrite }) => rewrite)];
    if (all.length) changes.set(facts.file, { outline, rewrites: all });
    return { ...facts, loads: found.map(({ fact }) => fact) };
  });
  return {
    facts: { directory: compiler.directory, files, libraries: [], lookalikes: lookalikesIn(program) },
    problems,
    changes,
  };
}
