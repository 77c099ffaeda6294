// The first rule of the order: a module imports the declaring files that its top level needs, after its own imports.
// That holds in every program, so it is done only where no program is changed by it.
import { append, cached } from "../../model/collections/maps";
import { components, leadingTo, reach } from "../../model/collections/traversal";
import type { FileFacts } from "../../model/facts";
import { topOf } from "../../model/flow";
import type { BindingGraph } from "../binding-graph";
import type { DeferredLoads } from "../loads/deferred";
import { filesOf } from "../programs/module-graph";
import type { Move } from "../programs/module-graph";
import { gather, only } from "../programs/sets";
import type { AddedImports } from "./added-imports";
import type { CycleOrder } from "./cycle-order";
import { consistent } from "./cycles";
import type { Ranks } from "./needs/earlier";
import type { Need } from "./needs/need";
import type { Roots } from "./roots";

export interface Setting {
  readonly graph: BindingGraph;
  readonly roots: Roots;
  readonly deferred: DeferredLoads;
  readonly imports: AddedImports;
  readonly cycles: CycleOrder;
  /** The files that some hosts evaluate later than others, or never, since only decorator metadata imports them. */
  readonly doubted: ReadonlySet<FileFacts>;
  /** Whether a file, or one that it imports, awaits at its top level. It is asked once all imports have been added. */
  awaits(file: FileFacts): boolean;
  /** The order in which a module's program would evaluate files if nothing were moved. */
  ranksOf(requester: FileFacts): Ranks;
}

export function doubtedIn({ modules }: BindingGraph): Set<FileFacts> {
  const paths = (file: FileFacts): string[] =>
    topOf(file).flatMap((step) => (step.kind === "import" && step.doubtful && step.file) || []);
  return reach(modules.named(modules.project.files.flatMap(paths)), modules.importsOf);
}

/** The needs of each module, by the file that they need. */
function grouped(needs: Iterable<Need>): Map<FileFacts, Map<FileFacts, Need[]>> {
  const groups = new Map<FileFacts, Map<FileFacts, Need[]>>();
  for (const need of needs)
    append(
      cached(groups, need.requester, () => new Map<FileFacts, Need[]>()),
      need.file,
      need,
    );
  return groups;
}

/** The module graph as it would be if each need were an import. */
function withNeeds({ graph: { modules }, imports }: Setting, needs: Iterable<Need>) {
  const groups = grouped(needs);
  const next = (file: FileFacts): readonly FileFacts[] => {
    const needed = [...(groups.get(file)?.keys() ?? [])].flatMap((other) => imports.wayTo(other)?.file ?? []);
    return needed.length ? [...modules.importsOf(file), ...needed] : modules.importsOf(file);
  };
  const parts = components(groups.keys(), next);
  const partOf = new Map(parts.flatMap((part) => part.map((file) => [file, part] as const)));
  return { groups, next, parts, partOf };
}

/** Whether a module can import a file with no root gaining what it should not have. `urgent` needs have no other way. */
function isSafe({ roots, deferred }: Setting, needs: readonly Need[], urgent: boolean): boolean {
  const [{ requester, file }] = needs;
  if (roots.of(file) & ~roots.chunks) return false;
  let [wanted, refusing] = [0n, 0n];
  for (const { roots: among, reason } of needs) {
    wanted |= among;
    if (reason.kind === "declared") refusing |= reason.refusing ?? 0n;
  }
  const others = roots.reaching(requester) & ~roots.chunks & ~wanted;
  const present = roots.having(file) & ~(deferred.waiting(file) & ~deferred.waiting(requester));
  const programs = others & roots.whole & roots.having(requester);
  // A program that has the file and does not need it here is best left to its own order.
  if (programs & ~(present & (urgent ? -1n : roots.tests))) return false;
  const lacking = others & ~programs & ~present;
  const spared =
    needs.some(({ reason }) => reason.kind === "declared") || (urgent && !roots.startsProgram(file))
      ? ~roots.whole
      : 0n;
  return !(lacking & (refusing | ~(spared | roots.reaching(file))));
}

/** Tells whether a module's own imports have evaluated a file by the time of a need. */
function coverage(
  { graph: { modules } }: Setting,
  needs: readonly Need[],
  partOf: ReadonlyMap<FileFacts, unknown>,
): (need: Need) => boolean {
  const bits = new Map<FileFacts, bigint>();
  for (const { file } of needs) cached(bits, file, () => only(bits.size));
  const isSure = (move: Move): boolean => !move.written?.doubtful;
  const below = gather(partOf.keys(), (file) => filesOf(modules.movesOf(file).filter(isSure)), bits);
  const before = new Map<FileFacts, Map<unknown, bigint>>();
  return ({ requester, index, file }) => {
    const bySlot = cached(before, requester, () => {
      const found = new Map<unknown, bigint>();
      let evaluated = 0n;
      for (const move of modules.movesOf(requester)) {
        found.set(move.slot, evaluated);
        // A module of the same cycle may have started and not yet have got to its imports.
        if (move.file && isSure(move) && partOf.get(move.file) !== partOf.get(requester))
          evaluated |= below.get(move.file)!;
      }
      return found;
    });
    return (bySlot.get(index)! & bits.get(file)!) !== 0n;
  };
}

export interface Division {
  /** The needs that a module's imports meet, those that it gains included. */
  readonly own: readonly Need[];
  /** Those that each root must see to. */
  readonly left: readonly Need[];
  /** Those that no order meets together with surer ones. */
  readonly dropped: readonly Need[];
}

/** Adds the imports. The needs of a `disputed` module are left to each root. */
export function addOwnImports(setting: Setting, needs: readonly Need[], disputed: ReadonlySet<FileFacts>): Division {
  const { imports, cycles, doubted } = setting;
  const all = withNeeds(setting, needs);
  const awaiting = leadingTo(all.parts, all.next, (file) => Boolean(file.flow?.awaits));
  const safe: Need[] = [];
  const unsafe: Need[] = [];
  for (const [requester, byFile] of all.groups) {
    for (const [file, same] of byFile) {
      const urgent = awaiting.has(file) || doubted.has(file) || all.partOf.get(file) === all.partOf.get(requester);
      const list = (urgent || !disputed.has(requester)) && isSafe(setting, same, urgent) ? safe : unsafe;
      for (const need of same) list.push(need);
    }
  }
  const { partOf } = unsafe.length ? withNeeds(setting, safe) : all;
  const inCycles = new Map<readonly FileFacts[], Need[]>();
  for (const need of safe)
    if (partOf.get(need.file) === partOf.get(need.requester)) append(inCycles, partOf.get(need.file)!, need);
  const dropped = new Set<Need>();
  for (const [members, inside] of inCycles) {
    const kept = consistent([...inside, ...cycles.readsIn(new Set(members))]);
    for (const need of inside) if (!kept.has(need)) dropped.add(need);
  }
  const own = safe.filter((need) => !dropped.has(need));
  const isCovered = coverage(setting, needs, all.partOf);
  for (const [requester, byFile] of grouped(own.filter((need) => !isCovered(need)))) {
    const ranks = setting.ranksOf(requester);
    const rankOf = (file: FileFacts): number => ranks.get(file) ?? Infinity;
    for (const file of [...byFile.keys()].sort((a, b) => rankOf(a) - rankOf(b) || 0)) {
      const index = byFile.get(file)!.reduce((least, need) => Math.min(least, need.index), Infinity);
      imports.add(requester, { slot: imports.slotBefore(requester, index) }, file, true);
    }
  }
  return { own, left: unsafe.filter((need) => !isCovered(need)), dropped: [...dropped] };
}
