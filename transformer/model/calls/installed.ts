// The functions that a decorator or a property descriptor installs. No call names them, so each of these effects is a guess.
import { cached } from "../collections/maps";
import type { FileFacts } from "../facts";
import type { ValueRef } from "../flow";
import { Doubt } from "../flow/doubts";
import type { Callees } from "./callees";
import type { Code, Effect, FunctionCode, GroupCode } from "./code";
import { TAKES_DESCRIPTORS } from "./platform";
import type { Target, Targets } from "./targets";

export const guess = (callee: Code): Effect => ({ kind: "call", callee, doubts: Doubt.Guessed });

export class Installed {
  readonly #made = new Map<FunctionCode, GroupCode>();

  constructor(
    private readonly targets: Targets,
    private readonly callees: Callees,
  ) {}

  /** The functions that a function uses as values, and those that they or its callees do. */
  #madeBy(code: FunctionCode): GroupCode {
    const { file, index, flow } = code;
    const named = (ref: ValueRef): FunctionCode | [] => this.targets.functionOf(this.targets.of(file, ref)) ?? [];
    const effects = (): Effect[] => {
      const made = file.flow!.escapes.flatMap(({ value, within }) => (within === index ? named(value) : []));
      const called = flow.steps.flatMap((step) => (step.kind === "call" ? named(step.callee) : []));
      return [...made, ...[...made, ...called].map((other) => this.#madeBy(other))].map(guess);
    };
    return cached(this.#made, code, () => ({ tag: "group", effects }));
  }

  /** A decorator that takes arguments is itself made by the function that takes them. */
  byDecorator(file: FileFacts, ref: ValueRef): Effect[] {
    const value = file.flow!.values[ref];
    const makers = value.kind === "result" ? [ref, value.of] : [ref];
    return makers
      .flatMap((maker) => this.targets.functionOf(this.targets.of(file, maker)) ?? [])
      .map((code) => guess(this.#madeBy(code)));
  }

  #membersOf(target: Target, names?: readonly string[]): Target[] {
    if (target.kind !== "object") return [];
    const members = target.value.members.filter(([name]) => names?.includes(name) ?? true);
    return members.map(([, ref]) => this.targets.of(target.file, ref));
  }

  /** The accessors that a call of the platform's function at `path` installs. Any code after it may run them. */
  byCall(file: FileFacts, path: readonly string[], args: readonly ValueRef[]): Effect[] {
    const takes = path.length === 2 && TAKES_DESCRIPTORS.get(path.join("."));
    if (!takes || takes.position >= args.length) return [];
    const given = this.targets.of(file, args[takes.position]);
    const descriptors = takes.table ? this.#membersOf(given) : [given];
    return descriptors
      .flatMap((descriptor) => this.#membersOf(descriptor, ["get", "set"]))
      .flatMap((accessor): Effect | Effect[] => {
        const { code, unknown } = this.callees.of(accessor);
        if (code) return guess(code);
        return unknown ? { kind: "unknown", file, builds: false, doubts: Doubt.Guessed } : [];
      });
  }
}
