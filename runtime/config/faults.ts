import type { Path } from "./schema";
import { SECRET } from "./secrets";

/**
 * The configuration cannot be read. The message lists the faults, each with its key and its file and line or variable.
 *
 * @example
 * try { loadConfig<Settings>(); } catch (error) { if (error instanceof ConfigError) console.error(error.message); }
 */
export class ConfigError extends Error {
  override name = "ConfigError";
}

// `instanceof` also holds for the errors of another copy of this entry point.
Object.defineProperty(ConfigError, Symbol.hasInstance, {
  value(this: typeof ConfigError, error?: Error): boolean {
    return this === ConfigError ? error?.name === "ConfigError" : Function[Symbol.hasInstance].call(this, error);
  },
});

export interface Fault {
  /** A file and line, a variable, or `defaults`. Absent for a setting that no source holds. */
  readonly source?: string;
  /** Whole sentences. */
  readonly message: string;
}

/** Thrown by a reader that cannot go on. The other sources are still read. */
export class Unreadable extends Error implements Fault {
  constructor(
    readonly source: string,
    message: string,
  ) {
    super(message);
  }
}

/** Reading stops once there are more. */
export const MAX_FAULTS = 50;

export function configError(faults: readonly Fault[]): ConfigError {
  const shown = faults.slice(0, MAX_FAULTS);
  const lines = shown.map(({ source, message }) => `\n  ${source === undefined ? "" : `${source}: `}${message}`);
  const count = shown.length === 1 ? "a fault" : `${shown.length} faults`;
  const heading = faults.length > MAX_FAULTS ? `more than ${count}. These are the first.` : `${count}.`;
  return new ConfigError(`The configuration has ${heading}${lines.join("")}`);
}

/** A path as a message shows it: `servers[0].port`. */
export function keyName(path: Path): string {
  const parts = path.map((part) => (typeof part === "number" ? `[${part}]` : `.${printable(part)}`));
  return parts.join("").replace(/^\./, "") || "The top level";
}

/** A mistyped line such as `password=x: y` puts a value into the key, so a key ends at its first separator. */
function printable(key: string): string {
  const shown = key.slice(0, 80).replace(/[:=\p{C}].*/su, "");
  const [firstWord] = shown.split(/\s/);
  const safe = SECRET.test(firstWord) ? firstWord : shown;
  return safe === key ? key || '""' : `${safe}...`;
}
