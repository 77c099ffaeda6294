// The `transform` of one project of Jest, which must give TypeScript to typewire/jest and all else to whatever has it now.
import type { ObjectExpression } from "@babel/types";
import { jsonText } from "../../editing/json";
import { addingMember, prepending, replacingString } from "../../editing/modules";
import type { Change, Value } from "../../editing/modules";
import { mentions } from "../../editing/plugins";
import { descendants, keyOf, stringIn } from "../../editing/syntax";
import { CannotEdit, NotWired } from "../../editing/text";
import { alternativesOf, importOf, isObject, itemsOf, memberOf } from "../../editing/values";

export const JEST = "typewire/jest";

/** What the rest of the project tells of how Jest gets its TypeScript compiled. */
export interface Surroundings {
  /** Whether Babel is configured. It is the default for every kind of script. */
  readonly hasBabel: boolean;
  /** Whether a project that names no transformer for TypeScript has any to run. */
  runsTypeScript(): boolean;
  /** Throws `CannotEdit` if ts-jest is not there. */
  requireTsJest(): void;
}

const isTsJest = (name: string): boolean => /^ts-jest(\/|$)|\/node_modules\/ts-jest(\/|$)/.test(name);

/** The call of a function such as `createDefaultPreset` that an expression is, or reads a member of. */
function presetCall(value: Value): { name: string; hasOptions: boolean } | undefined {
  const { node, module } = value;
  if (node.type === "MemberExpression") {
    const name = mentions(value, isTsJest) ? importOf({ node: node.object, module })?.name : undefined;
    return (
      alternativesOf({ node: node.object, module }).map(presetCall)[0] ??
      (name ? { name, hasOptions: false } : undefined)
    );
  }
  const imported = importOf(node.type === "CallExpression" ? { node: node.callee, module } : value);
  const hasOptions = node.type === "CallExpression" && node.arguments.length > 0;
  return imported && isTsJest(imported.from) ? { name: imported.name, hasOptions } : undefined;
}

/** Our entry takes the place of a preset's, so it must repeat what that one says. */
function entryFor(preset: string): Record<string, unknown> {
  const withJs = /js-?with-?ts/i.test(preset);
  const babel = /js-?with-?babel/i.test(preset) ? { "\\.m?jsx?$": "babel-jest" } : {};
  return /esm/i.test(preset)
    ? { [withJs ? "\\.m?[jt]sx?$" : "\\.m?tsx?$"]: [JEST, { useESM: true }], ...babel }
    : { [withJs ? "\\.[jt]sx?$" : "\\.tsx?$"]: JEST, ...babel };
}

/** Babel checks no types, and its plugins still get their turn. */
const AFTER_BABEL = { "\\.tsx?$": [JEST, { babelConfig: true, diagnostics: false }] };

/** The string that names the transformer of an entry, which may have options after it or be resolved to a path. */
function transformerOf(entry: Value): Value | undefined {
  const [first] = itemsOf(entry);
  const node = first?.node.type === "CallExpression" ? first.node.arguments[0] : first?.node;
  return stringIn(node) === undefined ? undefined : { node, module: first.module };
}

function matchesTypeScript(pattern: string | undefined): boolean {
  if (pattern === undefined) return true;
  try {
    return new RegExp(pattern).test("/app/src/a.ts");
  } catch {
    return false;
  }
}

/** The entries of a `transform`, and the spreads in it that cannot be followed. */
function entriesOf(transform: Value, depth = 0): { pattern?: string; value: Value; isSpread: boolean }[] {
  if (!isObject(transform) || depth > 9) return [{ value: transform, isSpread: true }];
  const { node, module } = transform;
  return node.properties.flatMap((item) => {
    if (item.type === "SpreadElement")
      return alternativesOf({ node: item.argument, module }).flatMap((inner) => entriesOf(inner, depth + 1));
    return item.type === "ObjectProperty"
      ? { pattern: keyOf(item), value: { node: item.value, module }, isSpread: false }
      : [];
  });
}

