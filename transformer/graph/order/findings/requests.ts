// The requests of a top level that the order of modules cannot help: what they need comes later in the same call, may
// never come, or differs between the programs.
import { markedBy, sequenceOf } from "../../../model/calls/triggers";
import type { Marked } from "../../../model/calls/triggers";
import { DIRECT, Doubt, MAY, UNKNOWN } from "../../../model/flow/doubts";
import type { Doubts } from "../../../model/flow/doubts";
import { codes } from "../../../model/problems";
import type { Problem } from "../../../model/problems";
import { injectableName, lookupName, pathName, placeName } from "../../messages/names";
import { union } from "../../programs/sets";
import type { Moment } from "../needs/need";
import type { Setting } from "../own-imports";
import type { RequestNeeds } from "../needs/request-needs";
import { candidatesOf, mayDoWithout, problemAt } from "./violations";

/** Whether the one step that leads to a load or a declaration makes a request first. */
function precedes(
  { graph: { calls, triggers } }: Setting,
  { requester, index, trail }: Moment,
  other: Marked,
  level: Doubts,
): boolean {
  if (triggers.of(other, level).length !== 1) return false;
  let request: unknown;
  for (let link = trail; link; link = link.previous) request = link.site ?? request;
  const sequence = [...sequenceOf(calls, calls.statementsOf(requester)[index], MAY | Doubt.Later)].map(markedBy);
  return sequence.findIndex((fact) => fact === request) < sequence.indexOf(other);
}

/** A request that only one load meets, where that load may not have run. */
function reliance(setting: Setting, moment: Moment): Problem[] {
  const { graph, roots, deferred } = setting;
  const candidates = candidatesOf(moment);
  const { lookup, present, matches } = candidates;
  if (mayDoWithout(graph, candidates) || matches.some(({ supply, file }) => supply && !file.test)) return [];
  const loads = new Set(present.flatMap(({ binding }) => deferred.covering(binding.file)));
  return [...loads].flatMap((only) => {
    const [inside, outside] = [true, false].map((has) =>
      present.filter(({ binding }) => only.files.has(binding.file) === has),
    );
    const otherwise = union([
      ...outside.map((candidate) => candidate.roots),
      ...inside.map(({ binding, roots: among }) => among & ~deferred.waiting(binding.file)),
      ...inside.flatMap(({ binding }) =>
        deferred.covering(binding.file).map((load) => (load === only ? 0n : roots.having(load.caller))),
      ),
    ]);
    const relying = moment.roots & roots.having(only.caller) & ~roots.tests & ~otherwise;
    if (!relying || only.files.has(moment.requester) || (only.sure && !precedes(setting, moment, only.load, DIRECT)))
      return [];
    const lines = [
      `Only the load at ${placeName(graph.facts, only.load.at)} provides ${lookupName(lookup)}, and it may not have run in this container.`,
      `The request then still gets ${injectableName(graph.facts, inside[0].binding.injectable!)}, with a warning.`,
      only.sure
        ? "Move the load above the request."
        : "Load it under no condition, provide another for the other case, or make the request optional.",
    ];
    return problemAt(graph, codes.conditionalLoad, moment, lines, only.load.at);
  });
}

/** A request whose only match the same call declares afterwards. */
function declaredBelow(setting: Setting, moment: Moment): Problem[] {
  const { graph, roots } = setting;
  const candidates = candidatesOf(moment);
  return candidates.resolutions.flatMap(({ programs, candidates: [{ injectable } = {} as never, ...others] }) => {
    if (!(programs & moment.roots & roots.exact) || injectable?.placement !== "function" || others.length) return [];
    if (mayDoWithout(graph, candidates) || !precedes(setting, moment, injectable, UNKNOWN)) return [];
    const lines = [
      `${lookupName(candidates.lookup)} is asked for before ${injectableName(graph.facts, injectable)} is declared.`,
      "Move the declaration above the request.",
    ];
    return problemAt(graph, codes.askedTooEarly, moment, lines, injectable.at);
  });
}

/** A set-up file that the compiler does not see may serve it, so this is a note. */
function disputed({ graph, roots }: Setting, moment: Moment): Problem[] {
  const candidates = candidatesOf(moment);
  const names = roots
    .files(moment.roots)
    .slice(0, 3)
    .map(({ file }) => pathName(graph.facts, file));
  const lines = [
    `${names.join(" and ")} evaluates this with no load, and the project's programs differ on what provides ${lookupName(candidates.lookup)}.`,
    "Import the file that loads there, or the file that declares what it should get.",
  ];
  return mayDoWithout(graph, candidates)
    ? []
    : [{ ...problemAt(graph, codes.notLoaded, moment, lines), strict: undefined }];
}

export function orderFindings(setting: Setting, requests: RequestNeeds): Problem[] {
  return [
    ...requests.certain.flatMap((moment) => [...reliance(setting, moment), ...declaredBelow(setting, moment)]),
    ...requests.disputed.flatMap((moment) => disputed(setting, moment)),
  ];
}
