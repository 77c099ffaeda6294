// A preset is a marker of the user's own. The compiler reads its options from its type, and compiled code from it.
import type { injectable } from "./declarations";
import { notTransformed } from "./not-transformed";
import type { DecoratorOptions, InjectableOptions } from "./types";

/**
 * The literals in these unions have the compiler keep `"mail"` and `2`, which it would widen to `string` and `number`.
 */
type Word = "" | (string & Record<never, never>);
type Literals = { qualifier?: Word; namespace?: Word; group?: Word; order?: 0 | (number & Record<never, never>) };

/**
 * What `injectablePreset` gives: `injectable`, with options that its type remembers.
 *
 * @example
 * export const service: InjectablePreset<{ singleton: true }> = injectablePreset({ singleton: true });
 */
export type InjectablePreset<Options> = typeof injectable & PresetOptions<Options>;

interface PresetOptions<Options> {
  readonly options: Options;
}

/**
 * Gives a decorator that can be used wherever `injectable` can. Each use may override its options.
 *
 * @example
 * export const service = injectablePreset({ singleton: true });
 * service(Mailer, { qualifier: "smtp" });
 */
export function injectablePreset<Options extends Omit<DecoratorOptions, keyof Literals> & Literals>(
  options: Options,
): InjectablePreset<Options>;
export function injectablePreset<Options extends InjectableOptions<never>>(options: Options): InjectablePreset<Options>;
export function injectablePreset(options: object): unknown {
  const preset = (): never => {
    throw notTransformed("injectable");
  };
  return Object.assign(preset, { options });
}

/** The options of one use of a preset. A lifetime that the use chooses replaces the preset's. */
export function presetOptions(
  { options }: PresetOptions<InjectableOptions>,
  own: InjectableOptions = {},
): InjectableOptions {
  const merged = { ...options, ...own };
  if (own.scoped && !own.singleton) delete merged.singleton;
  if (own.singleton && !own.scoped) delete merged.scoped;
  return merged;
}
