import { codes } from "../../model/problems";
import { listed, dependencyLine } from "../messages/chains";
import type { Fault } from "../messages/chains";
import { printable } from "../messages/names";
import type { BindingGraph } from "../binding-graph";

/** A generic injectable that needs itself for an ever larger type. */
export function endlessGrowth(graph: BindingGraph): Fault[] {
  return graph.endless.flatMap((steps): Fault | Fault[] => {
    const closing = steps.at(-1)!;
    const dependency = graph
      .dependenciesOf(closing.dependency.owner!)
      .find(({ site }) => site === closing.dependency.site);
    if (!dependency?.live) return [];
    return {
      code: codes.cycle,
      dependency,
      programs: dependency.programs,
      describe: () => [
        { text: `The needs of ${printable(closing.binding.origin!.name)} grow without end.` },
        ...listed(steps.toReversed(), (item) => dependencyLine(graph, item.dependency, item.binding.injectable)),
        {
          text: "Make one of these requests lazy or a Provider, or declare an injectable for the type at which it ends.",
        },
      ],
    };
  });
}
