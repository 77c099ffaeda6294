// All that may answer a request anywhere in a project, indexed once for all its programs.
import type { InjectOptions } from "../../../runtime/api/types";
import { matchId, outerName } from "../../../runtime/ids/match";
import type { FileFacts, LookupShape } from "../../model/facts";
import { Generics } from "../composition/generics";
import type { Refusal } from "../composition/generics";
import { append, cached } from "../../model/collections/maps";
import { FILTERS, fromSupply, mayPass, bindingOf } from "./bindings";
import type { Filter, Binding } from "./bindings";

export type { Binding };

/** The key of the sources whose value for a filter is not known here. */
const ANY = Symbol();

/** What a lookup asks for, apart from its filters. */
export type Subject = Pick<LookupShape, "id" | "all" | "wildcard" | "options">;

export class BindingIndex {
  /** The files that add a resolver. */
  readonly resolvers: FileFacts[] = [];
  readonly #all: Binding[] = [];
  readonly #byType = new Map<string, Binding[]>();
  readonly #untyped: Binding[] = [];
  readonly #aliases = new Map<string | undefined, Binding[]>();
  readonly #wrappers = new Map<string, Binding[]>();
  readonly #generics: Generics;
  readonly #genericWrappers: Generics;
  /** The files to which a load may give a namespace. */
  readonly #moved = new Set<string>();
  readonly #splits = new Map<string, Map<unknown, Binding[]>>();
  readonly #typed = new Map<string | undefined, readonly Binding[]>();
  #byName: Map<string, string[]> | undefined;
  #wraps = false;

  constructor(files: readonly FileFacts[]) {
    this.#generics = new Generics(files);
    this.#genericWrappers = new Generics(files);
    for (const file of files) {
      for (const injectable of file.injectables) this.#add(bindingOf(injectable, file));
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

  #add(binding: Binding): void {
    const { generic, wraps, alias } = binding.injectable ?? {};
    if (wraps !== undefined) {
      this.#wraps = true;
      return generic ? this.#genericWrappers.add(binding, [wraps]) : append(this.#wrappers, wraps, binding);
    }
    if (generic) return this.#generics.add(binding, binding.types);
    if (alias !== undefined)
      return new Set([undefined, ...binding.types]).forEach((id) => append(this.#aliases, id, binding));
    this.#all.push(binding);
    for (const id of new Set(binding.types)) append(this.#byType, id, binding);
    if (binding.supply && !binding.types.length) this.#untyped.push(binding);
  }

  /** What is filed under an id, can be closed to it, or has an alias of it. */
  #providing(id: string | undefined): readonly Binding[] {
    return cached(this.#typed, id, () => {
      const direct =
        id === undefined
          ? [...this.#all, ...this.#generics.closedByDefault()]
          : [...(this.#byType.get(id) ?? []), ...this.#generics.closedTo(id)];
      // Aliases that lead back to their own key find only this much of it.
      this.#typed.set(id, direct);
      const aliased = (this.#aliases.get(id) ?? []).flatMap((alias) =>
        inReach(this.#providing(alias.injectable!.alias), alias).map((target) => aliasOf(target, alias)),
      );
      return aliased.length ? [...direct, ...aliased] : direct;
    });
  }

  #split(bindings: readonly Binding[], name: Filter): Map<unknown, Binding[]> {
    const parts = new Map<unknown, Binding[]>();
    for (const binding of bindings) {
      const value = binding.options[name];
      const loaded = name === "namespace" && value === undefined && this.#moved.has(binding.file.file);
      append(parts, loaded || binding.unknown.includes(name) ? ANY : value, binding);
    }
    return parts;
  }

  /** Every source that could pass `filters`, and few that cannot. Without an id, those of any type. */
  find(id: string | undefined, filters: InjectOptions): readonly Binding[] {
    const typed = this.#providing(id);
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
  matching(subject: Subject, filters: InjectOptions): readonly Binding[] {
    const [own, ...others] = this.idsOf(subject).map((id) => this.find(id, filters));
    if (!subject.all && !others.length) return own;
    const { all = [] } = subject;
    const lists = all.map((id) => this.find(id, filters));
    const sets = lists.map((bindings) => new Set(bindings.map((binding) => binding.injectable ?? binding.supply)));
    const hasAll = (binding: Binding): boolean =>
      all.every((id, at) => sets[at].has(binding.injectable ?? binding.supply) || binding.types.includes(id));
    // A generic injectable is closed only by the id that is asked for, or by an alias.
    const wild = others.flat().filter((binding) => !binding.origin || binding.aliases);
    return [...new Set([...own, ...wild, ...lists.flat().filter(hasAll)])];
  }

  /** The wrappers of what is asked for under an id. */
  wrappersOf(id: string | undefined): Binding[] {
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
function inReach(targets: readonly Binding[], { options: { namespace }, unknown }: Binding): readonly Binding[] {
  if (unknown.includes("namespace")) return targets;
  const near = targets.filter((target) => mayPass(target, { namespace }));
  return near.length ? near : targets.filter((target) => mayPass(target, {}));
}

function aliasOf(target: Binding, alias: Binding): Binding {
  return {
    ...target,
    options: { ...target.options, ...alias.options },
    unknown: [...target.unknown.filter((name) => !(name in alias.options)), ...alias.unknown],
    types: alias.types,
    aliases: [...(target.aliases ?? []), alias],
  };
}
