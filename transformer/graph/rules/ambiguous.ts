import { codes } from "../../model/problems";
import type { Resolution } from "../resolution/lookups";
import { chainAbove, listed } from "../messages/chains";
import type { Fault, Line } from "../messages/chains";
import { cached } from "../../model/collections/maps";
import { filterNames, injectableName, lookupName, printable, quoted } from "../messages/names";
import type { Dependency } from "../resolution/dependencies";
import { mayShadow } from "../resolution/bindings";
import type { Binding } from "../resolution/bindings";
import type { BindingGraph } from "../binding-graph";

function takesItsOwn({ injectable, types }: Binding): boolean {
  return injectable!.needs.some((need) => need?.shape.kind === "request" && types.includes(need.shape.id!));
}

function rivals({ facts }: BindingGraph, resolution: Resolution, keyed?: boolean): Line[] {
  const candidates = resolution.tied ?? resolution.conflict ?? resolution.candidates;
  const primaries = keyed ? [] : candidates.filter((binding) => binding.options.primary);
  const lines = listed(primaries.length ? primaries : candidates, ({ injectable, options }) => {
    const traits = [...filterNames(options), ...(options.primary ? ["primary"] : [])];
    return {
      text: `Candidate: ${[injectableName(facts, injectable!), ...traits].join(", ")}`,
      at: injectable!.at,
    };
  });
  if (keyed)
    return [...lines, { text: "A map has one value for each qualifier. Give each its own, or ask for the list." }];
  const places = candidates.map(({ injectable }) => `${injectable!.at.start} ${injectable!.at.file}`);
  const double = candidates.find(
    ({ injectable, aliases }, at) => injectable!.at.end > 0 && !aliases && places.indexOf(places[at]) < at,
  );
  if (double) return [...lines, { text: `${printable(double.injectable!.name)} has @injectable twice. Keep one.` }];
  const taker = candidates.find(takesItsOwn);
  if (taker && !primaries.length) {
    const { name, at } = taker.injectable!;
    lines.push({
      text: `${printable(name)} takes this type too. To put it around the others, give it \`wraps: true\`.`,
      at,
    });
  }
  const fix = primaries.length ? "Keep `primary: true` on only one" : "Mark one `primary: true`";
  return [...lines, { text: `${fix}, ask with a qualifier, or ask for the list.` }];
}

/** It gets one of several classes that provide its type alike, for no better reason than how they spell that type. */
function isTied({ lookup, resolution: { tied, candidates } }: Dependency): boolean {
  const respelled = lookup.options.was !== undefined;
  return (
    !respelled && (tied?.some((binding) => binding !== candidates[0] && binding.injectable!.form === "class") ?? false)
  );
}

/** Two declarations that always exist conflict, and only what a function declares or a scope or a test supplies could win. */
function conflicts({ conflict, candidates }: Resolution): boolean {
  return conflict !== undefined && candidates.every((binding) => conflict.includes(binding) || mayShadow(binding));
}

/** It is an error if none of those can win: each is a plain declaration, and there is no child container for it. */
function conflictWarns({ files, facts }: BindingGraph, { conflict, candidates }: Resolution): Fault["warns"] {
  const mayWin = ({ injectable, file, options, unknown }: Binding): boolean =>
    !injectable || file.test || Boolean(options.primary) || unknown.includes("primary");
  const yields = conflict!.some(({ options, origin }) => options.fallback || origin);
  const nests = files.some((file) => file.opensContainers) || facts.libraries.length > 0;
  return yields || nests || candidates.some((binding) => !conflict!.includes(binding) && mayWin(binding))
    ? "note"
    : undefined;
}

/** A request for one injectable that several match, with no single primary among them. */
export function ambiguous(graph: BindingGraph): Fault[] {
  const described = new Map<Resolution, Line[]>();
  return graph.dependencies
    .filter(
      (dependency) =>
        dependency.enforced &&
        (dependency.resolution.verdict === "ambiguous" || conflicts(dependency.resolution) || isTied(dependency)),
    )
    .map((dependency) => ({
      code: codes.ambiguous,
      dependency,
      programs: dependency.programs,
      warns: dependency.resolution.conflict
        ? conflictWarns(graph, dependency.resolution)
        : dependency.resolution.tied && "always",
      describe: (program) => [
        {
          text: `Several injectables provide ${lookupName(dependency.lookup)}${dependency.lookup.keyed ? ` under qualifier ${quoted(dependency.resolution.candidates[0].options.qualifier!)}` : ""}.`,
        },
        ...chainAbove(graph, dependency, program),
        ...cached(described, dependency.resolution, () =>
          rivals(graph, dependency.resolution, dependency.lookup.keyed),
        ),
      ],
    }));
}
