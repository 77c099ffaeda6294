// Makes the program of one file work, by putting imports ahead of that file's own. Each of its moves is tried first,
// and one that meets all its needs stays as it is. Otherwise the modules that it needs go first, in the order of their
// own needs. Where modules need or import each other, the one to enter them by is found by trial.
import { LAST } from "../../model/changes/arrangement";
import type { Slot } from "../../model/changes/arrangement";
import { GUESSED } from "../../model/code";
import type { FileFacts } from "../../model/facts";
import { cached } from "../maps";
import { components, reach } from "../traversal";
import { NaturalOrder } from "./natural-order";
import { Evaluation, readThrows } from "./evaluation";
import type { Lapse, Planner } from "./evaluation";
import type { Move } from "./modules";
import { Needs } from "./needs";
import type { Landmarks, Need } from "./needs";
import type { Addition, Plan } from "./plan";
import { isFile, surveyOf } from "./survey";
import type { Node, Survey } from "./survey";

/** What all programs of a project share. */
export interface Setting {
  readonly landmarks: Landmarks;
  readonly plan: Plan;
  /** The files that await at their top level, or import one that does. */
  readonly awaiting: ReadonlySet<FileFacts>;
  asking(): ReadonlySet<unknown>;
  lists(): ReadonlyMap<FileFacts, readonly (readonly FileFacts[])[]>;
}

/** The trials of one import cycle may cost this many times its size. Beyond that, no order is found. */
const TRIALS = 200;

export class Arranger implements Planner {
  readonly needs: Needs;
  readonly evaluation: Evaluation;
  readonly overtakes?: Planner["overtakes"];
  #natural: NaturalOrder | undefined;
  #gateways: Map<FileFacts, Addition> | undefined;
  /** The early reads that the user's own imports make, and that may do no harm. They stay as they are. */
  readonly #tolerated = new Set<Need>();

  constructor(
    private readonly setting: Setting,
    readonly anchor: FileFacts,
    /** It may give other modules imports. A test may not, nor a file that is only part of a program. */
    private readonly mayRewire: boolean,
  ) {
    const { landmarks, awaiting, plan } = setting;
    const within = landmarks.modules.closureOf(anchor);
    this.needs = new Needs(landmarks, anchor, within);
    const { doubted } = landmarks.modules;
    const provides = (file: FileFacts): boolean =>
      file !== anchor && file.injectables.length + file.loads.length > 0 && within.has(file);
    if ([...awaiting, ...doubted].some(provides)) {
      this.overtakes = (asker, file) =>
        (doubted.has(file) || (awaiting.has(file) && !plan.reaching(file).has(asker))) &&
        !plan.direct.get(asker)?.some((item) => item.file === file);
    }
    this.evaluation = new Evaluation(landmarks, this.needs, this, anchor);
  }

  ahead(file: FileFacts, slot: Slot): readonly Move[] {
    return this.setting.plan.ahead(file, slot);
  }

  remedies({ asker, need, waiting, likelihood }: Lapse): boolean {
    const { plan, landmarks } = this.setting;
    if (need.kind === "loaded" && need.namespace !== undefined) {
      if (!landmarks.modules.own.has(asker) || !plan.sharePrograms(asker, need.file)) return false;
      cached(plan.namespaces, asker, () => new Map<string, string>()).set(need.binding.file.module, need.namespace);
      return true;
    }
    if (!waiting) return false;
    // Only an import makes a module wait for another's `await`, or be sure of what a host may not have evaluated.
    const imported = likelihood !== GUESSED && this.#importDirectly(asker, need.file) !== undefined;
    return imported || !this.setting.awaiting.has(need.file) || plan.reaching(need.file).has(asker);
  }

  /** A module of a package is evaluated by importing the package as the project does. */
  #addition(file: FileFacts, slot: Slot): Addition | undefined {
    const { modules } = this.setting.landmarks;
    if (modules.own.has(file)) return { slot, file, target: { file: file.file } };
    if (!this.#gateways) {
      const gateways = (this.#gateways = new Map<FileFacts, Addition>());
      for (const importer of this.needs.within) {
        for (const { file: entry, written } of modules.own.has(importer) ? modules.movesOf(importer) : []) {
          if (!entry || !written || modules.own.has(entry)) continue;
          const addition = { slot, file: entry, target: { specifier: written.specifier, from: importer.file } };
          const fresh = (other: FileFacts): FileFacts[] =>
            modules.importsOf(other).filter((item) => !gateways.has(item));
          for (const other of reach([entry], fresh))
            if (other === entry || !gateways.has(other)) gateways.set(other, addition);
        }
      }
    }
    const found = this.#gateways.get(file);
    return found && { ...found, slot };
  }

