// What may answer a request, in the form that the runtime's selection takes.
import type { InjectOptions } from "../../../runtime/api/types";
import { passes } from "../../../runtime/core/selection";
import type { FileFacts, InjectableFact, KnownOptions, SupplyFact } from "../../model/facts";
import { append } from "../maps";

/** An injectable or a supply. */
export interface Source {
  readonly file: FileFacts;
  readonly injectable?: InjectableFact;
  readonly supply?: SupplyFact;
  readonly options: KnownOptions;
  readonly unknown: InjectableFact["unknown"];
  /** The ids under which it answers. */
  readonly types: readonly string[];
  /** The generic injectable that it is closed from, or the wrapper that it is a use of. */
  readonly origin?: InjectableFact;
  readonly typeArguments?: readonly string[];
  /** The aliases through which it answers. It does so only where their files are evaluated too. */
  readonly aliases?: readonly Source[];
}

export const FILTERS = ["qualifier", "namespace", "group"] as const;
export type Filter = (typeof FILTERS)[number];

export function sourceOf(injectable: InjectableFact, file: FileFacts): Source {
  const { options, unknown, types } = injectable;
  return { file, injectable, options, unknown, types };
}

export function fromSupply(supply: SupplyFact, file: FileFacts): Source {
  const { options, types } = supply;
  // An override stands in for whatever it matches, and so for any value of a filter that it leaves out.
  const open = FILTERS.filter((name) => !options || (supply.kind === "test" && options[name] === undefined));
  return { file, supply, options: options ?? {}, unknown: open, types };
}

/** Whether a source exists whenever its file is evaluated, so that its own requests must hold. */
export function unconditional({ file, injectable, aliases }: Pick<Source, "file" | "injectable" | "aliases">): boolean {
  if (aliases && !aliases.every(unconditional)) return false;
  return !file.test && injectable?.placement === "module" && !injectable.unknown.includes("when");
}

/** Whether a source passes the filters, if each option that is not known has the value that is asked for. */
export function mayPass(source: Pick<Source, "options" | "unknown">, filters: InjectOptions): boolean {
  if (!source.unknown.length) return passes(source, filters);
  const options = { ...source.options };
  for (const name of FILTERS) if (source.unknown.includes(name)) options[name] = filters[name];
  return passes({ options }, filters);
}

/** A supply, or what a function registers in a child container, hides every other match. */
export function mayShadow({ injectable, aliases }: Source): boolean {
  return !injectable || injectable.placement === "function" || Boolean(aliases?.some(mayShadow));
}

/**
 * An injectable that answers in several ways is one match, or in a `keyed` map one for each qualifier. An alias takes its
 * place only to make it primary.
 */
export function once(sources: readonly Source[], keyed?: boolean): Source[] {
  if (keyed) {
    const named = new Map<unknown, Source[]>();
    for (const source of sources)
      append(named, source.unknown.includes("qualifier") ? source : source.options.qualifier, source);
    const kept = new Set([...named.values()].flatMap((alike) => once(alike)));
    return sources.filter((source) => kept.delete(source));
  }
  const chosen = new Map<unknown, Source>();
  for (const source of sources) {
    const key = source.injectable ?? source.supply;
    if (!chosen.has(key) || (source.options.primary && !chosen.get(key)!.options.primary)) chosen.set(key, source);
  }
  return [...chosen.values()];
}
