// What the author of a request that finds nothing may have meant.
import { typeName } from "../../../runtime/core/errors";
import { matchId } from "../../../runtime/ids/match";
import type { InjectableFact } from "../../model/facts";
import type { Lookup } from "../resolution/lookups";
import type { Binding } from "../resolution/binding-index";
import { listed } from "./chains";
import type { Line } from "./chains";
import { composedMisses } from "./composed-misses";
import { injectableName, printable, quoted, subjectName } from "./names";
import type { ProgramSet } from "../programs/sets";
import { similar } from "./similar-words";
import type { BindingGraph } from "../binding-graph";

export interface NearMisses {
  readonly lines: Line[];
  /** Some injectable has the type or the qualifier, and only the filters keep it out. */
  readonly filtered: boolean;
}

/** The types of requests, each with the function that supplies it. */
const REQUEST_SCOPES = new Map([
  ["express/index#Request", "expressScope"],
  ["fastify/request#FastifyRequest", "fastifyScope"],
  ["hono/context#Context", "honoScope"],
]);

/** The ways in which a source fails a request's filters. */
function differences({ options, unknown }: Binding, { options: filters }: Lookup): string[] {
  const { qualifier, namespace, group } = options;
  const found: string[] = [];
  if (filters.qualifier !== undefined && qualifier !== filters.qualifier && !unknown.includes("qualifier")) {
    found.push(qualifier === undefined ? "has no qualifier" : `has qualifier ${quoted(qualifier)}`);
  }
  if (namespace !== filters.namespace && !unknown.includes("namespace")) {
    found.push(namespace === undefined ? "is in the default namespace" : `is in namespace ${quoted(namespace)}`);
  }
  if (group !== undefined && filters.excludeGroups?.includes(group)) {
    found.push(`is in the excluded group ${quoted(group)}`);
  } else if (filters.group !== undefined && group !== filters.group && !unknown.includes("group")) {
    found.push(group === undefined ? "is in no group" : `is in group ${quoted(group)}`);
  }
  return found;
}

export function nearMisses(graph: BindingGraph, lookup: Lookup, program: ProgramSet): NearMisses {
  const { facts, bindingIndex, namespaces } = graph;
  const { id, options } = lookup;
  const subject = subjectName(lookup);
  const remark = (injectable: InjectableFact, text: string): Line => ({
    text: `${injectableName(facts, injectable)} ${text}.`,
    at: injectable.at,
  });
  const injectables = (type: string | undefined): Binding[] =>
    bindingIndex.find(type, {}).filter((binding) => binding.injectable);

  const typed = injectables(id).map((binding) => namespaces.placed(binding, program));
  const qualifiers = typed.flatMap((binding) => binding.options.qualifier ?? []);
  const [meant] = options.qualifier === undefined ? [] : similar(options.qualifier, qualifiers);
  const near = meant !== undefined ? typed.filter((binding) => binding.options.qualifier === meant) : id ? typed : [];
  const lines = listed(
    near.filter((binding) => differences(binding, lookup).length),
    (binding) => remark(binding.injectable!, differences(binding, lookup).join(" and ")),
  );
  const filtered = lines.length > 0;
  if (meant !== undefined && meant !== options.qualifier) lines.push({ text: `Did you mean ${quoted(meant)}?` });
  if (id === undefined) return { lines, filtered };

  const others = injectables(undefined).filter(({ injectable }) => !injectable!.types.includes(id));
  const name = typeName(id);
  const otherwise = others.flatMap(({ injectable, options: { qualifier } }) => {
    const { types } = injectable!;
    const namesake = types.find((type) => typeName(type) === name);
    if (namesake)
      return remark(injectable!, `provides another ${subject}: ${printable(namesake)}, not ${printable(id)}`);
    if (qualifier === undefined || qualifier !== options.qualifier || !types.length) return [];
    return remark(injectable!, `has that qualifier, but its type is ${printable(typeName(types[0]))}`);
  });
  lines.push(...listed(composedMisses(graph, lookup, filtered ? [] : typed), (line) => line));
  const plain = /^(?:Required|Partial)<(.+)>$/.exec(id)?.[1];
  if (plain && injectables(plain).length) {
    lines.push({ text: `${subject} is another key than ${printable(typeName(plain))}, which is provided.` });
    return { lines, filtered };
  }
  const shaped = graph.types
    .lookalikes(id)
    // A generic that says so was passed over for another reason.
    .filter(({ generic, types }) => !generic || !types.some((template) => matchId(template, id)))
    .map((injectable) => remark(injectable, `has the right shape but does not say \`implements ${subject}\``));
  const unregistered = graph.types
    .implementers(id)
    .filter((item) => !graph.injectables.some(({ types }) => types[0] === item.id))
    .map((item) => ({ text: `${injectableName(facts, item)} would provide it, but is not @injectable.`, at: item.at }));
  const scope = REQUEST_SCOPES.get(id.replace(/<.*/, ""));
  if (scope) lines.push({ text: `If it is the HTTP request, supply it with ${scope}<${subject}>() of typewire/http.` });
  return { lines: [...lines, ...listed([...otherwise, ...shaped, ...unregistered], (line) => line)], filtered };
}
