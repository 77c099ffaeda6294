// Words the needs that no order meets.
import type { FileFacts } from "../../../model/facts";
import { hasExports, topOf } from "../../../model/flow";
import { allows, MAY, MUST } from "../../../model/flow/doubts";
import { codes, warning } from "../../../model/problems";
import type { Location, Problem } from "../../../model/problems";
import type { BindingGraph } from "../../binding-graph";
import { injectableName, lookupName, pathName, placeName, printable } from "../../messages/names";
import type { Candidates } from "../needs/candidates";
import { isRegistration, nodesOf } from "../needs/need";
import type { Moment, Need, Registration } from "../needs/need";
import type { Setting } from "../own-imports";
import { readThrows } from "../needs/value-needs";

const MOST_NAMES = 6;

function shortened(names: string[]): string[] {
  return names.length > MOST_NAMES ? names.toSpliced(MOST_NAMES / 2, names.length - MOST_NAMES, "...") : names;
}

export function candidatesOf({ trail }: Moment): Candidates {
  let link = trail!;
  while (link.node.tag !== "candidates") link = link.previous!;
  return link.node;
}

/** A package may answer for its own types. What a resolver of the project gives, it says with `expectInjectable`. */
export function mayDoWithout({ bindingIndex, own }: BindingGraph, { lookup }: Candidates): boolean {
  return lookup.optional || Boolean(lookup.dynamic) || bindingIndex.resolvers.some(({ file }) => !own.has(file));
}

/** A warning at the step of a moment, which says how that step gets to the fault. */
export function problemAt(
  { own }: BindingGraph,
  code: Problem["code"],
  moment: Moment,
  lines: string[],
  related?: Location,
): Problem {
  const named = nodesOf(moment.trail).flatMap(
    (node) => (node.tag === "function" ? node.flow.name : node.tag === "injectable" && node.name) || [],
  );
  const names = shortened([...new Set(named.reverse())].map(printable));
  const way = names.length ? [`It gets there through ${names.join(", then ")}.`] : [];
  return {
    ...warning(code, topOf(moment.requester)[moment.index].at, lines[0], ...way, ...lines.slice(1)),
    related: related && own.has(related.file) ? [{ at: related, message: "It is here." }] : undefined,
  };
}

class Violations {
  constructor(
    private readonly setting: Setting,
    private readonly root: FileFacts,
    private readonly needs: readonly Need[],
  ) {}

