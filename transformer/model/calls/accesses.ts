// What reading or assigning `a.b.c` does: it uses the definition of `a`, runs accessors, and touches state.
import type { FileFacts } from "../facts";
import type { ValueRef } from "../flow";
import type { Doubts } from "../flow/doubts";
import type { Callee, Callees } from "./callees";
import type { Effect, State } from "./code";
import { MADE } from "./targets";
import type { Target, Targets } from "./targets";

export class Accesses {
  constructor(
    private readonly targets: Targets,
    private readonly callees: Callees,
  ) {}

  #accessor(owner: Target, name: string | undefined, kind: "get" | "set"): Callee | undefined {
    if (owner.kind === "foreign") return owner.path[0] === "Proxy" ? this.callees.dispatch(kind, undefined) : undefined;
    if (name === undefined || !this.targets.members.isAccessor(name)) return undefined;
    const member = this.targets.memberOf(owner, name);
    if (member.kind === "member") return this.callees.dispatch(name, member.type, kind);
    if (kind === "set") return this.callees.dispatch(name, undefined, kind);
    return member.kind === "function" && member.code.flow.accessor ? this.callees.of(member) : undefined;
  }

  /** In a `call`, the value is called, built or extended. */
  of(file: FileFacts, ref: ValueRef, how: "read" | "write" | "call", doubts: Doubts): Effect[] {
    const { targets } = this;
    const { values } = file.flow!;
    const chain = [ref];
    for (let value = values[ref]; value.kind === "member" || value.kind === "typed"; value = values[value.of])
      chain.push(value.of);
    const effects: Effect[] = [];
    let state: State | undefined;
    for (const link of chain.reverse()) {
      const value = values[link];
      if (value.kind === "typed") continue;
      const owner = value.kind === "member" ? targets.of(file, value.of) : undefined;
      if (value.kind === "variable" || owner?.kind === "module") {
        const definitions = targets.definitionsOf(file, link);
        const called = link !== ref || how === "call";
        for (const definition of definitions) effects.push({ kind: "use", definition, called, doubts });
        const last = definitions.at(-1);
        state = last && last.early !== "absent" ? [last.file.file, last.name] : undefined;
      } else if (value.kind === "member") {
        const accessor = this.#accessor(owner!, value.name, link === ref && how === "write" ? "set" : "get");
        if (accessor?.code) effects.push({ kind: "call", callee: accessor.code, doubts: doubts | accessor.doubts });
        if (state && value.name !== undefined) state = [...state, value.name];
      }
      const target = targets.of(file, link);
      if (target.kind === "foreign" && target.global && target.path.length && !target.path.includes(MADE))
        state = target.path;
    }
    // `process.env.NAME.trim()` reads a variable, and `list.push()` is not known to read or to write.
    if (how === "call") state = state && state.length > 3 ? state.slice(0, -1) : undefined;
    return state ? [...effects, { kind: how === "write" ? "write" : "read", state, doubts }] : effects;
  }
}
