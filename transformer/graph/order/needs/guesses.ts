// A call of a value, such as a member of a list or what another call returned, names no function. It is taken to run any
// function that is used as a value in its own module, in the module that is being evaluated, or in what those import.
// So is a function that another module hands to one of these, as by adding it to their list of hooks.
import type { CallGraph } from "../../../model/calls/call-graph";
import { calleesOf } from "../../../model/calls/code";
import type { Code, Effect, FunctionCode, GroupCode } from "../../../model/calls/code";
import { guess } from "../../../model/calls/installed";
import { STORES_ARGUMENT } from "../../../model/calls/platform";
import { append, cached } from "../../../model/collections/maps";
import { components } from "../../../model/collections/traversal";
import type { FileFacts } from "../../../model/facts";
import type { Escape } from "../../../model/flow";
import type { ModuleGraph } from "../../programs/module-graph";

/** The call graph with those guesses, and without what cannot lead to a request. No finding rests on a guess. */
export class RequestPaths {
  readonly #groups = [new Map<FileFacts, GroupCode>(), new Map<FileFacts, GroupCode>()];
  /** For each piece of code that has been explored, what it leads to, as a set of the flags below. */
  readonly #leads = new Map<Code, number>();
  readonly #effects = new Map<Code, readonly Effect[]>();
  #handed: Map<FileFacts, FunctionCode[]> | undefined;

  constructor(
    private readonly calls: CallGraph,
    private readonly modules: ModuleGraph,
  ) {}

  /** A function that is handed to another package for good, as a route's handler is, runs later. */
  #functionsOf(file: FileFacts, { value, to }: Escape): readonly FunctionCode[] {
    const { targets, callees } = this.calls;
    const taker = to === undefined ? undefined : callees.of(targets.of(file, to));
    if (taker?.foreign && !taker.functions.length && !STORES_ARGUMENT.has(taker.foreign.at(-1)!)) return [];
    const target = targets.of(file, value);
    if (target.kind !== "module") return callees.of(target).functions;
    const exported = [...targets.names.exportsOf(target.file).keys()].map((name) => targets.memberOf(target, name));
    return [target, ...exported].flatMap((item) => targets.functionOf(item) ?? []);
  }

  /** The other files that may keep a value: that of the variable which it is put into, and those of what takes it. */
  #keepersOf(file: FileFacts, { to, into }: Escape): FileFacts[] {
    const { targets, callees } = this.calls;
    const taker = to === undefined ? undefined : callees.of(targets.of(file, to));
    const keepers = taker && !callees.runsAnyArgument(taker) ? taker.functions.map((code) => code.file) : [];
    for (let ref = into; ref !== undefined;) {
      const definition = targets.definitionsOf(file, ref).at(-1);
      if (definition) keepers.push(definition.file);
      const value = file.flow!.values[ref];
      ref = "of" in value ? value.of : undefined;
    }
    return keepers.filter((keeper) => keeper !== file);
  }

  /** The functions that other modules hand to a file. A test's are no reason to order the program. */
  #handedTo(keeper: FileFacts): readonly FunctionCode[] {
    if (!this.#handed) {
      this.#handed = new Map();
      for (const file of this.modules.own) {
        for (const escape of file.test ? [] : (file.flow?.escapes ?? [])) {
          if (escape.to === undefined && escape.into === undefined) continue;
          const functions = this.#functionsOf(file, escape);
          for (const other of functions.length ? this.#keepersOf(file, escape) : [])
            for (const code of functions) append(this.#handed, other, code);
        }
      }
    }
    return this.#handed.get(keeper) ?? [];
  }

  /** One group for each file, so that many such calls cost no more than the imports. */
  #group(file: FileFacts, builds: boolean): GroupCode {
    const effects = (): Effect[] => {
      const escaping = new Set(file.flow?.escapes.flatMap((escape) => this.#functionsOf(file, escape)));
      for (const code of this.#handedTo(file)) escaping.add(code);
      const own = [...escaping].filter(({ flow }) => Boolean(flow.class) === builds);
      return [...own, ...this.modules.importsOf(file).map((other) => this.#group(other, builds))].map(guess);
    };
    return cached(this.#groups[+builds], file, () => ({ tag: "group", effects }));
  }

  readonly #guessed = (code: Code): readonly Effect[] =>
    cached(this.#effects, code, () =>
      this.calls.effectsOf(code).flatMap((effect): Effect | Effect[] => {
        if (effect.kind === "unknown") return [effect, guess(this.#group(effect.file, effect.builds))];
        return effect.kind === "call" || effect.kind === "request" ? effect : [];
      }),
    );

  #leadsOf(start: Code): number {
    if (this.#leads.has(start)) return this.#leads.get(start)!;
    const next = (code: Code): Code[] => calleesOf(this.#guessed(code)).filter((callee) => !this.#leads.has(callee));
    const flagOf = (effect: Effect): number => {
      if (effect.kind === "call") return this.#leads.get(effect.callee) ?? 0;
      return effect.kind === "unknown" ? CALLS_VALUE << +effect.builds : REQUESTS;
    };
    for (const part of components([start], next)) {
      let flags = 0;
      for (const code of part) for (const effect of this.#guessed(code)) flags |= flagOf(effect);
      for (const code of part) this.#leads.set(code, flags);
    }
    return this.#leads.get(start)!;
  }

  /** The calls of some code that lead to a request, and its own requests. */
  effectsOf(code: Code): Effect[] {
    const leads = this.#leadsOf(code);
    const groups = code.tag === "statement" ? [false, true].filter((builds) => leads & (CALLS_VALUE << +builds)) : [];
    const effects = [
      ...this.#guessed(code),
      ...groups.map((builds) => guess(this.#group((code as FunctionCode).file, builds))),
    ];
    return effects.filter((effect) =>
      effect.kind === "call" ? this.#leadsOf(effect.callee) & REQUESTS : effect.kind === "request",
    );
  }
}

const REQUESTS = 1;
/** The next flag is for a `new` of a value. */
const CALLS_VALUE = 2;
