// What stays ahead of a provider that moves up: the imports that stand for their effect, as `dotenv/config` does, and
// the earlier members of the lists that it is in.
import type { Calls } from "../../model/code/calls";
import type { Routine } from "../../model/code";
import type { FileFacts } from "../../model/facts";
import { append, cached } from "../maps";
import type { BindingGraph } from "../binding-graph";
import { components, leadingTo } from "../traversal";
import { topOf } from "./modules";
import type { Modules, Move } from "./modules";

/** The order of these decides how a page looks, and no provider waits for one. */
const STYLES = /\.(css|s[ac]ss|less|styl)(\?|$)/;

/** The files whose evaluation makes a request, itself or through an import. */
export function askingFiles(modules: Modules, calls: Calls): ReadonlySet<unknown> {
  type Code = FileFacts | Routine;
  const effectsOf = (code: Code): ReturnType<Calls["ofRoutine"]> =>
    "steps" in code ? calls.ofRoutine(code) : topOf(code).flatMap((step) => calls.ofStep(code, step));
  const next = (code: Code): Code[] => [
    ...effectsOf(code).flatMap((effect) => (effect.kind === "run" ? effect.routine : [])),
    ...("steps" in code ? [] : modules.importsOf(code)),
  ];
  const dependencies = (code: Code): boolean => effectsOf(code).some((effect) => effect.kind === "request");
  return leadingTo(components<Code>(modules.project.files, next), next, dependencies);
}

/** For each file, the lists that its injectables are in, as the files of all their members. */
export function listsByFile({ dependencies }: BindingGraph): ReadonlyMap<FileFacts, readonly (readonly FileFacts[])[]> {
  const lists = new Map<FileFacts, FileFacts[][]>();
  for (const { candidates } of new Set(
    dependencies.flatMap((dependency) => (dependency.lookup.kind === "list" ? dependency.resolution : [])),
  )) {
    // Registration decides only among those of one `order`.
    const ties = new Map<number, FileFacts[]>();
    for (const { file, options, injectable } of candidates) if (injectable) append(ties, options.order ?? 0, file);
    for (const files of ties.values()) if (files.length > 1) for (const file of files) append(lists, file, files);
  }
  return lists;
}

export interface EffectImport {
  readonly move: Move;
  readonly importer: FileFacts;
  readonly rank: number;
}

/** The order in which a program would be evaluated if nothing were moved. */
export class NaturalOrder {
  readonly #ranks = new Map<FileFacts, number>();
  readonly #effects: EffectImport[] = [];
  readonly #taken = new Set<unknown>();
  readonly #lists = new Map<readonly FileFacts[], FileFacts[]>();
  #next = 0;
  #blocked = false;

  constructor(
    private readonly modules: Modules,
    private readonly asking: ReadonlySet<unknown>,
  ) {}

  /** Is told of each import as it completes. */
  readonly note = (move: Move, importer: FileFacts): void => {
    const { file, written } = move;
    const rank = this.#ranks.size;
    if (file && !this.#ranks.has(file)) this.#ranks.set(file, rank);
    if (!written || !this.modules.own.has(importer) || this.#taken.has(file ?? written.specifier)) return;
    const prepares = file !== undefined && topOf(file).some((step) => step.kind === "setsEnv");
    if (!(written.effect || prepares) || STYLES.test(written.specifier)) return;
    if (file || !written.specifier.startsWith(".")) this.#taken.add(file ?? written.specifier);
    // Files that are imported for their effect may count on each other's order, as those that add routes do.
    if (file && this.asking.has(file)) this.#blocked ||= written.effect;
    else if (!file || prepares || !this.#blocked || !this.modules.own.has(file))
      this.#effects.push({ move, importer, rank });
  };

  rankOf(file: FileFacts): number {
    return this.#ranks.get(file) ?? -1;
  }

  /** The members of a list that come before `file`, and that no earlier call has given. */
  takeEarlier(list: readonly FileFacts[], file: FileFacts): FileFacts[] {
    const left = cached(this.#lists, list, () =>
      list.filter((other) => this.#ranks.has(other)).sort((a, b) => this.rankOf(b) - this.rankOf(a)),
    );
    const earlier: FileFacts[] = [];
    while (left.length && this.rankOf(left[left.length - 1]) < this.rankOf(file)) earlier.push(left.pop()!);
    return earlier;
  }

  /** The imports for an effect that come before a rank, and that no earlier call has given. */
  takeBefore(rank: number): EffectImport[] {
    const from = this.#next;
    while (this.#next < this.#effects.length && this.#effects[this.#next].rank <= rank) this.#next++;
    return this.#effects.slice(from, this.#next);
  }
}
