// The order of evaluation: which imports each file gains so that every request is served in time, and the findings
// where no order can do that.
import type { Arrangement } from "../../model/changes/arrangement";
import type { FileFacts, ProjectFacts } from "../../model/facts";
import type { Problem } from "../../model/problems";
import { lateOverrides } from "../rules/doubts/late-override";
import { components, leadingTo } from "../traversal";
import { Arranger } from "./arranger";
import type { Setting } from "./arranger";
import { Deferred } from "./loads/deferred";
import { askingFiles, listsByFile } from "./natural-order";
import { loadFindings } from "./loads/findings";
import { Modules, topOf } from "./modules";
import { Landmarks } from "./needs";
import { Plan } from "./plan";
import { tooEarly } from "./too-early";

export interface Order {
  /** By path. Most files have none. */
  readonly arrangements: ReadonlyMap<string, Arrangement>;
  readonly problems: readonly Problem[];
}

/** An import that one program gives a module may upset another, so all are then arranged again. */
const MOST_ROUNDS = 4;

/** The files to arrange: each that loads before those that import it, then the roots. */
function anchorsOf({ modules, values }: Landmarks, parts: readonly FileFacts[][]): FileFacts[] {
  const cyclic = new Set(parts.filter((part) => part.length > 1).flat());
  const runs = (file: FileFacts, index: number): boolean =>
    values.ofStep(file, index).some(({ kind }) => kind === "run" || kind === "request");
  const runsCode = (file: FileFacts): boolean => topOf(file).some((_step, index) => runs(file, index));
  const wires = (file: FileFacts): boolean => file.injectables.length + file.requests.length + file.loads.length > 0;
  const eager = leadingTo(parts, modules.importsOf, (file) => cyclic.has(file) || runsCode(file));
  const wired = leadingTo(parts, modules.importsOf, wires);
  // Most entries only ask, and do so after all else has been evaluated and registered.
  const plain = modules.project.files.every(
    ({ loads, injectables }) =>
      loads.every((load) => !load.conditional && load.defaultNamespace === undefined) &&
      injectables.every(({ placement }) => placement !== "function"),
  );
  const comesLast = (file: FileFacts): boolean => {
    const moves = modules.movesOf(file);
    const before = moves.slice(0, moves.findLastIndex((move) => move.file) + 1);
    const early = before.some((move) =>
      move.file ? eager.has(move.file) : move.index !== undefined && runs(file, move.index),
    );
    return plain && !file.injectables.length && !early;
  };
  const roots = new Set(modules.roots);
  const loaders = parts.flat().filter((file) => file.loads.length && modules.own.has(file) && !roots.has(file));
  return [...loaders, ...roots].filter((file) => eager.has(file) && wired.has(file) && !comesLast(file));
}

/** Of two findings for one place, the first stays, unless only the second is an error. */
function distinct(problems: readonly Problem[]): Problem[] {
  const found = new Map<string, Problem>();
  for (const problem of problems) {
    const key = `${problem.at!.line} ${problem.at!.file}`;
    if (found.get(key)?.severity !== "error" && (!found.has(key) || problem.severity === "error"))
      found.set(key, problem);
  }
  return [...found.values()];
}

function arrangementsOf(plan: Plan, deferred: Deferred): Map<string, Arrangement> {
  const arrangements = new Map<string, Arrangement>();
  const add = ({ file }: FileFacts, part: Arrangement): void =>
    void arrangements.set(file, { ...arrangements.get(file), ...part });
  const idsOf = (files: readonly FileFacts[] = []): string[] => [...new Set(files.map((file) => file.module))].sort();
  for (const file of new Set([...plan.hoisted.keys(), ...plan.direct.keys(), ...plan.first.keys()])) {
    const ahead = plan
      .slotsOf(file)
      .map((slot) => ({ slot, imports: plan.ahead(file, slot).map((addition) => addition.target) }));
    if (ahead.some(({ imports }) => imports.length)) add(file, { ahead });
  }
  for (const [file, given] of plan.namespaces)
    add(file, { namespaces: [...given.keys()].sort().map((module) => ({ module, namespace: given.get(module)! })) });
  const { holds, releases } = deferred.settle();
  for (const { caller } of deferred.loads) add(caller, { holds: caller.loads.map((load) => idsOf(holds.get(load))) });
  for (const [root, files] of releases) add(root, { releases: idsOf(files) });
  return arrangements;
}

/** With `esModules`, the host makes an ES module of every file. */
export function orderOf(project: ProjectFacts, esModules?: boolean): Order {
  const modules = new Modules(project, esModules);
  const parts = components(project.files, modules.importsOf);
  const landmarks = new Landmarks(modules, new Deferred(modules), parts);
  let asking: ReadonlySet<unknown> | undefined;
  let lists: ReturnType<Setting["lists"]> | undefined;
  const setting: Setting = {
    landmarks,
    plan: new Plan(modules),
    awaiting: leadingTo(parts, modules.importsOf, (file) => Boolean(file.code?.awaits)),
    asking: () => (asking ??= askingFiles(modules, landmarks.calls)),
    lists: () => (lists ??= listsByFile(landmarks.graph)),
  };
  const anchors = anchorsOf(landmarks, parts);
  const roots = new Set(modules.roots);
  const directs = (): number => [...setting.plan.direct.values()].flat().length + setting.plan.first.size;
  let problems: Problem[] = [];
  for (let round = 0, before = -1; round < MOST_ROUNDS && before !== directs(); round++) {
    before = directs();
    problems = anchors.flatMap((anchor) => {
      const arranger = new Arranger(setting, anchor, roots.has(anchor) && !anchor.test);
      const lapses = arranger.arrange();
      // A test runner may load and override before it gets to a test.
      return roots.has(anchor) && !anchor.test ? tooEarly(landmarks, arranger, lapses) : [];
    });
  }
  return {
    arrangements: arrangementsOf(setting.plan, landmarks.deferred),
    problems: [...distinct(problems), ...loadFindings(landmarks), ...lateOverrides(modules)],
  };
}
