// What a lookup finds in each program.
import { matchId } from "../../../runtime/ids/match";
import type { InjectableFact } from "../../model/facts";
import { isTemplate } from "../../model/facts/shape-walks";
import { innermostFirst, layerOf, mayWrap } from "../composition/wrappers";
import type { Layer, Layers } from "../composition/wrappers";
import { append, cached } from "../../model/collections/maps";
import type { Programs } from "../programs/entries";
import type { LateLoads } from "../programs/late-loads";
import type { Namespaces } from "../programs/namespaces";
import { partition } from "../programs/sets";
import type { ProgramSet } from "../programs/sets";
import type { BindingIndex } from "./binding-index";
import { select, settled } from "./selection";
import type { Lookup, Selection } from "./selection";
import { mayPass, mayShadow, once, unconditional } from "./bindings";
import type { Binding } from "./bindings";

export type { Lookup };

/** Its `targets` include the wrappers that are certain to go around them. */
export interface Resolution extends Selection {
  readonly tag: "resolution";
  /** Whether an injectable is among its candidates. Many requests may share one long list, so that is indexed. */
  mayGive(injectable: InjectableFact): boolean;
  /** The programs in which it is the answer. */
  readonly programs: ProgramSet;
  /** The wrappers that may go around its candidates, innermost first for each. */
  readonly layers: readonly Layer[];
  /** If it finds none: what would match, if the program evaluated its file. */
  readonly unloaded: readonly Binding[];
}

/** The answers that a lookup has in some programs: one, unless the programs differ in what could match. */
export type Resolutions = (lookup: Lookup, programs: ProgramSet) => Resolution[];

/** All that is built or read when a request is served: its candidates, with their aliases and wrappers. */
export function involved({ candidates, layers }: Resolution): Binding[] {
  return [...candidates, ...candidates.flatMap((binding) => binding.aliases ?? []), ...layers];
}

/** Whether a source of the right type may be a match. */
export function admits({ options, dynamic, keyed, self }: Lookup, binding: Binding): boolean {
  if (self && binding.injectable === self) return false;
  if (keyed && binding.options.qualifier === undefined && !binding.unknown.includes("qualifier")) return false;
  return dynamic || mayPass(binding, options);
}

/** What would match in a program that has no match. `spare` counts in its favour all the same. */
function outside(listed: readonly Binding[], lookup: Lookup): Record<"spare" | "unloaded", Binding[]> {
  const matches = once(
    listed.filter((binding) => admits(lookup, binding)),
    lookup.keyed,
  );
  const isSpare = (binding: Binding): boolean => binding.file.test || mayShadow(binding);
  return { spare: matches.filter(isSpare), unloaded: matches.filter((binding) => !isSpare(binding)) };
}

function keyOf({
  kind,
  id,
  options,
  optional,
  exact = false,
  dynamic = false,
  keyed = false,
  wildcard,
}: Lookup): string {
  const { qualifier, namespace, group, excludeGroups, was } = options;
  const filtered = (qualifier ?? namespace ?? group ?? excludeGroups ?? was ?? wildcard) !== undefined;
  const filters = filtered ? JSON.stringify([qualifier, namespace, group, excludeGroups, was, wildcard]) : "[]";
  return `${kind}${+optional}${+exact}${+dynamic}${+keyed}${filters}${id ?? ""}`;
}

