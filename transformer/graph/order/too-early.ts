// The findings of an evaluation: the requests and the reads that no order serves.
import type { Effect } from "../../model/code/calls";
import { CERTAIN } from "../../model/code";
import type { Routine } from "../../model/code";
import type { FileFacts } from "../../model/facts";
import { codes } from "../../model/problems";
import type { Location, Problem } from "../../model/problems";
import { injectableName, lookupName, pathName, placeName, printable } from "../messages/names";
import type { Resolution } from "../resolution/lookups";
import { components, leadingTo } from "../traversal";
import type { Arranger } from "./arranger";
import { readThrows } from "./evaluation";
import type { Lapse, Moment, Trail } from "./evaluation";
import { moduleLevelDeclarations, moduleLevelLoads } from "./module-level";
import type { Trigger } from "./module-level";
import { hasExports, topOf } from "./modules";
import { isAsking, isInjectable, isRoutine } from "./needs";
import type { Asking, Landmarks, Need, Registering } from "./needs";

const MOST_NAMES = 6;

function verticesOf(trail: Trail | undefined): Trail["vertex"][] {
  const vertices: Trail["vertex"][] = [];
  for (let link = trail; link; link = link.previous) vertices.push(link.vertex);
  return vertices;
}

/** `It runs createApp, then Router.` */
function wayOf({ trail }: Moment): string[] {
  const named = verticesOf(trail).flatMap(
    (vertex) => ((isRoutine(vertex) || isInjectable(vertex)) && vertex.name) || [],
  );
  const names = [...new Set(named.reverse())].map(printable);
  if (names.length > MOST_NAMES) names.splice(MOST_NAMES / 2, names.length - MOST_NAMES, "...");
  return names.length ? [`It gets there through ${names.join(", then ")}.`] : [];
}

class Findings {
  constructor(
    private readonly landmarks: Landmarks,
    private readonly arranger: Arranger,
    private readonly lapses: readonly Lapse[],
  ) {}

