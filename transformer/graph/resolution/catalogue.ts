// All that may answer a request anywhere in a project, indexed once for all its programs.
import type { InjectOptions } from "../../../runtime/api/types";
import { matchId, outerName } from "../../../runtime/ids/match";
import type { FileFacts, LookupShape } from "../../model/facts";
import { Generics } from "../composition/generics";
import type { Refusal } from "../composition/generics";
import { append, cached } from "../maps";
import { FILTERS, fromSupply, mayPass, sourceOf } from "./sources";
import type { Filter, Source } from "./sources";

export type { Source };

/** The key of the sources whose value for a filter is not known here. */
const ANY = Symbol();

/** What a lookup asks for, apart from its filters. */
export type Subject = Pick<LookupShape, "id" | "all" | "wildcard" | "options">;

export class Catalogue {
  /** The files that add a resolver. */
  readonly resolvers: FileFacts[] = [];
  readonly #all: Source[] = [];
  readonly #byType = new Map<string, Source[]>();
  readonly #untyped: Source[] = [];
  readonly #aliases = new Map<string | undefined, Source[]>();
  readonly #wrappers = new Map<string, Source[]>();
  readonly #generics: Generics;
  readonly #genericWrappers: Generics;
  /** The files to which a load may give a namespace. */
  readonly #moved = new Set<string>();
  readonly #splits = new Map<string, Map<unknown, Source[]>>();
  readonly #typed = new Map<string | undefined, readonly Source[]>();
  #byName: Map<string, string[]> | undefined;
  #wraps = false;

  constructor(files: readonly FileFacts[]) {
    this.#generics = new Generics(files);
    this.#genericWrappers = new Generics(files);
    for (const file of files) {
      for (const injectable of file.injectables) this.#add(sourceOf(injectable, file));
      for (const supply of file.supplies) {
        if (supply.kind === "resolver") this.resolvers.push(file);
        else this.#add(fromSupply(supply, file));
      }
      for (const load of file.loads) {
        if (load.defaultNamespace !== undefined) load.files.forEach((path) => this.#moved.add(path));
      }
    }
  }

  get resolves(): boolean {
    return this.resolvers.length > 0;
  }

  #add(source: Source): void {
    const { generic, wraps, alias } = source.injectable ?? {};
    if (wraps !== undefined) {
      this.#wraps = true;
      return generic ? this.#genericWrappers.add(source, [wraps]) : append(this.#wrappers, wraps, source);
    }
    if (generic) return this.#generics.add(source, source.types);
    if (alias !== undefined)
      return new Set([undefined, ...source.types]).forEach((id) => append(this.#aliases, id, source));
    this.#all.push(source);
    for (const id of new Set(source.types)) append(this.#byType, id, source);
    if (source.supply && !source.types.length) this.#untyped.push(source);
  }

  /** What is filed under an id, can be closed to it, or has an alias of it. */
  #filedUnder(id: string | undefined): readonly Source[] {
    return cached(this.#typed, id, () => {
      const direct =
        id === undefined
          ? [...this.#all, ...this.#generics.closedByDefault()]
          : [...(this.#byType.get(id) ?? []), ...this.#generics.closedTo(id)];
      // Aliases that lead back to their own key find only this much of it.
      this.#typed.set(id, direct);
      const aliased = (this.#aliases.get(id) ?? []).flatMap((alias) =>
        inReach(this.#filedUnder(alias.injectable!.alias), alias).map((target) => aliasOf(target, alias)),
      );
      return aliased.length ? [...direct, ...aliased] : direct;
    });
  }

  #split(sources: readonly Source[], name: Filter): Map<unknown, Source[]> {
    const parts = new Map<unknown, Source[]>();
    for (const source of sources) {
      const value = source.options[name];
      const loaded = name === "namespace" && value === undefined && this.#moved.has(source.file.file);
      append(parts, loaded || source.unknown.includes(name) ? ANY : value, source);
    }
    return parts;
  }

  /** Every source that could pass `filters`, and few that cannot. Without an id, those of any type. */
  find(id: string | undefined, filters: InjectOptions): readonly Source[] {
    const typed = this.#filedUnder(id);
    let fewest = typed;
    for (const name of FILTERS) {
      if (filters[name] === undefined || fewest.length < 2) continue;
      const parts = cached(this.#splits, `${name} ${id ?? ""}`, () => this.#split(typed, name));
      const [named = [], open = []] = [parts.get(filters[name]), parts.get(ANY)];
      if (named.length + open.length < fewest.length) fewest = named.concat(open);
    }
    return id !== undefined && this.#untyped.length ? fewest.concat(this.#untyped) : fewest;
  }

  /** The ids under which the matches of a lookup are filed. */
  idsOf({ id, wildcard, options }: Subject): (string | undefined)[] {
    const { was } = options;
    const own = was === undefined ? [id] : [id, was];
    if (wildcard === undefined) return own;
    if (!this.#byName) {
      this.#byName = new Map();
      for (const known of new Set([...this.#byType.keys(), ...this.#aliases.keys()])) {
        if (known !== undefined) append(this.#byName, outerName(known), known);
      }
    }
    return [
      ...new Set([
        ...own,
        ...(this.#byName.get(outerName(wildcard)) ?? []).filter((known) => matchId(wildcard, known)),
      ]),
    ];
  }

  /** As `find`, for all that a lookup can ask for. An injectable may come more than once. */
  matching(subject: Subject, filters: InjectOptions): readonly Source[] {
    const [own, ...others] = this.idsOf(subject).map((id) => this.find(id, filters));
    if (!subject.all && !others.length) return own;
    const { all = [] } = subject;
    const lists = all.map((id) => this.find(id, filters));
    const sets = lists.map((sources) => new Set(sources.map((source) => source.injectable ?? source.supply)));
    const hasAll = (source: Source): boolean =>
      all.every((id, at) => sets[at].has(source.injectable ?? source.supply) || source.types.includes(id));
    // A generic injectable is closed only by the id that is asked for, or by an alias.
    const wild = others.flat().filter((source) => !source.origin || source.aliases);
    return [...new Set([...own, ...wild, ...lists.flat().filter(hasAll)])];
  }

  /** The wrappers of what is asked for under an id. */
  wrappersOf(id: string | undefined): Source[] {
    if (!this.#wraps || id === undefined) return [];
    return [...(this.#wrappers.get(id) ?? []), ...this.#genericWrappers.closedTo(id)];
  }

  /** The generic injectables that would provide an id, but for a constraint. */
  refusing(id: string): Refusal[] {
    const refused: Refusal[] = [];
    this.#generics.closedTo(id, refused);
    return refused;
  }
}

/** An alias looks in its own namespace, and then in the default one. */
function inReach(targets: readonly Source[], { options: { namespace }, unknown }: Source): readonly Source[] {
  if (unknown.includes("namespace")) return targets;
  const near = targets.filter((target) => mayPass(target, { namespace }));
  return near.length ? near : targets.filter((target) => mayPass(target, {}));
}

function aliasOf(target: Source, alias: Source): Source {
  return {
    ...target,
    options: { ...target.options, ...alias.options },
    unknown: [...target.unknown.filter((name) => !(name in alias.options)), ...alias.unknown],
    types: alias.types,
    aliases: [...(target.aliases ?? []), alias],
  };
}
