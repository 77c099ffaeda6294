// What may answer a request, in the form that the runtime's selection takes.
import type { InjectOptions } from "../../../runtime/api/types";
import { passes } from "../../../runtime/core/selection";
import type { FileFacts, InjectableFact, KnownOptions, SupplyFact } from "../../model/facts";
import { append } from "../../model/collections/maps";

/** An injectable or a supply. */
export interface Binding {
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
  readonly aliases?: readonly Binding[];
}

export const FILTERS = ["qualifier", "namespace", "group"] as const;
export type Filter = (typeof FILTERS)[number];

export function bindingOf(injectable: InjectableFact, file: FileFacts): Binding {
  const { options, unknown, types } = injectable;
  return { file, injectable, options, unknown, types };
}

export function fromSupply(supply: SupplyFact, file: FileFacts): Binding {
  const { options, types } = supply;
  // An override stands in for whatever it matches, and so for any value of a filter that it leaves out.
  const open = FILTERS.filter((name) => !options || (supply.kind === "test" && options[name] === undefined));
  return { file, supply, options: options ?? {}, unknown: open, types };
}

/** Whether a source exists whenever its file is evaluated, so that its own requests must hold. */
export function unconditional({
  file,
  injectable,
  aliases,
}: Pick<Binding, "file" | "injectable" | "aliases">): boolean {
  if (aliases && !aliases.every(unconditional)) return false;
  return !file.test && injectable?.placement === "module" && !injectable.unknown.includes("when");
}

/** Whether a source passes the filters, if each option that is not known has the value that is asked for. */
export function mayPass(binding: Pick<Binding, "options" | "unknown">, filters: InjectOptions): boolean {
  if (!binding.unknown.length) return passes(binding, filters);
  const options = { ...binding.options };
  for (const name of FILTERS) if (binding.unknown.includes(name)) options[name] = filters[name];
  return passes({ options }, filters);
}

/** A supply, or what a function registers in a child container, hides every other match. */
export function mayShadow({ injectable, aliases }: Binding): boolean {
  return !injectable || injectable.placement === "function" || Boolean(aliases?.some(mayShadow));
}

/**
 * An injectable that answers in several ways is one match, or in a `keyed` map one for each qualifier. An alias takes its
 * place only to make it primary.
 */
export function once(bindings: readonly Binding[], keyed?: boolean): Binding[] {
  if (keyed) {
    const named = new Map<unknown, Binding[]>();
    for (const binding of bindings)
      append(named, binding.unknown.includes("qualifier") ? binding : binding.options.qualifier, binding);
    const kept = new Set([...named.values()].flatMap((alike) => once(alike)));
    return bindings.filter((binding) => kept.delete(binding));
  }
  const chosen = new Map<unknown, Binding>();
  for (const binding of bindings) {
    const key = binding.injectable ?? binding.supply;
    if (!chosen.has(key) || (binding.options.primary && !chosen.get(key)!.options.primary)) chosen.set(key, binding);
  }
  return [...chosen.values()];
}
