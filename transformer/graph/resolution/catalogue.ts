// All that may answer a request anywhere in a project, indexed once for all its programs.
import type { InjectOptions } from "../../../runtime/api/types";
import type { FileFacts, InjectableFact, KnownOptions, SupplyFact } from "../../model/facts";
import { append, cached } from "../maps";

/** An injectable or a supply, in the form that the runtime's selection takes. */
export interface Source {
  readonly file: FileFacts;
  readonly injectable?: InjectableFact;
  readonly supply?: SupplyFact;
  readonly options: KnownOptions;
  readonly unknown: InjectableFact["unknown"];
}

export interface Catalogue {
  /** Every source that could pass `filters`, and few that cannot. Without an id, those of any type. */
  find(id: string | undefined, filters: InjectOptions): readonly Source[];
  /** Some file adds a resolver. */
  readonly resolves: boolean;
  /** Whether some of the sources may be loaded into a container of their own, where they hide the others. */
  mayBeApart(sources: readonly Source[]): boolean;
}

export const FILTERS = ["qualifier", "namespace", "group"] as const;
type Filter = (typeof FILTERS)[number];

/** The key of the sources whose value for a filter is not known here. */
const ANY = Symbol();

function fromSupply(supply: SupplyFact, file: FileFacts): Source {
  const { options } = supply;
  // An override stands in for whatever it matches, and so for any value of a filter that it leaves out.
  const open = FILTERS.filter((name) => !options || (supply.kind === "test" && options[name] === undefined));
  return { file, supply, options: options ?? {}, unknown: open };
}

/** For each file, a key for the loads that may put it in a container other than the root. */
function containerKeys(files: readonly FileFacts[]): Map<string, string> {
  const keys = new Map<string, string>();
  const callers = files.filter((file) => !file.test);
  if (!callers.some((file) => file.opensContainers)) return keys;
  for (const [index, load] of callers.flatMap((file) => file.loads).entries()) {
    if (load.conditional) for (const path of load.files) keys.set(path, `${keys.get(path) ?? ""} ${index}`);
  }
  return keys;
}

export function catalogueOf(files: readonly FileFacts[]): Catalogue {
  const all: Source[] = [];
  const byType = new Map<string, Source[]>();
  const untyped: Source[] = [];
  const moved = new Set<string>();
  let resolves = false;
  const add = (source: Source, types: readonly string[]): void => {
    all.push(source);
    for (const id of new Set(types)) append(byType, id, source);
    if (source.supply && !types.length) untyped.push(source);
  };
  for (const file of files) {
    for (const injectable of file.injectables) {
      add({ file, injectable, options: injectable.options, unknown: injectable.unknown }, injectable.types);
    }
    for (const supply of file.supplies) {
      if (supply.kind === "resolver") resolves = true;
      else add(fromSupply(supply, file), supply.types);
    }
    for (const load of file.loads) {
      if (load.defaultNamespace !== undefined) load.files.forEach((path) => moved.add(path));
    }
  }

  const split = (sources: Source[], name: Filter): Map<unknown, Source[]> => {
    const parts = new Map<unknown, Source[]>();
    for (const source of sources) {
      const value = source.options[name];
      const loaded = name === "namespace" && value === undefined && moved.has(source.file.file);
      append(parts, loaded || source.unknown.includes(name) ? ANY : value, source);
    }
    return parts;
  };
  const splits = new Map<string, Map<unknown, Source[]>>();

  const find = (id: string | undefined, filters: InjectOptions): readonly Source[] => {
    const typed = id === undefined ? all : (byType.get(id) ?? []);
    let fewest = typed;
    for (const name of FILTERS) {
      if (filters[name] === undefined || fewest.length < 2) continue;
      const parts = cached(splits, `${name} ${id ?? ""}`, () => split(typed, name));
      const [named = [], open = []] = [parts.get(filters[name]), parts.get(ANY)];
      if (named.length + open.length < fewest.length) fewest = named.concat(open);
    }
    return id !== undefined && untyped.length ? fewest.concat(untyped) : fewest;
  };
  const keys = containerKeys(files);
  const mayBeApart = (sources: readonly Source[]): boolean =>
    keys.size > 0 && sources.some(({ file }) => keys.get(file.file) !== keys.get(sources[0].file.file));
  return { find, resolves, mayBeApart };
}
