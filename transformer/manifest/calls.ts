// What a package's functions and classes run, on its way into a manifest and out of one. A consumer needs it to know
// which requests its own top level leads to, so only the code that leads to a request is kept.
import type { CallGraph } from "../model/calls/call-graph";
import type { Code, FunctionCode } from "../model/calls/code";
import type { Target } from "../model/calls/targets";
import { components, leadingTo } from "../model/collections/traversal";
import type { FileFacts, ProjectFacts } from "../model/facts";
import type { FileFlow, FunctionFlow, Step, Value, ValueRef } from "../model/flow";
import { allows, Doubt, MAY } from "../model/flow/doubts";
import type { Location } from "../model/problems";
import type { ManifestModule, ModuleRuns } from "./format";

/** The function or class behind each name that a file exports, and behind each of its members as `name.member`. */
function exportedFunctions({ targets }: CallGraph, file: FileFacts): [string, FunctionCode][] {
  const module: Target = { kind: "module", file };
  const names = file.flow?.assigned === undefined ? [...targets.names.exportsOf(file).keys()] : ["default"];
  return names.flatMap((name) => {
    const target = targets.memberOf(module, name);
    const members = target.kind === "object" ? target.value.members : targets.functionOf(target)?.flow.class?.statics;
    const all = [
      [name, target] as const,
      ...(members ?? []).map(([key]) => [`${name}.${key}`, targets.memberOf(target, key)] as const),
    ];
    return all.flatMap(([path, found]): [string, FunctionCode][] =>
      found.kind === "function" ? [[path, found.code]] : [],
    );
  });
}

/** For each file of a project, its part of the manifest. `portable` frees the id of a function of its position. */
export function runsOf(
  project: ProjectFacts,
  calls: CallGraph,
  portable: (id: string) => string,
): (file: FileFacts) => ModuleRuns {
  const all = [...project.files, ...project.libraries];
  if (!all.some((file) => file.requests.some((request) => request.body !== undefined))) return () => ({});
  const { members } = calls.targets;
  const callees = (code: Code): FunctionCode[] =>
    calls.effectsOf(code).flatMap((effect) => {
      if (effect.kind !== "call" || !allows(MAY, effect.doubts)) return [];
      return effect.callee.tag === "function" ? effect.callee : callees(effect.callee);
    });
  const functions = all.flatMap((file) => members.functionsOf(file));
  const asking = leadingTo(components(functions, callees), callees, ({ flow }) =>
    flow.steps.some(({ kind }) => kind === "request"),
  );
  const runs = (codes: readonly Code[]): string[] | undefined => {
    const found = [...new Set(codes.flatMap(callees))].filter((code) => asking.has(code));
    return found.length ? found.map(({ flow }) => portable(flow.id)) : undefined;
  };

  return (file) => ({
    runs: runs(calls.statementsOf(file)),
    routines: members.functionsOf(file).flatMap((code) => {
      const { id, name, member, accessor, owner, class: shape } = code.flow;
      const more = asking.has(code) ? runs([code]) : undefined;
      if (!asking.has(code) || !(more || member)) return [];
      const heritage = shape?.heritage.length ? shape.heritage : undefined;
      return { body: portable(id), name, runs: more, member, getter: accessor === "get" || undefined, owner, heritage };
    }),
    values: Object.fromEntries(
      exportedFunctions(calls, file).flatMap(([name, code]) =>
        asking.has(code) ? [[name, portable(code.flow.id)]] : [],
      ),
    ),
  });
}

/** The flow of a module of a manifest. Its declarations are taken to come before all else that it does. */
export function flowOf(module: ManifestModule, at: Location): FileFlow {
  const { injectables = [], requests = [], loads = [] } = module;
  const values: Value[] = [{ kind: "unknown" }];
  const add = (value: Value): ValueRef => values.push(value) - 1;
  const callsOf = (ids: readonly string[] = []): Step[] =>
    ids.map((id) => ({
      kind: "call",
      callee: add({ kind: "external", id }),
      args: [],
      doubts: Doubt.Callback | Doubt.Conditional,
    }));
  const top: Step[] = [
    ...injectables.flatMap(({ placement }, index): Step[] =>
      placement === "function" ? [] : [{ kind: "declare", index, doubts: 0 }],
    ),
    ...loads.flatMap(({ conditional }, index): Step[] => (conditional ? [] : [{ kind: "load", index, doubts: 0 }])),
    ...callsOf(module.runs),
  ];
  const byId = new Map<string, FunctionFlow & { steps: Step[] }>();
  for (const { body: id, name, runs, member, getter, owner, heritage } of module.routines ?? []) {
    const shape = heritage && { heritage, members: [], statics: [] };
    byId.set(id, { id, name, member, owner, accessor: getter ? "get" : undefined, class: shape, steps: callsOf(runs) });
  }
  requests.forEach(({ body, asker, always, parameter }, index) => {
    if (body !== undefined && !byId.has(body)) byId.set(body, { id: body, name: asker, steps: [] });
    const doubts = always && parameter === undefined ? 0 : Doubt.Conditional;
    (body === undefined ? top : byId.get(body)!.steps).push({ kind: "request", index, doubts });
  });

  // The id of a class names its construction too, which is all that a manifest with no `values` tells.
  const exported = new Map<string, { id?: string; statics: [string, ValueRef][] }>();
  for (const [path, id] of Object.entries({ ...module.exports, ...module.values })) {
    const [name, member] = path.split(".");
    if (!exported.has(name)) exported.set(name, { statics: [] });
    if (member) exported.get(name)!.statics.push([member, add({ kind: "external", id })]);
    else exported.get(name)!.id = id;
  }
  const functions: FunctionFlow[] = [...byId.values()];
  const exports = [...exported].map(([name, { id, statics }]) => {
    const flow = {
      id: `${module.id}=${name}`,
      name,
      steps: callsOf(id ? [id] : []),
      class: { heritage: [], members: [], statics },
    };
    return [name, add({ kind: "function", index: functions.push(flow) - 1 })] as const;
  });
  return {
    ...{ functions, values, exports, variables: [], escapes: [], slots: [], declarations: [], stars: [] },
    top: top.map((step) => ({ ...step, at })),
  };
}
