// From a compiler to plain data: the facts, the problems and the rewrites of a whole project.
import type ts from "typescript";
import type { Compiler } from "../compiler/compiler";
import { TypeIds } from "../ids/type-ids";
import type { ManifestSource, TypedModule } from "../manifest/write";
import type { FileSummary } from "../model/summary";
import type { ProjectFacts, TypeQuestions } from "../model/facts";
import { byCodeUnit } from "../model/source/paths";
import type { Problem } from "../model/problems";
import type { FileChange, FileResults, Linked, Memory, Settled } from "./cache/memory";
import { sameWiring } from "./cache/positions";
import { neverClosed, withUnmet } from "./composition/project";
import { fitsIn } from "./composition/type-questions";
import type { ProgramContext } from "./context";
import { discover } from "./declarations/loads";
import { summariseFile } from "./file";
import { librariesOf } from "./modules/libraries";
import { implementersIn, lookalikesIn } from "./declarations/lookalikes";
import { Markers } from "./markers/identity";
import { handWritten, moduleTypes } from "./modules/exported-types";
import { unreadableWarnings, withUntraced } from "./modules/untraced";
import { versionWarnings } from "./modules/versions";
import { projectWarnings } from "./warnings";

export interface ProjectAnalysis {
  readonly facts: ProjectFacts;
  readonly summaries: readonly FileSummary[];
  readonly questions: TypeQuestions;
  readonly problems: readonly Problem[];
  /** By path. */
  readonly changes: ReadonlyMap<string, FileChange>;
  readonly manifest: Omit<ManifestSource, "calls">;
  readonly settled: Settled;
}

function link(compiler: Compiler, analysis: FileSummary, all: readonly FileSummary[]): Linked {
  const { outline, statements, facts, loads, rewrites, problems } = analysis;
  const found = loads.map((load) => discover(load, all, compiler.directory, compiler.caseSensitive));
  const loading = found.length > 0 && {
    outline,
    statements,
    rewrites: [...rewrites, ...found.map(({ rewrite }) => rewrite)],
  };
  return {
    facts: { ...facts, loads: found.map(({ fact }) => fact) },
    problems: [...problems, ...found.flatMap(({ problem }) => problem ?? [])],
    change: loading || analysis,
  };
}

function settle(memory: Memory, analyses: readonly FileSummary[]): Settled {
  const { last } = memory;
  const settled = last && sameWiring(last.analyses, analyses) ? last.settled : { linked: new WeakMap(), manifest: {} };
  memory.last = { analyses, settled };
  return settled;
}

/** `memory` holds what is known already, and gains what is not. */
export function analyseProject(compiler: Compiler, memory: Memory = { files: new Map() }): ProjectAnalysis {
  const ids = new TypeIds(compiler);
  const program: ProgramContext = { compiler, ids, markers: new Markers(compiler, ids.names) };
  const resultsOf = (file: ts.SourceFile): FileResults => {
    const path = compiler.pathOf(file);
    if (!memory.files.has(path)) memory.files.set(path, {});
    return memory.files.get(path)!;
  };
  const analyses = compiler
    .sourceFiles()
    .map((file) => (resultsOf(file).analysis ??= withUntraced(program, summariseFile(program, file))))
    .sort((a, b) => byCodeUnit(a.facts.file, b.facts.file));

  const settled = settle(memory, analyses);
  const problems: Problem[] = [];
  const changes = new Map<string, FileChange>();
  const files = analyses.map((analysis) => {
    if (!settled.linked.has(analysis)) settled.linked.set(analysis, link(compiler, analysis, analyses));
    const linked = settled.linked.get(analysis)!;
    problems.push(...linked.problems);
    changes.set(linked.facts.file, linked.change);
    return linked.facts;
  });
  settled.libraries ??= librariesOf(program, files, (sibling) => analyseProject(sibling).facts);
  const { libraries, unreadable, clashes } = settled.libraries;
  problems.push(...unreadableWarnings(compiler, unreadable, problems), ...versionWarnings(program, clashes, files));

  const facts = {
    directory: compiler.directory,
    files: withUnmet(program, analyses, { files, libraries }, changes, settled),
    libraries,
  };
  const questions = {
    fits: fitsIn(program, analyses),
    lookalikes: lookalikesIn(program),
    implementers: implementersIn(program),
  };
  problems.push(...projectWarnings(analyses, facts), ...neverClosed(facts, analyses));
  const modules = (): TypedModule[] =>
    [...compiler.sourceFiles(), ...handWritten(program)].map(
      (file) => (resultsOf(file).types ??= moduleTypes(program, file)),
    );
  const manifest = { home: ids.names.modules.own, facts, modules, memo: settled.manifest };
  return { facts, summaries: analyses, questions, problems, changes, manifest, settled };
}
