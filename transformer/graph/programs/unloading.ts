// The programs that make no load, and so have only what they import. The main check gives them the benefit of the
// doubt, since a framework or a library's consumer may evaluate more.
import type { FileFacts, ProjectFacts } from "../../model/facts";
import { components, leadingTo } from "../traversal";

/** The files that nothing imports or loads, and that reach no load. */
export function rootsWithNoLoad({ files, libraries }: ProjectFacts): FileFacts[] {
  const named = new Set<string>();
  for (const { file, imports, loads } of files) {
    for (const path of [...imports.map((item) => item.file), ...loads.flatMap((load) => load.files)]) {
      if (path !== file) named.add(path);
    }
  }
  const roots = files.filter((file) => !file.test && !file.loads.length && !named.has(file.file));
  if (!roots.length) return [];
  const byPath = new Map([...files, ...libraries].map((file) => [file.file, file]));
  const next = ({ imports }: FileFacts): FileFacts[] => imports.flatMap(({ file }) => byPath.get(file) ?? []);
  const parts = components(roots, next);
  const loading = leadingTo(parts, next, (file) => file.loads.length > 0 || file.importsUnknown === true);
  return roots.filter((file) => !loading.has(file));
}