  #importDirectly(asker: FileFacts, file: FileFacts): Addition | undefined {
    const { plan } = this.setting;
    const addition = this.#addition(file, LAST);
    if (!addition || !plan.mayImport(asker, file) || !plan.addDirect(asker, addition)) return undefined;
    return addition;
  }

  /** Whether another order could meet the need. */
  readonly #curable = ({ asker, need, waiting }: Lapse): boolean =>
    need.file !== this.anchor && need.file !== asker && !waiting && !this.#tolerated.has(need);

  /** Evaluates a module ahead of a slot, unless that has lapses which `bars` refuses. Gives those. */
  #hoist(addition: Addition | undefined, bars: (lapse: Lapse) => boolean): readonly Lapse[] {
    if (!addition || (addition.file && this.evaluation.hasStarted(addition.file))) return [];
    const barred = this.evaluation.attempt([addition], (lapses) => !lapses.some(bars)).filter(bars);
    if (!barred.length) this.setting.plan.hoist(this.anchor, addition);
    return barred;
  }

  /** Evaluates as many of `members` as can be with no lapse. Gives what stood in the way of the first that is left. */
  #enter(members: readonly FileFacts[], slot: Slot, bars: (lapse: Lapse) => boolean): readonly Lapse[] {
    const { evaluation } = this;
    let limit = Infinity;
    for (;;) {
      const left = members.filter((file) => !evaluation.hasStarted(file));
      const waiting = left.toReversed();
      const allowed = new Set(left);
      const tried = new Set<FileFacts>();
      const obstacles: Lapse[] = [];
      for (let file = waiting.pop(); file && evaluation.work < limit; file = waiting.pop()) {
        if (tried.has(file) || evaluation.hasStarted(file)) continue;
        tried.add(file);
        const before = evaluation.work;
        const lapses = this.#hoist(this.#addition(file, slot), bars);
        if (limit === Infinity) limit = evaluation.work + TRIALS * (evaluation.work - before + 50 * members.length);
        for (const lapse of lapses) obstacles.push(lapse);
        // Entering by the module that needs something has what it imports evaluated first.
        if (lapses.length)
          waiting.push(...[lapses[0].asker, lapses[0].need.file].filter((other) => allowed.has(other)));
      }
      if (!obstacles.length || left.every((file) => !evaluation.hasStarted(file))) return obstacles;
    }
  }

  #solveCycle(members: readonly FileFacts[], slot: Slot, survey: Survey): void {
    const enforced = (lapse: Lapse): boolean => this.#curable(lapse) && lapse.likelihood !== GUESSED;
    if (!this.#enter(members, slot, this.#curable).length) return;
    const added: [FileFacts, Addition][] = [];
    for (let obstacles; (obstacles = this.#enter(members, slot, enforced)).length;) {
      const count = added.length;
      for (const { asker, need } of this.mayRewire ? obstacles : []) {
        const held = this.needs.awaitedBy(need.file).length > 0 && !this.needs.awaitedBy(asker).length;
        const addition = held ? undefined : this.#importDirectly(asker, need.file);
        if (addition) added.push([asker, addition]);
      }
      if (added.length > count) continue;
      for (const [asker, { file }] of added)
        if (!this.evaluation.hasStarted(asker)) this.setting.plan.removeDirect(asker, file);
      return this.mayRewire ? this.#chain(members, slot, survey, enforced) : undefined;
    }
  }

  /**
   * Has each member import the one that must come before it, ahead of all its own imports. Entering by the last then
   * starts them all before any runs, so their own imports of each other no longer count.
   */
  #chain(members: readonly FileFacts[], slot: Slot, { next, ofCode }: Survey, bars: (lapse: Lapse) => boolean): void {
    const { plan } = this.setting;
    const left = new Set<Node>(members.filter((file) => !this.evaluation.hasStarted(file)));
    const parts = components(left, (node) =>
      isFile(node) && !left.has(node) ? [] : (ofCode.get(node) ?? next.get(node)!),
    );
    const order = parts
      .flat()
      .filter(isFile)
      .filter((file) => left.has(file));
    const links = order.slice(1).map((file, at) => ({ file, addition: this.#addition(order[at], LAST) }));
    if (links.some(({ file, addition }) => !addition || plan.first.has(file) || !plan.mayImport(file, addition.file!)))
      return;
    for (const { file, addition } of links) plan.first.set(file, addition!);
    if (this.#hoist(this.#addition(order[order.length - 1], slot), bars).length)
      for (const { file } of links) plan.first.delete(file);
  }

  #naturalOrder(rest: readonly Move[]): NaturalOrder {
    if (!this.#natural) {
      this.#natural = new NaturalOrder(this.setting.landmarks.modules, this.setting.asking());
      this.evaluation.onImport = this.#natural.note;
      this.evaluation.attempt(rest, () => false);
      this.evaluation.onImport = undefined;
    }
    return this.#natural;
  }

  /** The members of a cycle by which it may be entered: those that may move, and those that they import anyway. */
  #entries(members: readonly FileFacts[], movable: (file: FileFacts) => boolean): FileFacts[] {
    const all = new Set(members);
    const imported = (file: FileFacts): FileFacts[] =>
      this.setting.landmarks.modules.importsOf(file).filter((other) => all.has(other));
    const reached = new Set(reach(members.filter(movable), imported));
    return members.filter((file) => reached.has(file));
  }

  #repair(move: Move, lapse: Lapse, natural: NaturalOrder): void {
    const { slot } = move;
    const survey = surveyOf(move, lapse.asker, {
      landmarks: this.setting.landmarks,
      lists: this.setting.lists(),
      evaluation: this.evaluation,
      needs: this.needs,
      natural,
      anchor: this.anchor,
      entryOf: (file) => this.#addition(file, LAST)?.file,
    });
    const { next, needed, wanted } = survey;
    const providers = [...wanted].sort((a, b) => natural.rankOf(a) - natural.rankOf(b));
    // What waits for a load must not be seen by the code that comes before that load.
    const movable = (file: FileFacts): boolean =>
      move.load === "deferred" || wanted.has(file) || !this.needs.awaitedBy(file).length;
    const effects = providers.length ? natural.takeBefore(natural.rankOf(providers.at(-1)!)) : [];
    for (const { move: effect, importer } of effects) {
      if (this.evaluation.hasStarted(importer) && importer !== this.anchor) continue;
      if (importer === this.anchor && (effect.slot as number) < (typeof slot === "number" ? slot : Infinity)) continue;
      const foreign = { slot, target: { specifier: effect.written!.specifier, from: importer.file } };
      if (importer === this.anchor || movable(importer))
        this.#hoist(effect.file ? this.#addition(effect.file, slot) : foreign, this.#curable);
    }
    const order = new Map([...next.keys()].map((node, at) => [node, at]));
    for (const part of components<Node>([...providers, ...next.keys()], (node) => next.get(node)!)) {
      const members = part.filter(isFile).sort((a, b) => order.get(a)! - order.get(b)!);
      if (members.length > 1) {
        if (members.some((file) => needed.has(file))) this.#solveCycle(this.#entries(members, movable), slot, survey);
      } else if (wanted.has(members[0]) && members[0] !== move.file) {
        this.#hoist(this.#addition(members[0], slot), () => false);
      }
    }
  }

  /** Gives the needs that no order meets. */
  arrange(): readonly Lapse[] {
    const { evaluation, anchor } = this;
    const { plan, landmarks } = this.setting;
    plan.hoisted.delete(anchor);
    const moves = landmarks.modules.movesOf(anchor).flatMap((move) => [...plan.ahead(anchor, move.slot), move]);
    moves.forEach((move, at) => {
      let first: Lapse | undefined;
      evaluation.attempt([move], (lapses) => {
        for (const lapse of lapses) {
          if (lapse.need.kind === "value" && !lapse.added && !readThrows(landmarks.modules, lapse))
            this.#tolerated.add(lapse.need);
        }
        first = lapses.find(
          (item) => this.#curable(item) && (item.need.kind !== "value" || item.likelihood !== GUESSED),
        );
        return !first;
      });
      if (!first) return;
      this.#repair(move, first, this.#natural ?? this.#naturalOrder(moves.slice(at)));
      evaluation.attempt([move], () => true);
    });
    return evaluation.lapses.filter(({ need, likelihood }) => likelihood !== GUESSED && !this.#tolerated.has(need));
  }
}
