// What a lookup gets in each root. An entry has the binding graph's answer. A test or a route has what it imports, and
// with no load it is given what the project's programs get.
import { append, cached } from "../../../model/collections/maps";
import { reach } from "../../../model/collections/traversal";
import type { FileFacts, InjectableFact } from "../../../model/facts";
import { hasExports } from "../../../model/flow";
import { isTestCasePath } from "../../../model/source/paths";
import type { BindingGraph } from "../../binding-graph";
import { bindingsOf } from "../../loads/declaring-files";
import type { DeferredLoads } from "../../loads/deferred";
import type { ProgramSet } from "../../programs/sets";
import { unconditional } from "../../resolution/bindings";
import type { Binding } from "../../resolution/bindings";
import type { ResolvedLookup } from "../../resolution/composite-requests";
import { admits } from "../../resolution/lookups";
import type { Lookup, Resolution } from "../../resolution/lookups";
import type { Roots } from "../roots";

export interface Candidate {
  readonly binding: Binding;
  readonly roots: ProgramSet;
  /** See `Registration.refusing`. */
  readonly refusing?: ProgramSet;
}

/** One lookup, with its resolution in each program. */
export interface Candidates {
  readonly tag: "candidates";
  readonly lookup: Lookup;
  readonly resolutions: readonly Resolution[];
  /** All that match it anywhere in the project. */
  readonly matches: readonly Binding[];
  /** What it may get, each with the roots that have that. */
  readonly present: readonly Candidate[];
}

export class CandidateIndex {
  readonly #known = new Map<Resolution, Candidates>();
  #imported: Map<string, FileFacts[]> | undefined;
  #setUp: ReadonlySet<FileFacts> | undefined;

  constructor(
    private readonly graph: BindingGraph,
    private readonly roots: Roots,
    private readonly deferred: DeferredLoads,
  ) {}

  /** `same` are the answers that one lookup has in all programs. */
  of(same: readonly ResolvedLookup[]): Candidates {
    const [{ lookup, resolution: first }] = same;
    return cached(this.#known, first, () => {
      const { bindingIndex, resolutions: resolve, programs } = this.graph;
      const resolutions = resolve(lookup, programs.all);
      const matches = bindingIndex
        .matching(lookup, lookup.dynamic ? {} : lookup.options)
        .filter((item) => admits(lookup, item));
      return { tag: "candidates", lookup, resolutions, matches, present: this.#present(lookup, resolutions, matches) };
    });
  }

  #present(lookup: Lookup, resolutions: readonly Resolution[], matches: readonly Binding[]): Candidate[] {
    const { roots } = this;
    const found = new Map<InjectableFact, { binding: Binding; roots: ProgramSet }>();
    const add = (binding: Binding, among: ProgramSet): void => {
      cached(found, binding.injectable!, () => ({ binding, roots: 0n })).roots |= among & roots.having(binding.file);
    };
    // Beside one that is sure to be primary, a single request has no use for those that are sure not to be.
    let decided = 0n;
    for (const binding of lookup.kind === "list" ? [] : matches)
      if (binding.options.primary && unconditional(binding)) decided |= roots.registering(binding.file);
    const others = (binding: Binding): ProgramSet => {
      const mayWin = binding.options.primary || binding.unknown.includes("primary") || !matches.includes(binding);
      return ~roots.exact & (mayWin || !decided ? -1n : ~decided);
    };
    for (const resolution of resolutions)
      for (const binding of bindingsOf(resolution))
        add(binding, (resolution.programs & roots.exact) | (decided ? others(binding) : ~roots.exact));
    for (const binding of matches)
      if (binding.injectable && !found.has(binding.injectable)) add(binding, others(binding));
    return [...found.values()];
  }

  #testsImporting({ file }: FileFacts): readonly FileFacts[] {
    if (!this.#imported) {
      this.#imported = new Map();
      for (const test of this.graph.facts.files)
        for (const item of test.test ? test.imports : []) append(this.#imported, item.file, test);
    }
    return this.#imported.get(file) ?? [];
  }

  /** The files that a test runner may evaluate before each test: those of the roots that only declare or override. */
  get #setUpFiles(): ReadonlySet<FileFacts> {
    const { roots, importsOf } = this.graph.modules;
    const prepares = (root: FileFacts): boolean =>
      !isTestCasePath(root.file) &&
      !hasExports(root) &&
      (!root.flow?.works || root.supplies.some(({ kind }) => kind === "test"));
    return (this.#setUp ??= reach(roots.filter(prepares), importsOf));
  }

  /**
   * What a lookup that `requester` makes may get, with what the roots that have no load are given. `disputed` are those
   * of them that are given nothing, since the programs disagree.
   */
  for(
    requester: FileFacts,
    { resolutions, matches, present }: Candidates,
  ): { all: readonly Candidate[]; disputed: ProgramSet } {
    const { roots, deferred } = this;
    const holders = roots.reaching(requester);
    if (!(holders & ~(roots.whole & roots.having(requester)))) return { all: present, disputed: 0n };
    const homes = holders & roots.exact || roots.exact;
    const given = resolutions
      .map((resolution) =>
        bindingsOf(resolution).filter(
          ({ file }) => resolution.programs & homes & roots.having(file) & ~deferred.waiting(file, "unsure"),
        ),
      )
      .filter((bindings) => bindings.length);
    const chosen = new Set(given[0]?.map(({ injectable }) => injectable));
    const agreed = given.every(
      (bindings) => bindings.length === chosen.size && bindings.every((item) => chosen.has(item.injectable)),
    );
    let refusing = 0n;
    for (const { file, injectable, supply } of matches) {
      if ((agreed && chosen.has(injectable)) || (supply && supply.kind !== "test")) continue;
      // What the programs have too is a rival only where a test picks it.
      const shared = injectable && homes & roots.having(file);
      if (shared) {
        for (const test of this.#testsImporting(file)) refusing |= roots.reaching(test);
        continue;
      }
      // The override of a test comes after the modules that the test imports.
      refusing |= roots.reaching(file) & ~(supply ? roots.of(file) & roots.having(requester) : 0n);
      if (this.#setUpFiles.has(file)) refusing |= roots.tests;
    }
    const wanting = roots.loadless & roots.having(requester) & ~refusing;
    const all = present.map(({ binding, roots: among }) => {
      const gains = agreed && chosen.has(binding.injectable) && !roots.startsProgram(binding.file);
      return {
        binding,
        roots: gains ? among | wanting : among,
        refusing: roots.startsProgram(binding.file) ? -1n : refusing,
      };
    });
    return { all, disputed: agreed ? 0n : wanting };
  }
}
