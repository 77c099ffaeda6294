// Which of the files that a load finds it imports: never another program's entry, and with `only: "needed"` no more
// than the requests can get.
import type { Omissions } from "../../../model/changes/arrangement";
import type { FileFacts, LoadFact, ProjectFacts } from "../../../model/facts";
import { codes } from "../../../model/problems";
import type { Problem } from "../../../model/problems";
import { cached } from "../../maps";
import { pathName } from "../../messages/names";
import { components, leadingTo, reach } from "../../traversal";
import { moduleLevelLoads } from "../module-level";
import { hasExports, Modules } from "../modules";
import { providersFor } from "../providers";

export interface Selection {
  readonly omissions: Omissions;
  readonly problems: readonly Problem[];
}

export function withOmissions(project: ProjectFacts, omissions: Omissions): ProjectFacts {
  if (!omissions.size) return project;
  const narrowed = (file: FileFacts): FileFacts => {
    const omitted = omissions.get(file.file)?.map((paths) => new Set(paths));
    if (!omitted) return file;
    const loads = file.loads.map((load, at) => ({
      ...load,
      files: load.files.filter((path) => !omitted[at].has(path)),
    }));
    return { ...file, loads };
  };
  return { ...project, files: project.files.map(narrowed) };
}

function omissionsOf(
  project: ProjectFacts,
  omits: (load: LoadFact, caller: FileFacts) => (path: string) => boolean,
): Omissions {
  const omissions = new Map<string, string[][]>();
  for (const caller of project.files) {
    const lists = caller.loads.map((load) =>
      load.files.filter((path) => path !== caller.file).filter(omits(load, caller)),
    );
    if (lists.some((paths) => paths.length)) omissions.set(caller.file, lists);
  }
  return omissions;
}

/** The paths of the files that nothing imports, that load for themselves and that do work at their top level. */
function programFiles(project: ProjectFacts): Set<string> {
  const modules = new Modules(project);
  const found = project.files.flatMap((caller) =>
    caller.loads.flatMap((load) => load.files.filter((path) => path !== caller.file)),
  );
  const suspects = modules.named([...new Set(found)]).filter((file) => file.code?.works && !modules.isImported(file));
  if (!suspects.length) return new Set();
  const callers = new Set([...moduleLevelLoads(project, "any").values()].flat().map((trigger) => trigger.file));
  // A loaded file may well import a value from the file that loads it. Only a script imports that file for its load.
  const written = (file: FileFacts): FileFacts[] =>
    modules.movesOf(file).flatMap((move) => (move.written && move.file) || []);
  const loading = leadingTo(components(suspects, written), written, (file) => callers.has(file));
  const importsLoad = (file: FileFacts): boolean =>
    modules.movesOf(file).some((move) => move.written?.effect && move.file && loading.has(move.file));
  const asksFor = (file: FileFacts): boolean =>
    loading.has(file) && file.requests.some((request) => request.body === undefined);
  const isProgram = (file: FileFacts): boolean =>
    file.loads.length > 0 || callers.has(file) || (!hasExports(file) && (importsLoad(file) || asksFor(file)));
  return new Set(suspects.filter(isProgram).map((file) => file.file));
}

/** What the programs of a project have a use for. */
class Uses {
  readonly #modules: Modules;
  readonly #reached = new Map<FileFacts, ReadonlySet<FileFacts>>();

  constructor(private readonly project: ProjectFacts) {
    this.#modules = new Modules(project);
  }

  /** The files that a program may evaluate. */
  reached(root: FileFacts): ReadonlySet<FileFacts> {
    const next = ({ imports, loads }: FileFacts): FileFacts[] =>
      this.#modules.named([...imports.map((item) => item.file), ...loads.flatMap((load) => load.files)]);
    return cached(this.#reached, root, () => reach([root], next));
  }

  /** The programs that make the loads of a file. A test counts only where nothing else does. */
  rootsOf(path: string): FileFacts[] {
    const caller = this.#modules.byPath.get(path)!;
    const among = (test: boolean): FileFacts[] =>
      this.#modules.roots.filter((root) => root.test === test && this.reached(root).has(caller));
    const programs = among(false);
    return programs.length ? programs : among(true);
  }

  /** Files that reach no load. A framework may import them by their paths, beside any program. */
  strays(): FileFacts[] {
    const { roots, importsOf } = this.#modules;
    const loading = leadingTo(components(roots, importsOf), importsOf, (file) => file.loads.length > 0);
    return roots.filter((root) => !root.test && !loading.has(root));
  }

  /** `starts`, what they import, and what their requests get. `follows` says which loads count as imports. */
  live(
    starts: readonly FileFacts[],
    follows: (load: LoadFact) => boolean,
    admits: (file: FileFacts) => boolean,
  ): Set<FileFacts> {
    const providers = providersFor(this.project);
    const taken = new Set<readonly FileFacts[]>();
    return reach(starts, (file) => [
      ...this.#modules.named(file.imports.map((item) => item.file)),
      ...this.#modules.named(file.loads.flatMap((load) => (follows(load) ? load.files : []))),
      ...providers(file).flatMap(({ files }) => (!taken.has(files) && taken.add(files) ? files.filter(admits) : [])),
    ]);
  }
}

/** Those of `skipped` that hold the only answer to a request of the program at `root`. */
function indispensable(project: ProjectFacts, uses: Uses, root: FileFacts, skipped: ReadonlySet<string>): string[] {
  const reached = uses.reached(root);
  const providers = providersFor(project);
  const needed = new Set<FileFacts>();
  for (let count = -1; count < needed.size;) {
    count = needed.size;
    for (const file of uses.live(
      [root, ...needed],
      () => false,
      (other) => reached.has(other),
    )) {
      for (const { files, required } of providers(file)) {
        if (!required || files.some((other) => reached.has(other) || needed.has(other))) continue;
        for (const other of files) if (skipped.has(other.file)) needed.add(other);
      }
    }
  }
  return [...needed].map((file) => file.file);
}

export function selectLoads(project: ProjectFacts): Selection {
  const programs = programFiles(project);
  const problems: Problem[] = [];
  if (!programs.size && !project.files.some((file) => file.loads.some((load) => load.onlyNeeded)))
    return { omissions: new Map(), problems };

  const without = withOmissions(
    project,
    omissionsOf(project, () => (path) => programs.has(path)),
  );
  const uses = new Uses(without);
  const omissions = omissionsOf(project, (load, caller) => {
    const skipped = new Set(load.files.filter((path) => path !== caller.file && programs.has(path)));
    if (!skipped.size && !load.onlyNeeded) return () => false;
    const roots = uses.rootsOf(caller.file);
    const needed = new Set(skipped.size ? roots.flatMap((root) => indispensable(without, uses, root, skipped)) : []);
    for (const path of needed) {
      const message =
        `This load runs ${pathName(project, path)}, which is a program of its own, since only it declares something that is asked for.\n` +
        "  Move its injectables to another file.";
      problems.push({ code: codes.loadsProgram, severity: "warning", strict: true, message, at: load.at });
    }
    if (!load.onlyNeeded) return (path) => skipped.has(path) && !needed.has(path);
    const starts = [...roots, ...uses.strays(), ...without.files.filter((file) => needed.has(file.file))];
    const admits = (file: FileFacts): boolean => roots.some((root) => uses.reached(root).has(file));
    const live = new Set([...uses.live(starts, (other) => !other.onlyNeeded, admits)].map((file) => file.file));
    return (path) => !needed.has(path) && (skipped.has(path) || !live.has(path));
  });
  return { omissions, problems };
}
