// A request in a generic class takes its type arguments from the container. `new` has none to give.
import { outerName } from "../../../../runtime/ids/match";
import type { Code, FunctionCode } from "../../../model/calls/code";
import type { FileFacts, RequestFact } from "../../../model/facts";
import { Doubt } from "../../../model/flow/doubts";
import { codes, warning } from "../../../model/problems";
import type { Problem } from "../../../model/problems";
import type { BindingGraph } from "../../binding-graph";
import { pathName, printable } from "../../messages/names";

type Open = RequestFact & { readonly shape: { readonly kind: "open" } };

const isOpen = (request: RequestFact): request is Open => request.shape.kind === "open" && request.body !== undefined;

export function builtByHand({ facts, calls }: BindingGraph): Problem[] {
  const open = new Map(facts.files.flatMap((file) => file.requests.filter(isOpen)).map((item) => [item.body, item]));
  if (!open.size) return [];
  const { targets } = calls;
  // Analysis reports a class that the container never builds.
  const built = new Set(facts.files.flatMap((file) => file.injectables.flatMap(({ bodies }) => bodies)));
  const baseOf = ({ file, flow }: FunctionCode): FunctionCode | undefined =>
    targets.functionOf(targets.of(file, flow.class?.base ?? 0));
  const requestOf = (made: FunctionCode): Open | undefined => {
    const lineage = new Set([made]);
    for (const code of lineage) lineage.add(baseOf(code) ?? code);
    return [...lineage].map(({ flow }) => open.get(flow.id)).find(Boolean);
  };
  /** The classes that some code builds with `new`. */
  const madeBy = (code: Code): FunctionCode[] => {
    const made = calls.effectsOf(code).flatMap((effect) => {
      const direct = effect.kind === "call" && !(effect.doubts & (Doubt.Callback | Doubt.Guessed));
      return direct && effect.callee.tag === "function" && effect.callee.flow.class ? effect.callee : [];
    });
    // A class builds its base once as part of itself.
    const base = code.tag === "function" ? made.indexOf(baseOf(code)!) : -1;
    return made.filter((_code, at) => at !== base);
  };

  return facts.files.flatMap((file) => {
    const reported = new Set<Open>();
    return [...calls.statementsOf(file), ...targets.members.functionsOf(file)].flatMap((code) =>
      madeBy(code).flatMap((made) => {
        const request = requestOf(made);
        if (!request || !built.has(request.body!) || reported.has(request)) return [];
        // A factory of the class says what the arguments are.
        const owner = outerName(request.shape.owner);
        const gives = ({ form, bodies, types }: FileFacts["injectables"][number]): boolean =>
          form === "factory" &&
          code.tag === "function" &&
          bodies.includes(code.flow.id) &&
          types.some((id) => outerName(id) === owner);
        if (file.injectables.some(gives)) return [];
        reported.add(request);
        const name = printable(made.flow.name ?? "The class");
        return warning(
          codes.typeParameter,
          request.at,
          `This request needs type arguments, but ${pathName(facts, file.file)} builds ${name} with \`new\`, which gives none.`,
          `Ask for ${name} there with inject(), or take what is asked for here as a parameter.`,
        );
      }),
    );
  });
}
