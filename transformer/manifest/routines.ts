// What a package's functions and classes run, on its way into a manifest and out of one. A consumer needs it to know
// which requests its own top level leads to, so only the code that leads to a request is kept.
import { callsOf } from "../model/code/calls";
import type { Effect } from "../model/code/calls";
import { CERTAIN, GUESSED, POSSIBLE } from "../model/code";
import type { Defined, FileCode, Routine, Step } from "../model/code";
import type { FileFacts, ProjectFacts } from "../model/facts";
import type { Location } from "../model/problems";
import type { ManifestModule, ModuleRuns } from "./format";

/** For each file of a project, its part of the manifest. `portable` frees the name of a body of its position. */
export function runsOf(project: ProjectFacts, portable: (body: string) => string): (file: FileFacts) => ModuleRuns {
  const all = [...project.files, ...project.libraries];
  if (!all.some((file) => file.requests.some((request) => request.body !== undefined))) return () => ({});
  const calls = callsOf(project);
  const routines = all.flatMap((file) => file.code?.routines ?? []);
  const named = new Set(routines);
  /** The call of a method stands for the methods that it may be. */
  const callees = (effects: readonly Effect[]): Routine[] =>
    effects.flatMap((effect) => {
      if (effect.kind !== "run" || effect.likelihood === GUESSED) return [];
      return named.has(effect.routine) ? effect.routine : callees(calls.ofRoutine(effect.routine));
    });

  const callers = new Map<Routine, Routine[]>();
  for (const routine of routines) {
    for (const callee of callees(calls.ofRoutine(routine)))
      if (!callers.get(callee)?.push(routine)) callers.set(callee, [routine]);
  }
  const asking = new Set(routines.filter((routine) => routine.steps.some((step) => step.kind === "request")));
  for (const routine of asking) callers.get(routine)?.forEach((caller) => asking.add(caller));
  const runs = (effects: readonly Effect[]): string[] | undefined => {
    const bodies = [...new Set(callees(effects))].filter((routine) => asking.has(routine));
    return bodies.length ? bodies.map(({ body }) => portable(body)) : undefined;
  };

  return (file) => ({
    runs: runs((file.code?.top ?? []).flatMap((step) => calls.ofStep(file, step))),
    routines: (file.code?.routines ?? []).flatMap((routine) => {
      const { body, name, role, member, owner, heritage } = routine;
      const more = asking.has(routine) ? runs(calls.ofRoutine(routine)) : undefined;
      if (!asking.has(routine) || !(more || member)) return [];
      const getter = role === "getter" || undefined;
      return {
        body: portable(body),
        name,
        runs: more,
        member,
        getter,
        owner,
        heritage: heritage?.length ? heritage : undefined,
      };
    }),
    values: Object.fromEntries(
      calls.bindings
        .exportsOf(file)
        .flatMap(([name, routine]) => (asking.has(routine) ? [[name, portable(routine.body)]] : [])),
    ),
  });
}

const runSteps = (bodies: readonly string[] = []): Step[] =>
  bodies.map((body) => ({ kind: "run", body, likelihood: POSSIBLE }));

/** The code of a module of a manifest. Its declarations are taken to come before all else that it does. */
export function codeOf(module: ManifestModule, at: Location): FileCode {
  const { injectables = [], requests = [], loads = [] } = module;
  const top: Step[] = [
    ...injectables.flatMap(({ placement }, index): Step[] =>
      placement === "function" ? [] : [{ kind: "declare", index, likelihood: CERTAIN }],
    ),
    ...loads.flatMap(({ conditional }, index): Step[] =>
      conditional ? [] : [{ kind: "load", index, likelihood: CERTAIN }],
    ),
    ...runSteps(module.runs),
  ];
  const byBody = new Map<string, Routine & { steps: Step[] }>();
  for (const { runs, getter, body, name, member, owner, heritage } of module.routines ?? []) {
    const role = member === undefined ? undefined : getter ? "getter" : "method";
    byBody.set(body, { body, name, member, owner, heritage, role, steps: runSteps(runs) });
  }
  requests.forEach(({ body, asker, always, parameter }, index) => {
    if (body !== undefined && !byBody.has(body)) byBody.set(body, { body, name: asker, steps: [] });
    const likelihood = always && parameter === undefined ? CERTAIN : POSSIBLE;
    (body === undefined ? top : byBody.get(body)!.steps).push({ kind: "request", index, likelihood });
  });

  const routines: Routine[] = [...byBody.values()];
  const names = Object.create(null) as Record<string, Defined>;
  const exports = Object.create(null) as Record<string, string>;
  // The id of a class names its construction too, which is all that a manifest with no `values` tells.
  for (const [path, body] of Object.entries({ ...module.exports, ...module.values })) {
    const [name, member] = path.split(".");
    const index = routines.push({ body: `${module.id}=${path}`, steps: runSteps([body]) }) - 1;
    const members = Object.assign(
      Object.create(null) as Record<string, number>,
      names[name]?.members,
      member && { [member]: index },
    );
    names[name] = { value: member ? names[name]?.value : index, members };
    exports[name] = name;
  }
  return { top: top.map((step) => ({ ...step, at })), routines, names, exports, stars: [] };
}
