// A request in a generic class takes its type arguments from the container. `new` has none to give.
import { outerName } from "../../../../runtime/ids/match";
import { callsOf } from "../../../model/code/calls";
import type { Routine, Step } from "../../../model/code";
import type { FileFacts, ProjectFacts, RequestFact } from "../../../model/facts";
import { codes } from "../../../model/problems";
import type { Problem } from "../../../model/problems";
import { pathName, printable } from "../../messages/names";

type Open = RequestFact & { readonly shape: { readonly kind: "open" } };

const isOpen = (request: RequestFact): request is Open => request.shape.kind === "open" && request.body !== undefined;

export function builtByHand(project: ProjectFacts): Problem[] {
  const open = new Map(project.files.flatMap((file) => file.requests.filter(isOpen)).map((item) => [item.body, item]));
  if (!open.size) return [];
  // Analysis reports a class that the container never builds.
  const built = new Set(project.files.flatMap((file) => file.injectables.flatMap(({ bodies }) => bodies)));
  const { bindings } = callsOf(project);
  const homes = new Map(
    project.files.flatMap((file) => (file.code?.routines ?? []).map((item) => [item, file] as const)),
  );

  const classOf = (file: FileFacts, step: Step): Routine | undefined => {
    const routine = step.kind === "call" && !step.callback ? bindings.callee(file, step.callee) : undefined;
    return routine?.heritage && routine;
  };
  /** The step by which a class builds its base. */
  const baseStep = (file: FileFacts, { steps, heritage }: Routine): Step | undefined =>
    heritage && steps.find((step) => heritage.includes(classOf(file, step)?.name ?? ""));
  const requestOf = (made: Routine | undefined): Open | undefined => {
    for (const seen = new Set<Routine>(); made && !seen.has(made);) {
      if (open.has(made.body)) return open.get(made.body);
      seen.add(made);
      const file = homes.get(made);
      const step: Step | undefined = file && baseStep(file, made);
      made = step && classOf(file!, step);
    }
    return undefined;
  };

  return project.files.flatMap((file) => {
    const reported = new Set<Open>();
    const inRoutines = (file.code?.routines ?? []).flatMap((routine) => {
      const base = baseStep(file, routine);
      return routine.steps.flatMap((step) => (step === base ? [] : { step, body: routine.body }));
    });
    const atTop = (file.code?.top ?? []).map((step) => ({ step, body: undefined }));
    return [...atTop, ...inRoutines].flatMap(({ step, body }): Problem | Problem[] => {
      const made = classOf(file, step);
      const request = requestOf(made);
      if (!request || !built.has(request.body!) || reported.has(request)) return [];
      // A factory of the class says what the arguments are.
      const owner = outerName(request.shape.owner);
      const gives = ({ form, bodies, types }: FileFacts["injectables"][number]): boolean =>
        form === "factory" && bodies.includes(body ?? "") && types.some((id) => outerName(id) === owner);
      if (file.injectables.some(gives)) return [];
      reported.add(request);
      const name = printable(made!.name ?? "The class");
      const message =
        `This request needs type arguments, but ${pathName(project, file.file)} builds ${name} with \`new\`, which gives none.\n` +
        `  Ask for ${name} there with inject(), or take what is asked for here as a parameter.`;
      return { code: codes.typeParameter, severity: "warning", strict: true, message, at: request.at };
    });
  });
}
