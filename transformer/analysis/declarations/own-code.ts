// The code of its own file that an injectable runs: while its `init` does, and at any time until it is disposed.
import type ts from "typescript";
import { CallGraph } from "../../model/calls/call-graph";
import type { Code, FunctionCode } from "../../model/calls/code";
import { sequenceOf } from "../../model/calls/triggers";
import { reach } from "../../model/collections/traversal";
import type { FileFacts, Shape } from "../../model/facts";
import { allows, Doubt, UNKNOWN } from "../../model/flow/doubts";
import type { FileContext } from "../context";
import { wanted } from "../requests/from-type";
import { isRefusal } from "../requests/refusal";

/** The requests of the autowired methods of a class in another file. Its signatures show them, even in a package. */
export function autowiredIn(context: FileContext, base: ts.Node): Shape[] {
  const { syntax, compiler } = context;
  if (!syntax.isClass(base) || base.getSourceFile() === context.file) return [];
  const parameters = base.members.flatMap((member) =>
    syntax.is(member, "MethodDeclaration") ? member.parameters : [],
  );
  const isMark = (node: ts.Node): boolean =>
    syntax.is(node, "Identifier")
      ? node.text === "Autowired" || node.text === "Named"
      : Boolean(node.forEachChild(isMark));
  return parameters.flatMap((parameter) => {
    const { type } = parameter;
    if (!type || !isMark(type)) return [];
    const spelled = { type: compiler.typeOfNode(type), written: [type] };
    const request = wanted(context, spelled, { options: {}, name: syntax.nameOf(parameter) });
    return isRefusal(request) ? [] : request.shape;
  });
}

/** Queries on the call graph of one file. */
export class OwnCode {
  readonly #calls: CallGraph;
  readonly #functions: readonly FunctionCode[];

  /** `starts` has the position of each of the file's functions. */
  constructor(
    private readonly file: FileFacts,
    private readonly starts: readonly number[],
  ) {
    this.#calls = new CallGraph([file]);
    this.#functions = this.#calls.targets.members.functionsOf(file);
    file.injectables.forEach(({ form, bodies }, index) => {
      const [init, code] = [this.#calls.optionOf(file, index, "init"), this.#calls.function(bodies[0])];
      const shared =
        init && file.injectables.some((_other, at) => at !== index && this.#calls.optionOf(file, at, "init") === init);
      const made =
        code && form === "class"
          ? ({ kind: "instance", code } as const)
          : code && this.#calls.targets.resultOf({ kind: "function", code });
      if (init && made && !shared) this.#calls.targets.assume(init, [made]);
    });
  }

  /** The `init` of an injectable, and the methods and functions that it always calls. */
  initOf(index: number): string[] {
    const init = this.#calls.optionOf(this.file, index, "init");
    const effects = init ? [...sequenceOf(this.#calls, init, Doubt.Virtual)] : [];
    // The requests of a function that is no method are also those of its other callers.
    const methods = effects.flatMap((effect) =>
      effect.kind === "call" && effect.callee.tag === "function" && effect.callee.flow.owner ? effect.callee : [],
    );
    return [...new Set(init ? [init, ...methods] : [])].map(({ flow }) => flow.id);
  }

  /** What a function calls, holds, or uses as a value. */
  readonly #next = (code: Code): Code[] => {
    const { targets } = this.#calls;
    const { escapes, top } = this.file.flow!;
    const used = this.#calls.effectsOf(code).flatMap((effect): readonly Code[] => {
      if (effect.kind === "call") return allows(UNKNOWN & ~Doubt.Guessed, effect.doubts) ? [effect.callee] : [];
      if (effect.kind !== "use") return [];
      // A variable may hold the functions that are written in it, as `memoize(() => ...)` does.
      const { start, end } = top[effect.definition.index].at;
      return this.#functions.filter(
        ({ index, flow }) =>
          flow.outer === undefined && !flow.class && start <= this.starts[index] && this.starts[index] < end,
      );
    });
    if (code.tag !== "function") return used;
    const kept = escapes.flatMap(
      ({ value, within }) => (within === code.index && targets.functionOf(targets.of(this.file, value))) || [],
    );
    return [
      ...used,
      ...kept.filter(({ flow }) => !flow.class),
      ...this.#functions.filter(({ flow }) => flow.outer === code.index),
    ];
  };

  /** The requests that an injectable's class, factory or options may make. What they get must outlive the instance. */
  requestsOf(index: number): Shape[] {
    const { injectables, requests } = this.file;
    const roots = [
      ...injectables[index].bodies.flatMap((id) => this.#calls.function(id) ?? []),
      ...["when", "init", "dispose"].flatMap((name) => this.#calls.optionOf(this.file, index, name) ?? []),
    ];
    const effects = [...reach<Code>(roots, this.#next)].flatMap(this.#calls.effectsOf);
    const found = new Set(effects.flatMap((effect) => (effect.kind === "request" ? effect.index : [])));
    return [...found].sort((a, b) => a - b).map((at) => requests[at].shape);
  }
}
