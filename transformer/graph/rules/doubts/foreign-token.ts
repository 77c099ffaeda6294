import { codes } from "../../../model/problems";
import type { ForeignToken } from "../../../model/facts";
import type { BindingGraph } from "../../binding-graph";
import type { Fault } from "../../messages/chains";
import { injectableName, lookupName, quoted } from "../../messages/names";
import type { Binding } from "../../resolution/bindings";
import type { Dependency } from "../../resolution/dependencies";

/** The binding of the parameter's type that the token names, if the parameter gets another. */
function meantBy(graph: BindingGraph, { lookup, resolution }: Dependency, token: ForeignToken): Binding | undefined {
  const named = ({ options, types }: Binding): boolean =>
    token.text === undefined ? types.includes(token.id!) : options.qualifier === token.text;
  const given = ({ injectable }: Binding): boolean => resolution.targets.includes(injectable!);
  const meant = graph.bindingIndex.find(lookup.id, {}).filter((binding) => binding.injectable && named(binding));
  return resolution.targets.length && !meant.some(given) ? meant[0] : undefined;
}

/** A parameter that typewire wires by its type, while another container's decorator on it names a token. */
export function foreignToken(graph: BindingGraph): Fault[] {
  return graph.dependencies.flatMap((dependency): Fault | Fault[] => {
    const { site, lookup, programs } = dependency;
    const token = "token" in site ? site.token : undefined;
    if (!token) return [];
    const meant = meantBy(graph, dependency, token)?.injectable;
    const fix =
      token.text === undefined
        ? "Remove the decorator, and let the parameter's type say what it needs."
        : `Remove the decorator. If the token is a qualifier, write Autowired<T, { qualifier: ${quoted(token.text)} }>.`;
    return {
      code: codes.foreignToken,
      dependency,
      programs,
      warns: meant ? "always" : "note",
      describe: () => [
        { text: `typewire ignores @${token.decorator} of ${token.library}, and asks for ${lookupName(lookup)} here.` },
        ...(meant ? [{ text: `The token names ${injectableName(graph.facts, meant)}, but another is given.` }] : []),
        { text: fix },
      ],
    };
  });
}
