import { basename } from "node:path";
import { compiled } from "../api/not-transformed";
import { readJson, readYaml } from "./sources/documents";
import { readEnvFile } from "./sources/env-file";
import { configError, Unreadable } from "./faults";
import type { SectionSchema } from "./schema";
import { Settings } from "./settings";
import { readTextFile } from "./sources/text-file";
import { applyEnvFile, applyEnvironment } from "./variables";
import { fromDefaults } from "./sources/written";
import type { Written } from "./sources/written";

const START = 32 * 1024;

interface ConfigOptions {
  /** YAML, JSON and .env files, later ones winning. A name that ends in `?` is optional. */
  files?: readonly string[];
  /** With `"APP"`, `shop.maxItems` is read from `APP_SHOP_MAX_ITEMS`. */
  envPrefix?: string;
  /** Values for what no file or variable sets, in the shape of `T`. */
  defaults?: object;
}

/**
 * Reads `defaults`, then `files` in order, then the environment, and checks the result against `T`. The compiler
 * derives the schema from `T`. It throws one `ConfigError` that lists the faults.
 *
 * @example
 * injectableFactory(() => loadConfig<Settings>({ files: ["config.yml", ".env?"], envPrefix: "APP" }), {
 *   singleton: true,
 * });
 */
export function loadConfig<T>(options?: ConfigOptions): T;
export function loadConfig(type?: unknown, options: ConfigOptions = {}): unknown {
  const { schema } = compiled<{ typewire: 1; schema: SectionSchema }>("loadConfig", type);
  const { files = [], envPrefix = "", defaults } = options;
  const settings = new Settings(schema, envPrefix && envPrefix.toUpperCase().replace(/_?$/, "_"));

  attempt(settings, () => settings.apply(fromDefaults(defaults)));
  for (const file of files) attempt(settings, () => applyFile(settings, file));
  applyEnvironment(settings);

  const result = settings.result();
  if (settings.faults.length) throw configError(settings.faults);
  return result;
}

function attempt(settings: Settings, read: () => void): void {
  try {
    read();
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    settings.faults.push(error);
    // What the source would have set is not known, so nothing is reported missing.
    settings.excuse([]);
  }
}

function applyFile(settings: Settings, listed: string): void {
  const file = listed.replace(/\?$/, "");
  const name = basename(file).toLowerCase();
  const readDocument = /\.ya?ml$/.test(name) ? readYaml : /\.jsonc?$/.test(name) ? readJson : undefined;
  if (!readDocument && !/^\.env\b|\.env$/.test(name)) {
    throw new Unreadable(file, "The name gives no format. End it in .yml, .yaml, .json or .env.");
  }
  const text = readTextFile(file, file !== listed);
  if (text === undefined) return;
  if (!readDocument) return applyEnvFile(settings, readEnvFile(text, file, settings.faults));
  const read = (upTo?: number): Written => readDocument(text, (line) => `${file}:${line}`, upTo);
  if (text.length > 2 * START) {
    // Parsing takes over a second for each megabyte. The wrong file shows itself in its start.
    const start = new Settings(settings.schema, settings.prefix);
    attempt(start, () => start.apply(read(START)));
    if (start.overflows) return void settings.faults.push(...start.faults);
  }
  settings.apply(read());
}