  #path(file: FileFacts): string {
    return pathName(this.landmarks.modules.project, file.file);
  }

  /** What a package does is shown at the start of the program. */
  #placeOf({ asker, index }: Moment): Location {
    const { anchor } = this.arranger;
    return this.landmarks.modules.own.has(asker) ? topOf(asker)[index].at! : topOf(anchor)[0].at!;
  }

  #problem(code: Problem["code"], fails: boolean, moment: Moment, lines: string[], related?: Location): Problem {
    const { graph, modules } = this.landmarks;
    const { anchor } = this.arranger;
    // A file that another imports on demand may find its needs met by then.
    const starts =
      (graph.programs.entries.includes(anchor) || !hasExports(anchor)) &&
      (anchor.loads.length > 0 || !modules.isImported(anchor));
    return {
      code,
      ...(fails && starts ? { severity: "error" } : { severity: "warning", strict: true }),
      message: [lines[0], ...wayOf(moment), ...lines.slice(1)].join("\n  "),
      at: this.#placeOf(moment),
      related: related && graph.own.has(related.file) ? [{ at: related, message: "It is here." }] : undefined,
    };
  }

  /** A package may answer for its own types. What a resolver of the project gives, it says with `expectInjectable`. */
  get #packageResolves(): boolean {
    const { bindingIndex, own } = this.landmarks.graph;
    return bindingIndex.resolvers.some(({ file }) => !own.has(file));
  }

  /** Nothing else could have answered at the time, but for a resolver of the project. */
  #findsNothing({ lookup }: Asking, { asker, index }: Moment): boolean {
    const { bindingIndex } = this.landmarks.graph;
    if (lookup.optional || lookup.dynamic || this.#packageResolves) return false;
    const late = new Set(
      this.lapses.flatMap((lapse) =>
        lapse.asker === asker && lapse.index === index && lapse.need.kind !== "value" && !lapse.waiting
          ? lapse.need.binding.injectable!.at
          : [],
      ),
    );
    return bindingIndex
      .find(lookup.id, lookup.options)
      .every(({ file, injectable }) =>
        injectable ? late.has(injectable.at) || !this.arranger.needs.within.has(file) : file.test,
      );
  }

  #request(lapse: Lapse, need: Registering): Problem | undefined {
    const { asker, likelihood, waiting } = lapse;
    const { project } = this.landmarks.modules;
    const asking = verticesOf(lapse.trail).find(isAsking)!;
    const injectable = need.binding.injectable!;
    const [asked, provider] = [lookupName(asking.lookup), injectableName(project, injectable)];
    const nothing = this.#findsNothing(asking, lapse);
    const place = topOf(need.file)[need.index]?.at;
    const where = place ? placeName(project, place) : this.#path(need.file);
    const own = need.file === asker;
    // Within one file, what stands under a condition or in a call is a sequence that its author chose.
    const sequence = need.kind !== "declared" || injectable.placement === "branch";
    const moves = need.load?.defaultNamespace !== undefined;
    const inside = own && place !== undefined && place.start <= this.#placeOf(lapse).start;
    if (own && !nothing && !moves && (sequence || inside)) return undefined;
    if (need.kind === "loaded") {
      const fault = `${asked} is asked for before the load at ${where} has ${moves ? "given a namespace to" : "registered"} ${provider}.`;
      const fix = own
        ? "Move the load above this line."
        : `Move the load to a file that ${this.#path(asker)} can be evaluated after, or ask inside a function.`;
      return this.#problem(
        own && !moves ? codes.conditionalLoad : codes.askedTooEarly,
        false,
        lapse,
        [fault, fix],
        place,
      );
    }
    const what = need.kind === "called" ? `the call at ${where}` : printable(injectable.name);
    const fault = `${asked} is asked for before ${provider} is declared.`;
    const reason = waiting
      ? `${this.#path(need.file)} awaits at its top level, and ${this.#path(asker)} does not wait for it.`
      : `${this.#path(asker)} makes the request while it is evaluated, and ${this.#path(need.file)} cannot be evaluated before it.`;
    const fix = waiting
      ? "Import that file here, or ask inside a function."
      : `Move ${what} to a file of its own, or ask inside a function.`;
    const lines = own ? [fault, `Move ${what} above this line.`] : [fault, reason, fix];
    const fails = nothing && likelihood === CERTAIN && !this.landmarks.graph.bindingIndex.resolves;
    return this.#problem(codes.askedTooEarly, fails, lapse, lines, injectable.at);
  }

  #read(lapse: Lapse, need: Extract<Need, { kind: "value" }>): Problem {
    const { asker } = lapse;
    const name = printable(need.name);
    const lines = [
      `${name} is read before ${this.#path(need.file)} has given it a value.`,
      `${this.#path(asker)} reads it while it is evaluated, and ${this.#path(need.file)} cannot be evaluated before it.`,
      `Move ${name} to a file that loads nothing and does not import ${this.#path(asker)}.`,
    ];
    return this.#problem(
      codes.readTooEarly,
      readThrows(this.landmarks.modules, lapse),
      lapse,
      lines,
      topOf(need.file)[need.index].at,
    );
  }

  /** Whether one call both makes a request and has another effect, and makes the request first. */
  #precedes({ trail }: Moment, triggers: readonly Trigger[] = [], isOther: (effect: Effect) => boolean): boolean {
    const { calls } = this.landmarks;
    const way = verticesOf(trail).reverse();
    const next = (routine: Routine): Routine[] =>
      calls.ofRoutine(routine).flatMap((effect) => (effect.kind === "run" ? effect.routine : []));
    const routines = triggers.length === 1 ? way.filter(isRoutine) : [];
    const leading = leadingTo(components(routines, next), next, (routine) => calls.ofRoutine(routine).some(isOther));
    for (const [at, vertex] of way.entries()) {
      if (!isRoutine(vertex) || !leading.has(vertex)) return false;
      const effects = calls.ofRoutine(vertex);
      const other = effects.findIndex(
        (effect) => isOther(effect) || (effect.kind === "run" && leading.has(effect.routine)),
      );
      const dependencies = effects.findIndex(
        (effect) =>
          (effect.kind === "run" ? effect.routine : effect.kind === "request" && effect.file.requests[effect.index]) ===
          way[at + 1],
      );
      if (dependencies !== other) return dependencies < other;
    }
    return false;
  }

  /** A request that only one load meets, where that load may not have run. */
  #reliance(moment: Moment): Problem | undefined {
    const { needs } = this.arranger;
    const asking = verticesOf(moment.trail).find(isAsking)!;
    const bindings = needs.bindingsOf(asking.resolution);
    if (asking.lookup.optional || asking.lookup.dynamic || this.#packageResolves) return undefined;
    const waits = bindings.map(({ file }) => needs.awaitedBy(file));
    const loads = new Set(waits.flat());
    const [only] = loads;
    if (loads.size !== 1 || waits.some((list) => !list.length) || only.files.has(moment.asker)) return undefined;
    const { project } = this.landmarks.modules;
    const isLoad = (effect: Effect): boolean => effect.kind === "load" && effect.file.loads[effect.index] === only.load;
    if (only.sure && !this.#precedes(moment, moduleLevelLoads(project).get(only.load), isLoad)) return undefined;
    if (asking.resolution.candidates.some((binding) => binding.supply && !binding.file.test)) return undefined;
    const lines = [
      `Only the load at ${placeName(project, only.load.at)} provides ${lookupName(asking.lookup)}, and it may not have run in this container.`,
      `The request then still gets ${injectableName(project, bindings[0].injectable!)}, with a warning.`,
      only.sure
        ? "Move the load above the request."
        : "Load it under no condition, provide another for the other case, or make the request optional.",
    ];
    return this.#problem(codes.conditionalLoad, false, moment, lines, only.load.at);
  }

  /** A request whose only match the same call declares afterwards. */
  #declaredBelow(moment: Moment): Problem | undefined {
    const { lookup, resolution } = verticesOf(moment.trail).find(isAsking)!;
    const { injectable } = resolution.candidates[0] ?? {};
    if (injectable?.placement !== "function" || resolution.candidates.length > 1) return undefined;
    if (lookup.optional || lookup.dynamic || this.#packageResolves) return undefined;
    const { project } = this.landmarks.modules;
    const declares = (effect: Effect): boolean =>
      effect.kind === "declare" && effect.file.injectables[effect.index] === injectable;
    if (!this.#precedes(moment, moduleLevelDeclarations(project, "any").get(injectable), declares)) return undefined;
    const lines = [
      `${lookupName(lookup)} is asked for before ${injectableName(project, injectable)} is declared.`,
      "Move the declaration above the request.",
    ];
    return this.#problem(codes.askedTooEarly, false, moment, lines, injectable.at);
  }

  all(): Problem[] {
    const { anchor, needs } = this.arranger;
    const loads = (files: Iterable<FileFacts>): boolean => [...files].some((file) => file.loads.length > 0);
    // Beside a program that loads, a module that exports and loads nothing is not where evaluation starts.
    const part =
      this.lapses.length > 0 && hasExports(anchor) && !loads(needs.within) && loads(this.landmarks.modules.own);
    const lapsed = this.lapses
      .filter(({ asker, need }) => !part || need.file === asker)
      .map((lapse) => {
        const { need } = lapse;
        return need.kind === "value" ? this.#read(lapse, need) : this.#request(lapse, need);
      });
    const { asked } = this.arranger.evaluation;
    const relying = this.landmarks.deferred.loads.length ? asked.map((moment) => this.#reliance(moment)) : [];
    const declaring = asked.filter(({ trail }) => (trail!.vertex as Resolution).verdict === "open");
    const found = [...lapsed, ...relying, ...declaring.map((moment) => this.#declaredBelow(moment))];
    return found.filter((problem) => problem !== undefined);
  }
}

export function tooEarly(landmarks: Landmarks, arranger: Arranger, lapses: readonly Lapse[]): Problem[] {
  return new Findings(landmarks, arranger, lapses).all();
}
