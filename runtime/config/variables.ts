// Applies variables, from the environment or from a .env file, to the settings.
import { readJson } from "./sources/documents";
import { Unreadable } from "./faults";
import { isScalar, isSection } from "./schema";
import type { Schema } from "./schema";
import { variableMask } from "./secrets";
import type { Settings } from "./settings";
import { closest } from "./closest-name";
import { knownVariables, targetsOf } from "./variable-names";
import { COMMA, HASH, hasNumberCommas, mayBeValue } from "./sources/doubts";
import type { Variable, Written } from "./sources/written";

/** What shells and systems set for themselves. With no prefix, a setting named `path` must not become `PATH`. */
const SYSTEM =
  /^(PATH|HOME|USER|USERNAME|LOGNAME|NAME|HOSTNAME|SHELL|PWD|LANG|LANGUAGE|TERM|EDITOR|DISPLAY|MAIL|TMP|TEMP|OS|PUBLIC|PROMPT|NODE|COLOR)$/;

export function applyEnvironment(settings: Settings): void {
  const { prefix, schema } = settings;
  if (!prefix && "record" in schema) return;
  const variables = Object.entries(process.env)
    // Windows keeps the case of a name and ignores it.
    .map(([name, value = ""]) => ({ name: process.platform === "win32" ? name.toUpperCase() : name, value }))
    .filter(({ name }) => prefix || !SYSTEM.test(name))
    // A section's own variable sorts before those of its members, which so win.
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  // Platforms add variables under any prefix, so only a likely misspelling is a fault.
  const strays = applyKnown(settings, variables);
  if (prefix) reportStrays(settings, strays, variables, false);
}

export function applyEnvFile(settings: Settings, variables: readonly Variable[]): void {
  // Other tools read the same file, so without a prefix an unknown name need not be meant for this program.
  reportStrays(settings, applyKnown(settings, variables), variables, settings.prefix !== "");
}

const sourceOf = (at: string | undefined, name: string): string => (at ? `${at} (${name})` : name);

/** Gives back the variables that have the prefix and stand for no setting. */
function applyKnown(settings: Settings, variables: readonly Variable[]): Variable[] {
  const { prefix } = settings;
  const strays: Variable[] = [];
  const mask = variableMask(settings.schema);
  for (const variable of variables) {
    if (settings.overflows) break;
    const { name, at } = variable;
    const source = sourceOf(at, mask(name));
    if (!name.toUpperCase().startsWith(prefix.toUpperCase())) continue;
    const targets = name.startsWith(prefix) ? targetsOf(name.slice(prefix.length), settings.schema, settings.root) : [];
    if (targets.length === 0) {
      strays.push(variable);
    } else if (targets.length === 1) {
      settings.applyAt(targets[0].path, written(variable, source, targets[0].schema));
    } else {
      const keys = targets.map((target) => settings.nameOf(target.path)).join(" and ");
      settings.faults.push({ source, message: `The name fits ${keys}. Set them in a YAML or JSON file.` });
      for (const target of targets) settings.excuse(target.path);
    }
  }
  return strays;
}

function reportStrays(settings: Settings, strays: Variable[], all: readonly Variable[], strict: boolean): void {
  if (strays.length === 0) return;
  const { prefix } = settings;
  const present = new Set(all.map((variable) => variable.name));
  const unset = knownVariables(settings.schema, settings.root).filter((name) => !present.has(prefix + name));
  const mask = variableMask(settings.schema);
  for (const { name, at } of strays) {
    if (settings.overflows) break;
    const meant = closest(name.slice(prefix.length), unset);
    if (meant === undefined && !strict) continue;
    const hint = meant === undefined ? "" : ` Did you mean ${mask(prefix + meant)}?`;
    settings.faults.push({ source: sourceOf(at, mask(name)), message: `No setting has this variable.${hint}` });
    if (meant !== undefined) settings.excuse(targetsOf(meant, settings.schema, settings.root)[0].path);
  }
}

function written({ value, doubt, comment }: Variable, source: string, schema: Schema): Written {
  if (doubt) return { source, kind: "faulty", reason: doubt };
  const takesText = schema === "string" || (!isScalar(schema) && "array" in schema && schema.array === "string");
  if (takesText && comment && mayBeValue(comment)) return { source, kind: "faulty", reason: HASH };
  if (isScalar(schema)) return { source, kind: "text", text: value };
  const text = value.trim();
  if (!text) return { source, kind: "blank" };
  const simpleList = !isSection(schema) && isScalar(schema.array);
  if (simpleList && !/^\[.*\]$/s.test(text)) return commaList(text, source);
  const reason = `must be written as JSON${simpleList ? ', such as ["a", "b"], or as a,b with no brackets' : ""}.`;
  try {
    return /^[[{]/.test(text) ? readJson(text, () => source) : { source, kind: "faulty", reason };
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    return { source, kind: "faulty", reason: `${reason} ${error.message}` };
  }
}

function commaList(text: string, source: string): Written {
  const items = text.replace(/,$/, "").split(",");
  if (items.some((item) => /^\s*["'[]/.test(item) && !item.includes("]"))) {
    return { source, kind: "faulty", reason: 'has a quote or an open bracket. Write a,b or JSON: ["a", "b"].' };
  }
  return {
    source,
    kind: "list",
    doubt: hasNumberCommas(text) ? COMMA : undefined,
    items: items.map((item) => ({ source, kind: "text", text: item.trim() })),
  };
}
