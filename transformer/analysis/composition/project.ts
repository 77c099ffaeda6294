// What generic injectables add to a project once all of its files are analysed.
import type { FileSummary } from "../../model/summary";
import type { FileFacts, ProjectFacts, Unmet } from "../../model/facts";
import { codes } from "../../model/problems";
import type { Problem } from "../../model/problems";
import type { FileChange, Settled } from "../cache/memory";
import type { ProgramContext } from "../context";
import { unmetConstraints } from "./type-questions";

const verdicts = new WeakMap<Settled, string>();
/** Hosts tell by identity that a file's edits are as they were. */
const extended = new WeakMap<FileChange, { readonly verdict: string; readonly change: FileChange }>();

function withRewrite(change: FileChange, unmet: readonly Unmet[]): FileChange {
  const verdict = JSON.stringify(unmet);
  if (extended.get(change)?.verdict !== verdict) {
    extended.set(change, { verdict, change: { ...change, rewrites: [...change.rewrites, { kind: "unmet", unmet }] } });
  }
  return extended.get(change)!.change;
}

/** Gives the files with the constraints that their type arguments fail, and adds those to `changes`. */
export function withUnmet(
  program: ProgramContext,
  analyses: readonly FileSummary[],
  { files, libraries }: Pick<ProjectFacts, "files" | "libraries">,
  changes: Map<string, FileChange>,
  settled: Settled,
): readonly FileFacts[] {
  const found = unmetConstraints(program, analyses, libraries);
  // A type can come to meet a constraint with no change to any fact.
  const verdict = JSON.stringify([...found]);
  if ((verdicts.get(settled) ?? verdict) !== verdict) Object.assign(settled, { sound: false, manifest: {} });
  verdicts.set(settled, verdict);
  if (!found.size) return files;
  return files.map((facts) => {
    const unmet = found.get(facts.file);
    const change = changes.get(facts.file);
    if (unmet && change) changes.set(facts.file, withRewrite(change, unmet));
    return unmet ? { ...facts, unmet } : facts;
  });
}

/** A request that needs a type argument, in a class of an application that the container never builds. */
export function neverClosed({ files }: ProjectFacts, analyses: readonly FileSummary[] = []): Problem[] {
  const open = files.flatMap(({ requests }) => requests.filter(({ shape }) => shape.kind === "open"));
  // A library's class may be there for its consumers to extend.
  if (!open.length || !files.some(({ loads }) => loads.length)) return [];
  const built = new Set([
    ...files.flatMap(({ injectables }) => injectables.flatMap(({ bodies }) => bodies)),
    ...analyses.flatMap(({ wired }) => wired),
  ]);
  return open
    .filter(({ body }) => body !== undefined && !built.has(body))
    .map(({ at, asker }) => ({
      code: codes.typeParameter,
      severity: "error",
      message: [
        `This depends on a type parameter of ${asker}, which is known only while the container builds one.`,
        `Make ${asker} or a subclass of it injectable, or take a TypeKey<T> parameter and pass typeKey<T>().`,
      ].join("\n  "),
      at,
    }));
}