  #path(file: FileFacts): string {
    return pathName(this.setting.graph.facts, file.file);
  }

  #problem(code: Problem["code"], fails: boolean, need: Need, lines: string[], related?: Location): Problem {
    const { root } = this;
    const { graph } = this.setting;
    // A file that another imports on demand may find its needs met by then.
    const starts =
      (graph.programs.entries.includes(root) || !hasExports(root)) &&
      (root.loads.length > 0 || !graph.modules.isImported(root));
    const problem = problemAt(graph, code, need, lines, related);
    return fails && starts ? { ...problem, severity: "error", strict: undefined } : problem;
  }

  /** `log.ts imports text.ts, which imports errors.ts.`, if the file that is needed leads to the requester. */
  #cycle({ file, requester }: Need): string[] {
    const ways = new Map([[file, [file]]]);
    for (const [from, way] of ways) {
      if (ways.has(requester)) break;
      for (const next of this.setting.imports.importsOf(from)) if (!ways.has(next)) ways.set(next, [...way, next]);
    }
    const [first, ...others] = shortened(ways.get(requester)?.map((item) => this.#path(item)) ?? []);
    return others.length ? [`${first} imports ${others.join(", which imports ")}.`] : [];
  }

  /** Nothing else could have answered at the time, but for a resolver of the project. */
  #findsNothing(need: Need): boolean {
    const { graph, roots } = this.setting;
    const candidates = candidatesOf(need);
    const same = this.needs.filter(({ requester, index }) => requester === need.requester && index === need.index);
    const late = new Set(same.flatMap(({ reason }) => (isRegistration(reason) ? reason.binding.injectable!.at : [])));
    const isAbsent = (file: FileFacts): boolean => !(roots.having(file) & roots.of(this.root));
    return (
      !mayDoWithout(graph, candidates) &&
      candidates.matches.every(({ file, injectable }) =>
        injectable ? late.has(injectable.at) || isAbsent(file) : file.test,
      )
    );
  }

  #request(need: Need, { kind, binding, load }: Registration): Problem | undefined {
    const { requester, file } = need;
    const { facts, bindingIndex } = this.setting.graph;
    const injectable = binding.injectable!;
    const [asked, declared] = [lookupName(candidatesOf(need).lookup), injectableName(facts, injectable)];
    const cycle = this.#cycle(need);
    const awaits = file !== requester && file !== this.root && !cycle.length && this.setting.awaits(file);
    const nothing = !awaits && this.#findsNothing(need);
    const place = topOf(file)[need.step]?.at;
    const where = place ? placeName(facts, place) : this.#path(file);
    const own = file === requester;
    // Within one file, what stands under a condition or in a call is a sequence that its author chose.
    const sequence = kind !== "declared" || injectable.placement === "branch";
    const moves = load?.defaultNamespace !== undefined;
    const inside = own && place.start <= topOf(requester)[need.index].at.start;
    if (own && !nothing && !moves && (sequence || inside)) return undefined;
    if (kind === "loaded") {
      const fault = `${asked} is asked for before the load at ${where} has ${moves ? "given a namespace to" : "registered"} ${declared}.`;
      const fix = own
        ? "Move the load above this line."
        : `Move the load to a file that ${this.#path(requester)} can be evaluated after, or ask inside a function.`;
      return this.#problem(
        own && !moves ? codes.conditionalLoad : codes.askedTooEarly,
        false,
        need,
        [fault, fix],
        place,
      );
    }
    const what = kind === "called" ? `the call at ${where}` : printable(injectable.name);
    const fault = `${asked} is asked for before ${declared} is declared.`;
    const reason = awaits
      ? `${this.#path(file)} awaits at its top level, and ${this.#path(requester)} does not wait for it.`
      : `${this.#path(requester)} makes the request while it is evaluated, and ${this.#path(file)} cannot be evaluated before it.`;
    const move = file === this.root ? `Move ${what} to a file of its own` : "Remove one of those imports";
    const fix = `${awaits ? "Import that file here" : move}, or ask inside a function.`;
    const lines = own ? [fault, `Move ${what} above this line.`] : [fault, reason, ...cycle, fix];
    return this.#problem(
      codes.askedTooEarly,
      nothing && need.doubts === MUST && !bindingIndex.resolves,
      need,
      lines,
      injectable.at,
    );
  }

  #read(need: Need, written: string): Problem {
    const { requester, file } = need;
    const name = printable(written);
    const lines = [
      `${name} is read before ${this.#path(file)} has given it a value.`,
      `${this.#path(requester)} reads it while it is evaluated, and ${this.#path(file)} cannot be evaluated before it.`,
      ...this.#cycle(need),
      `Move ${name} to a file that loads nothing and does not import ${this.#path(requester)}.`,
    ];
    return this.#problem(
      codes.readTooEarly,
      readThrows(this.setting.graph.modules, need),
      need,
      lines,
      topOf(file)[need.step].at,
    );
  }

  all(): Problem[] {
    const { roots, graph } = this.setting;
    // Beside a program that loads, a module that exports and loads nothing may not be where evaluation starts.
    const part =
      hasExports(this.root) &&
      !(roots.of(this.root) & roots.whole) &&
      graph.facts.files.some((file) => file.loads.length);
    return this.needs.flatMap((need) => {
      const { reason } = need;
      if (!allows(MAY, need.doubts) || reason.kind === "earlier" || (part && need.file !== need.requester)) return [];
      return (reason.kind === "value" ? this.#read(need, reason.definition.name) : this.#request(need, reason)) ?? [];
    });
  }
}

export function violationFindings(setting: Setting, byRoot: ReadonlyMap<FileFacts, readonly Need[]>): Problem[] {
  return [...byRoot].flatMap(([root, needs]) => new Violations(setting, root, needs).all());
}
