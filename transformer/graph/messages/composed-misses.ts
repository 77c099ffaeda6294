// Why a wrapper, a generic injectable or a match of a part does not answer a request that finds nothing.
import { typeName } from "../../../runtime/core/errors";
import { closeWildcard } from "../../../runtime/ids/close";
import { matchId } from "../../../runtime/ids/match";
import type { InjectableFact } from "../../model/facts";
import type { Lookup } from "../resolution/lookups";
import type { Binding } from "../resolution/bindings";
import type { BindingGraph } from "../binding-graph";
import type { Line } from "./chains";
import { injectableName, printable, subjectName } from "./names";

/** The first type parameter that a request for `id` leaves open, if the injectable has that type at all. */
function leftOpen({ generic, types }: InjectableFact, id: string): string | undefined {
  const [args] = generic ? types.map((template) => matchId(template, id)).filter((found) => found !== undefined) : [];
  return args && generic!.parameters.find((parameter, at) => args[at] === undefined && !parameter.default)?.name;
}

/** Whether a list of `id` would have matches of other type arguments. */
function othersFit(id: string, declared: readonly InjectableFact[]): boolean {
  const template = closeWildcard(id, []);
  return (
    template !== id &&
    declared.some(({ types, wraps }) => !wraps && types.some((type) => type !== id && matchId(template, type)))
  );
}

/** `typed` are the injectables that have the type and pass the filters. */
export function composedMisses(
  { facts, files, bindingIndex }: BindingGraph,
  lookup: Lookup,
  typed: readonly Binding[],
): Line[] {
  const id = lookup.id!;
  const remark = (injectable: InjectableFact, text: string): Line => ({
    text: `${injectableName(facts, injectable)} ${text}.`,
    at: injectable.at,
  });
  const nameOf = (type: string): string => printable(typeName(type));
  const declared = files.flatMap((file) => file.injectables);
  return [
    ...declared.flatMap((injectable) => {
      if (injectable.wraps !== undefined) {
        const fits = injectable.types.some((type) => type === id || (injectable.generic && matchId(type, id)));
        return fits ? remark(injectable, "is a wrapper, and so is no match itself") : [];
      }
      const open = leftOpen(injectable, id);
      const fix = "Give it a default, or register the injectable for one type";
      return open
        ? remark(injectable, `would provide it, but the request does not say what ${printable(open)} is. ${fix}`)
        : [];
    }),
    ...bindingIndex
      .refusing(id)
      .map(({ binding, parameter, argument }) =>
        remark(
          binding.injectable!,
          `would provide it, but ${nameOf(argument)} fails the constraint of ${printable(parameter)}`,
        ),
      ),
    ...(lookup.kind === "request" && othersFit(id, declared)
      ? [{ text: `Only in a list does \`any\` or \`unknown\` match every argument: ask for ${subjectName(lookup)}[].` }]
      : []),
    ...(lookup.keyed ? typed : []).map(({ injectable }) => remark(injectable!, "has no qualifier")),
    ...(lookup.all ?? []).flatMap((part) =>
      bindingIndex
        .find(part, {})
        .filter(({ injectable, types }) => injectable && !lookup.all!.every((other) => types.includes(other)))
        .map(({ injectable }) =>
          remark(injectable!, `provides ${nameOf(part)}, but not all of ${subjectName(lookup)}`),
        ),
    ),
  ];
}