/** The preset of ts-jest that a project uses, by its name or by the function that makes it. */
function presetOf(config: Value<ObjectExpression>, spreads: readonly Value[]): string | undefined {
  const [made] = spreads.flatMap((spread) => presetCall(spread) ?? []);
  if (made?.hasOptions) throw new NotWired("it gives options to a preset of ts-jest");
  const written = made ? undefined : memberOf(config, "preset");
  const name = written && stringIn(transformerOf(written)?.node);
  if (written && !isTsJest(name ?? ""))
    throw new CannotEdit(`init cannot tell what its preset ${name ?? ""} compiles with`.replace("  ", " "));
  return made?.name ?? name;
}

/** The changes that one project needs. There are none if it has typewire/jest, or runs no TypeScript. */
export function transformChanges(config: Value, surroundings: Surroundings): Change[] {
  const { project } = config.module.modules.plan;
  const isOurs = (name: string): boolean => project.namesEntry(name, "jest");
  if (!isObject(config)) {
    if (mentions(config, isOurs)) return [];
    throw new CannotEdit("its configuration is computed");
  }
  const made: Value[] = [];
  const written = memberOf(config, "transform", (spread) => presetCall(spread) !== undefined && made.push(spread) > 0);
  // A preset that is spread after the member replaces it.
  const [transform, ...others] = written && !made.length ? alternativesOf(written) : [];
  if (others.length) throw new CannotEdit("`transform` is computed");
  const entries = transform ? entriesOf(transform) : [];
  const named = entries.flatMap(({ value, isSpread }) => (isSpread ? [] : (transformerOf(value) ?? [])));
  const theirs = named.filter(({ node }) => isTsJest(stringIn(node)!));
  const forTypeScript = entries.find(({ pattern, isSpread }) => isSpread || matchesTypeScript(pattern));
  const first =
    forTypeScript && !forTypeScript.isSpread ? stringIn(transformerOf(forTypeScript.value)?.node) : undefined;
  if (first && isOurs(first)) return [];
  const replaced = theirs.map((name) => replacingString(name, JEST));
  if (first && isTsJest(first)) return replaced;

  const add = (added: object): Change[] => {
    if (!transform && written) throw new CannotEdit("`transform` may come from a spread");
    if (!transform) return [addingMember(config, "transform", jsonText(added))];
    if (!isObject(transform)) throw new CannotEdit("`transform` is computed");
    // Jest takes the first pattern that matches, and a later member of the same name would replace ours.
    const fresh = Object.entries(added).filter(([pattern]) => !entries.some((entry) => entry.pattern === pattern));
    if (!fresh.some(([, tool]) => [tool].flat()[0] === JEST)) throw new NotWired("it compiles with another tool");
    return [...replaced, prepending(transform, jsonText(Object.fromEntries(fresh)).slice(2, -2))];
  };
  if (forTypeScript && !forTypeScript.isSpread) {
    const isPlainBabel =
      first === "babel-jest" && !descendants(forTypeScript.value.node).some(({ type }) => type === "ObjectExpression");
    if (!first) throw new CannotEdit("its transformer for TypeScript is computed");
    if (!surroundings.runsTypeScript()) return [];
    // A file of the project may well wrap typewire/jest.
    if (!isPlainBabel) throw new (/^[.<]/.test(first) ? CannotEdit : NotWired)("it compiles with another tool");
    surroundings.requireTsJest();
    return add(AFTER_BABEL);
  }
  const spreads = entries.flatMap(({ value, isSpread }) => (isSpread ? value : []));
  if (spreads.some((spread) => mentions(spread, isOurs))) return [];
  if (spreads.some((spread) => !presetCall(spread))) throw new CannotEdit("`transform` may come from a spread");
  const preset = presetOf(config, [...made, ...spreads]);
  if (preset) return add(entryFor(preset));
  if (!surroundings.runsTypeScript()) return [];
  surroundings.requireTsJest();
  // With no `transform` at all, Jest gives every script to babel-jest.
  const rest = transform ? {} : { "\\.[jt]sx?$": "babel-jest" };
  return add({ ...(surroundings.hasBabel && !transform ? AFTER_BABEL : entryFor("")), ...rest });
}
