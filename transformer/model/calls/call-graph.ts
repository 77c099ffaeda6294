// The call graph of a program: what each function and each statement of a top level does, with the callees named.
// Nothing is linked until it is asked for.
import { cached } from "../collections/maps";
import type { FileFacts } from "../facts";
import { topOf } from "../flow";
import type { CallAction, Step, ValueRef } from "../flow";
import { Doubt } from "../flow/doubts";
import type { Doubts } from "../flow/doubts";
import { Accesses } from "./accesses";
import { Callees } from "./callees";
import type { Code, Effect, FunctionCode, GroupCode, StatementCode } from "./code";
import { Installed } from "./installed";
import { CALLS_STORED, ENVIRONMENT, environmentAccess, setsEnvironment } from "./platform";
import { Targets } from "./targets";

const NONE: readonly never[] = [];
const AS_CALLBACK: Doubts = Doubt.Callback | Doubt.Conditional;

export class CallGraph {
  readonly targets: Targets;
  readonly callees: Callees;
  readonly #accesses: Accesses;
  readonly #installed: Installed;
  readonly #effects = new Map<Code, readonly Effect[]>();
  readonly #statements = new Map<FileFacts, readonly StatementCode[]>();
  readonly #modules = new Map<FileFacts, GroupCode>();

  constructor(files: readonly FileFacts[]) {
    this.targets = new Targets(files);
    this.callees = new Callees(this.targets);
    this.#accesses = new Accesses(this.targets, this.callees);
    this.#installed = new Installed(this.targets, this.callees);
  }

  /** The function or the class that `RequestFact.body` names. */
  function(id: string): FunctionCode | undefined {
    return this.targets.members.byId(id);
  }

  statementsOf(file: FileFacts): readonly StatementCode[] {
    return cached(this.#statements, file, () => topOf(file).map((_step, index) => ({ tag: "statement", file, index })));
  }

  /** The function that a declaration gives as an option, such as `when` or `init`. */
  optionOf(file: FileFacts, declaration: number, name: string): FunctionCode | undefined {
    const { targets } = this;
    const ref = file.flow?.declarations[declaration]?.options;
    return ref === undefined ? undefined : targets.functionOf(targets.memberOf(targets.of(file, ref), name));
  }

  /** The evaluation of a module and of its imports. What they declare and load is their own affair. */
  moduleOf(file: FileFacts): GroupCode {
    const counts = ({ kind }: Effect): boolean => kind !== "declare" && kind !== "load" && kind !== "use";
    const effects = (): Effect[] => {
      // A manifest has no steps for its imports.
      const unplaced = topOf(file).some(({ kind }) => kind === "import") ? NONE : file.imports;
      const steps = topOf(file).flatMap((step, index) =>
        step.kind === "import"
          ? this.#evaluation(step.file, step.specifier, 0)
          : this.effectsOf(this.statementsOf(file)[index]).filter(counts),
      );
      return [...unplaced.flatMap((item) => this.#evaluation(item.file, "", 0)), ...steps];
    };
    return cached(this.#modules, file, () => ({ tag: "group", module: file, effects }));
  }

  /** In the order in which they happen. */
  readonly effectsOf = (code: Code): readonly Effect[] =>
    cached(this.#effects, code, () => {
      if (code.tag === "group") return code.effects();
      if (code.tag === "statement") return this.#link(code, topOf(code.file)[code.index]);
      return code.flow.steps.flatMap((step) => this.#link(code, step));
    });

  #evaluation(path: string | undefined, specifier: string, doubts: Doubts): readonly Effect[] {
    const file = this.targets.names.fileAt(path);
    if (file) return [{ kind: "call", callee: this.moduleOf(file), doubts: doubts | Doubt.Repeated }];
    return setsEnvironment(specifier) ? [{ kind: "write", state: ENVIRONMENT, doubts }] : NONE;
  }

  #link(code: FunctionCode | StatementCode, step: Step): readonly Effect[] {
    const { file } = code;
    const { doubts } = step;
    switch (step.kind) {
      case "request":
      case "declare":
      case "load":
        return [{ kind: step.kind, file, index: step.index, doubts }];
      case "call":
        return [...this.#accesses.of(file, step.callee, "call", doubts), ...this.#call(code, step, doubts)];
      case "read":
      case "write":
        return this.#accesses.of(file, step.value, step.base ? "call" : step.kind, doubts);
      case "decorated":
        return this.#installed.byDecorator(file, step.decorator);
      case "evaluate": {
        const module = file.flow!.values[step.module];
        return module.kind === "module" ? this.#evaluation(module.file, module.specifier, doubts) : NONE;
      }
      default:
        return NONE;
    }
  }

  #call(code: FunctionCode | StatementCode, step: CallAction, doubts: Doubts): Effect[] {
    const { file } = code;
    const { callee, args } = this.callees.unbound(file, step);
    // Whoever passes a function accounts for its being called.
    if (this.callees.parameterOf(code, callee) !== undefined) return [];
    const called = this.callees.of(this.targets.of(file, callee));
    const effects: Effect[] = [];
    const { code: run, foreign } = called;
    if (run) {
      const detached = !step.waits && called.promises ? Doubt.Detached : 0;
      const passed = step.spreads ? Infinity : args.length;
      effects.push({ kind: "call", callee: run, passed, doubts: doubts | called.doubts | detached });
    }
    if (called.unknown || CALLS_STORED.has(foreign?.at(-1) ?? ""))
      effects.push({ kind: "unknown", file, builds: Boolean(step.builds), doubts: doubts | Doubt.Guessed });
    if (foreign) effects.push(...this.#installed.byCall(file, foreign, args));
    const access = foreign && environmentAccess(foreign);
    if (access) effects.push({ kind: access, state: ENVIRONMENT, doubts });
    if (foreign?.[0] === "Object" && foreign[1] === "assign" && args.length)
      effects.push(...this.#accesses.of(file, args[0], "write", doubts));
    args.forEach((argument, position) => {
      const runs = this.callees.runsArgument(called, position);
      // The functions that settle a promise are not the project's.
      const passes = foreign?.[0] !== "Promise";
      if (runs === undefined) return;
      effects.push(...this.#callback(code, argument, doubts | runs | AS_CALLBACK, passes));
      // A callback that calls what it is given, as in `steps.map((step) => step())`, runs the elements.
      const method = file.flow!.values[callee];
      const list = method.kind === "member" ? this.targets.of(file, method.of) : undefined;
      const each = list?.kind === "array" && this.callees.of(this.targets.memberOf(list, undefined));
      if (each && each.code && this.callees.runsAnyArgument(this.callees.of(this.targets.of(file, argument))))
        effects.push({ kind: "call", callee: each.code, doubts: doubts | each.doubts | AS_CALLBACK });
    });
    return effects;
  }

  /** Another function calls a value. If it `passes` functions to that, they are not known here. */
  #callback(code: FunctionCode | StatementCode, value: ValueRef, doubts: Doubts, passes: boolean): Effect[] {
    if (this.callees.parameterOf(code, value) !== undefined) return [];
    const called = this.callees.of(this.targets.of(code.file, value));
    const unknown = called.unknown || (passes && this.callees.runsAnyArgument(called));
    const guesses = (unknown ? [false, true] : []).map((builds): Effect => ({
      kind: "unknown",
      file: code.file,
      builds,
      doubts: doubts | Doubt.Guessed,
    }));
    return called.code ? [{ kind: "call", callee: called.code, doubts: doubts | called.doubts }, ...guesses] : guesses;
  }
}