export function resolutionsOf(
  programs: Programs,
  bindingIndex: BindingIndex,
  namespaces: Namespaces,
  late: LateLoads,
): Resolutions {
  const within = (degree: "possible" | "certain", { file, aliases }: Binding): ProgramSet =>
    (aliases ?? []).reduce((set, alias) => set & programs.of(alias.file)[degree], programs.of(file)[degree]);
  const knownLayers: Layers = new Map();
  const presence = (binding: Binding): ProgramSet => within("possible", binding);
  const borders = (binding: Binding): ProgramSet[] => [
    within("certain", binding),
    ...namespaces.borders(binding),
    ...late.borders(binding.file),
  ];
  const exists = (binding: Binding, among: ProgramSet): boolean =>
    Boolean(within("certain", binding) & among) && unconditional(binding);

  const selection = (lookup: Lookup, present: Binding[], among: ProgramSet, others: () => Binding[]): Selection => {
    const sure: Binding[] = [];
    const maybe: Binding[] = [];
    const matches = present.map((item) => namespaces.placed(item, among)).filter((binding) => admits(lookup, binding));
    for (const binding of matches.length > 1 ? once(matches, lookup.keyed) : matches) {
      (!lookup.dynamic && exists(binding, among) && settled(binding, lookup) ? sure : maybe).push(binding);
    }
    if (late.mayBeApart(sure, among)) maybe.push(...sure.splice(0));
    if (sure.length) return select(sure, maybe, lookup);

    const candidates = maybe.length ? maybe : others();
    const unbounded = lookup.dynamic || (bindingIndex.resolves && !lookup.exact);
    if (!candidates.length && !unbounded) return { verdict: "none", targets: [], candidates };
    // A request that must find something gets its only candidate, or fails.
    const alone = !unbounded && !lookup.optional && candidates.length === 1 && unconditional(candidates[0]);
    return { verdict: "open", targets: alone ? [candidates[0].injectable!] : [], candidates };
  };

  const wrap = (found: Selection, ids: readonly (string | undefined)[], present: Binding[], among: ProgramSet) => {
    const wrappers = innermostFirst(present.map((wrapper) => namespaces.placed(wrapper, among)));
    const byType = new Map<string | undefined, Binding[]>();
    for (const wrapper of wrappers) append(byType, wrapper.injectable!.wraps, wrapper);
    const isLoose = wrappers.some((wrapper) => isTemplate(wrapper.injectable!.wraps!));
    const wrappersOf = (type: string | undefined): Binding[] =>
      isLoose && type ? wrappers.filter((item) => matchId(item.injectable!.wraps!, type)) : (byType.get(type) ?? []);
    const asked = new Set(ids);
    const bare = new Set(found.targets);
    const targets = [...bare];
    const layers: Layer[] = [];
    for (const match of found.verdict === "ambiguous" ? [] : found.candidates) {
      const id = match.types.includes(ids[0]!) ? ids[0] : (match.types.find((type) => asked.has(type)) ?? ids[0]);
      // An alias gives its target as that is wrapped.
      const through = [...(match.aliases ?? []).map((alias) => alias.injectable!.alias), id];
      for (const wrapper of through.flatMap(wrappersOf)) {
        if (!mayWrap(wrapper, match)) continue;
        const layer = layerOf(knownLayers, wrapper, match.injectable!);
        layers.push(layer);
        const sure = exists(wrapper, among) && !late.mayBeApart([wrapper, match], among);
        if (sure && bare.has(layer.around)) targets.push(layer.injectable);
      }
    }
    return { targets, layers };
  };

  const divide = (lookup: Lookup): ((wanted: ProgramSet) => Resolution[]) => {
    const listed = bindingIndex.matching(lookup, lookup.dynamic ? {} : lookup.options);
    const ids = bindingIndex.idsOf(lookup);
    const targets = listed.flatMap(({ aliases = [] }) => aliases.map((alias) => alias.injectable!.alias));
    const wrappers = [...new Set([...new Set([...ids, ...targets])].flatMap((id) => bindingIndex.wrappersOf(id)))];
    const wraps = (binding: Binding): boolean => binding.injectable?.wraps !== undefined;
    let absent: ReturnType<typeof outside> | undefined;
    const others = (): Binding[] => (absent ??= outside(listed, lookup)).spare;

    const result = (present: Binding[], among: ProgramSet): Resolution => {
      const found = selection(
        lookup,
        wrappers.length ? present.filter((item) => !wraps(item)) : present,
        among,
        others,
      );
      const { verdict, candidates, assured, tied, conflict } = found;
      const unloaded = verdict === "none" ? absent!.unloaded.filter((item) => !(presence(item) & among)) : [];
      const { targets, layers } = wrappers.length
        ? wrap(found, ids, present.filter(wraps), among)
        : { ...found, layers: [] };
      let members: ReadonlySet<InjectableFact | undefined> | undefined;
      const mayGive = (injectable: InjectableFact): boolean =>
        candidates.length < 2
          ? candidates[0]?.injectable === injectable
          : (members ??= new Set(candidates.map((item) => item.injectable))).has(injectable);
      return {
        tag: "resolution",
        mayGive,
        programs: among,
        conflict,
        verdict,
        targets,
        candidates,
        assured,
        tied,
        layers,
        unloaded,
      };
    };
    return partition(programs.all, wrappers.length ? [...listed, ...wrappers] : listed, { presence, borders, result });
  };

  type Known = Map<string, ReturnType<typeof divide>>;
  const known = new Map<InjectableFact | undefined, Known>();
  return (lookup, wanted) => {
    const byKey = cached(known, lookup.self, (): Known => new Map());
    return cached(byKey, keyOf(lookup), () => divide(lookup))(wanted);
  };
}
