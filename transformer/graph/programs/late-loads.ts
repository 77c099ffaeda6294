// A load in a function or under a condition registers when it runs, and in the container that it runs in. What two
// such loads register may never meet.
import type { FileFacts } from "../../model/facts";
import { reach } from "../../model/collections/traversal";
import type { Programs } from "./entries";
import type { ProgramSet } from "./sets";

export interface LateLoads {
  /** The sets of programs that may disagree on whether a file registers late. */
  borders(file: FileFacts): ProgramSet[];
  /** Whether one of the sources may be absent where another is registered, or hide it. */
  mayBeApart(bindings: readonly { readonly file: FileFacts }[], among: ProgramSet): boolean;
}

/** For each file, a key for the late loads that reach it. */
function keysOf(files: readonly FileFacts[], programs: Programs): Map<FileFacts, string> {
  const keys = new Map<FileFacts, string>();
  const loads = files.flatMap((file) => (file.test ? [] : file.loads.filter(programs.isLate)));
  if (!loads.length) return keys;
  const byPath = new Map(files.map((file) => [file.file, file]));
  const named = (paths: readonly string[]): FileFacts[] => paths.flatMap((path) => byPath.get(path) ?? []);
  // Loads of the same files register the same.
  const lists = new Map(loads.map((load) => [load.files.join("\n"), load.files]));
  for (const [index, paths] of [...lists.values()].entries()) {
    for (const file of reach(named(paths), ({ imports }) => named(imports.map((item) => item.file)))) {
      keys.set(file, `${keys.get(file) ?? ""} ${index}`);
    }
  }
  return keys;
}

export function lateLoadsOf(files: readonly FileFacts[], programs: Programs): LateLoads {
  const keys = keysOf(files, programs);
  // In a container of its own, a load registers again what the root has already.
  const again = files.some((file) => file.opensContainers && !file.test);
  const keyOf = (file: FileFacts, among: ProgramSet): string | undefined =>
    !again && programs.of(file).hoisted & among ? undefined : keys.get(file);
  return {
    borders: (file) => (keys.has(file) ? [programs.of(file).hoisted] : []),
    mayBeApart: (bindings, among) =>
      keys.size > 0 && bindings.some(({ file }) => keyOf(file, among) !== keyOf(bindings[0].file, among)),
  };
}
