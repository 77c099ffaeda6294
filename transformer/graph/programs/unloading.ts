// The programs that make no load, and so have only what they import. The main check gives them the benefit of the
// doubt, since a framework or a library's consumer may evaluate more.
import type { FileFacts, ProjectFacts } from "../../model/facts";
import { components, leadingTo, rootComponents } from "../../model/collections/traversal";

/** The files that no other imports, tests aside. Of files that import each other, one stands for all. */
export function rootsOf({ files }: ProjectFacts): FileFacts[] {
  const byPath = new Map(files.filter((file) => !file.test).map((file) => [file.file, file]));
  const next = ({ imports }: FileFacts): FileFacts[] => imports.flatMap(({ file }) => byPath.get(file) ?? []);
  return rootComponents(components(byPath.values(), next), next).map(
    (part) => part.find(({ file }) => /\/index\.\w+$/.test(file)) ?? part[0],
  );
}

/** The files that export nothing, that nothing imports or loads, and that reach no load and no computed path. */
export function scriptsWithNoLoad({ files }: ProjectFacts): FileFacts[] {
  const scripts = new Map(
    files.filter((file) => file.hints?.script && !file.test && !file.loads.length).map((file) => [file.file, file]),
  );
  for (const { imports, loads } of scripts.size ? files : []) {
    for (const { file } of imports) scripts.delete(file);
    for (const load of loads) for (const path of load.files) scripts.delete(path);
  }
  if (!scripts.size) return [];
  const byPath = new Map(files.map((file) => [file.file, file]));
  const next = ({ imports }: FileFacts): FileFacts[] => imports.flatMap(({ file }) => byPath.get(file) ?? []);
  const mayLoad = (file: FileFacts): boolean => file.loads.length > 0 || Boolean(file.computedImports);
  const loading = leadingTo(components(scripts.values(), next), next, mayLoad);
  return [...scripts.values()].filter((file) => !loading.has(file));
}
