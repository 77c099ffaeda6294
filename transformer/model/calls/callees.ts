// What calling a value runs, and what that does with the functions that it is passed.
import { cached } from "../collections/maps";
import type { FileFacts } from "../facts";
import type { CallAction, ValueRef } from "../flow";
import { Doubt } from "../flow/doubts";
import type { Doubts } from "../flow/doubts";
import type { Code, Effect, FunctionCode, StatementCode } from "./code";
import { MAY_RUN_ARGUMENT, RUNS_ARGUMENT } from "./platform";
import { MADE } from "./targets";
import type { Target, Targets } from "./targets";

export interface Callee {
  /** The functions of the program that it may be. */
  readonly functions: readonly FunctionCode[];
  /** The only one of those, or a group of them. */
  readonly code?: Code;
  readonly doubts: Doubts;
  /** It gives a promise, which gets what it throws. */
  readonly promises?: boolean;
  /** It may be a function that the compiler cannot name. */
  readonly unknown?: boolean;
  /** It may be the function of the platform or of a package that has this path. */
  readonly foreign?: readonly string[];
}

const NOTHING: Callee = { functions: [], doubts: 0 };

export class Callees {
  readonly #known = new Map<Target | string, Callee>();
  /** For each function, the positions of the parameters that it calls. */
  readonly #called = new Map<FunctionCode | Callee, ReadonlySet<number>>();

  constructor(private readonly targets: Targets) {}

  /** `f.call(self, a)` and `f.apply(self, list)` call `f`. */
  unbound(file: FileFacts, step: CallAction): Pick<CallAction, "callee" | "args"> {
    const value = file.flow!.values[step.callee];
    if (value.kind !== "member" || (value.name !== "call" && value.name !== "apply")) return step;
    const isMethod = this.of(this.targets.of(file, step.callee)).functions.length > 0;
    if (isMethod && this.targets.of(file, value.of).kind !== "function") return step;
    return { callee: value.of, args: value.name === "call" ? step.args.slice(1) : [] };
  }

  /** The position of a value among the parameters of `code`, if it is one. */
  parameterOf({ tag, file, index }: FunctionCode | StatementCode, ref: ValueRef): number | undefined {
    let value = file.flow!.values[ref];
    if (value.kind === "typed") value = file.flow!.values[value.of];
    return tag === "function" && value.kind === "parameter" && value.function === index ? value.index : undefined;
  }

  /** A function that returns what a call gives may pass a promise on. */
  #promises({ file, flow }: FunctionCode): boolean {
    let returned = file.flow!.values[flow.returns ?? 0];
    if (returned.kind === "typed") returned = file.flow!.values[returned.of];
    const inner = returned.kind === "result" ? this.targets.functionOf(this.targets.of(file, returned.of)) : undefined;
    return Boolean(flow.async || inner?.flow.async);
  }

  #among(functions: readonly FunctionCode[], doubts: Doubts, guessed = true): Callee {
    // A decorator may run a method in a scope, or catch what it throws.
    const own = ({ flow }: FunctionCode): Doubts => (flow.decorated ? Doubt.Callback | Doubt.Conditional : 0);
    const [only] = functions;
    if (functions.length === 1)
      return { functions, code: only, doubts: doubts | own(only), promises: this.#promises(only) };
    const effects = (): Effect[] => functions.map((callee) => ({ kind: "call", callee, doubts: own(callee) }));
    return functions.length
      ? { functions, code: { tag: "group", effects }, doubts: doubts | (guessed ? Doubt.Guessed : 0) }
      : NOTHING;
  }

  /** A member is known by its name. Where the source also names the type of its receiver, that narrows the choice. */
  dispatch(name: string | undefined, type: string | undefined, accessor?: "get" | "set"): Callee {
    const { members } = this.targets;
    return cached(this.#known, `${accessor} ${type} ${name}`, () => {
      const fits = ({ flow }: FunctionCode): boolean =>
        flow.accessor === accessor && (name ?? flow.member) === flow.member;
      const unknown = !accessor && (name === undefined || members.isSlot(name));
      if (type === undefined) {
        const all = name === undefined ? [] : members.named(name).filter(fits);
        return { ...this.#among(all, Doubt.Guessed), unknown, foreign: name === undefined ? undefined : [MADE, name] };
      }
      const { above, below } = members.familyOf(type);
      const related = members.ofTypes(new Set([...above, ...below])).filter(fits);
      if (!related.length) return this.dispatch(name, undefined, accessor);
      // The only class that implements an interface may not be the only thing that does.
      const doubts = above.has(related[0].flow.owner!) ? Doubt.Virtual : Doubt.Conditional;
      return { ...this.#among(related, name === undefined ? Doubt.Guessed : doubts), unknown };
    });
  }

  of(target: Target): Callee {
    return cached(this.#known, target, (): Callee => {
      const code = this.targets.functionOf(target);
      if (code && target.kind === "function" && target.open)
        return this.#among([code, ...this.targets.members.subclassesOf(code.flow.name ?? "")], Doubt.Virtual);
      if (code) return this.#among([code], target.kind === "function" && target.method ? Doubt.Virtual : 0);
      if (target.kind === "either") {
        const functions = target.items.flatMap(
          (item) => this.targets.functionOf(this.targets.of(target.file, item)) ?? [],
        );
        return { ...this.#among(functions, Doubt.Conditional, false), unknown: true };
      }
      if (target.kind === "member") return this.dispatch(target.name, target.type);
      if (target.kind !== "foreign")
        return { ...NOTHING, unknown: target.kind === "unknown" || target.kind === "typed" };
      // What a package has made of a function, as `memoize` does, may call that function.
      const wraps = target.path.at(-1) === MADE && !target.global && target.path[0] !== "typewire";
      return { ...NOTHING, foreign: target.path, unknown: wraps };
    });
  }

  #calledBy(code: FunctionCode): ReadonlySet<number> {
    if (this.#called.has(code)) return this.#called.get(code)!;
    const called = new Set<number>();
    // A function may pass its parameter to itself.
    this.#called.set(code, called);
    for (const step of code.flow.steps) {
      if (step.kind !== "call") continue;
      const { callee, args } = this.unbound(code.file, step);
      const own = this.parameterOf(code, callee);
      if (own !== undefined) called.add(own);
      args.forEach((argument, position) => {
        const passed = this.parameterOf(code, argument);
        if (
          passed !== undefined &&
          this.runsArgument(this.of(this.targets.of(code.file, callee)), position) !== undefined
        )
          called.add(passed);
      });
    }
    return called;
  }

  #positionsOf(callee: Callee): ReadonlySet<number> {
    if (this.#called.has(callee)) return this.#called.get(callee)!;
    const positions = new Set<number>();
    this.#called.set(callee, positions);
    for (const code of callee.functions) this.#calledBy(code).forEach((position) => positions.add(position));
    return positions;
  }

  /** The doubts with which a callee runs one of its arguments before it returns. Nothing if it does not. */
  runsArgument(callee: Callee, position: number): Doubts | undefined {
    const name = callee.foreign?.at(-1) ?? "";
    if (RUNS_ARGUMENT.has(name)) return callee.functions.length ? Doubt.Guessed : 0;
    if (this.#positionsOf(callee).has(position)) return callee.doubts;
    return MAY_RUN_ARGUMENT.test(name) ? Doubt.Guessed : undefined;
  }

  runsAnyArgument(callee: Callee): boolean {
    return this.#positionsOf(callee).size > 0;
  }
}
