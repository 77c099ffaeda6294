import { codes } from "../../model/problems";
import { listed, step } from "../messages/chains";
import type { Fault } from "../messages/chains";
import { printable } from "../messages/names";
import type { Wiring } from "../resolution/wiring";

/** A generic injectable that needs itself for an ever larger type. */
export function endlessGrowth(wiring: Wiring): Fault[] {
  return wiring.endless.flatMap((steps): Fault | Fault[] => {
    const closing = steps.at(-1)!;
    const ask = wiring.asksOf(closing.ask.owner!).find(({ site }) => site === closing.ask.site);
    if (!ask?.live) return [];
    return {
      code: codes.cycle,
      ask,
      programs: ask.programs,
      describe: () => [
        { text: `The needs of ${printable(closing.source.origin!.name)} grow without end.` },
        ...listed(steps.toReversed(), (item) => step(wiring, item.ask, item.source.injectable)),
        {
          text: "Make one of these requests lazy or a Provider, or declare an injectable for the type at which it ends.",
        },
      ],
    };
  });
}
