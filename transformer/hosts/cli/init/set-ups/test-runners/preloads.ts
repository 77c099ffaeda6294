// The modules that a tool is told to preload, in its arguments or in a file of settings, and edits to them.
import path from "node:path";
import type { Node as YamlNode, YAMLMap, YAMLSeq, Scalar } from "yaml";
import { replacing, replacingString } from "../../editing/modules";
import type { Value } from "../../editing/modules";
import { parseYaml } from "../../editing/parsers";
import { descendants, keyOf, stringIn } from "../../editing/syntax";
import { CannotEdit, NotWired, splice } from "../../editing/text";
import { defaultExport, itemsOf, settingOf } from "../../editing/values";
import { inFile } from "../../plan";
import type { Context } from "../../scripts/command";
import type { Option } from "../../scripts/options";
import type { Need, Survey } from "../../survey";
import { requireEntry } from "../compilers/tsc";
import { requireListed } from "../runners/listed";
import {
  carrySettings,
  isPatchedTsNode,
  loaderIn,
  loaderTsconfig,
  preloadKind,
  REGISTER,
  rewriteOption,
} from "../runners/loaders";

/** One value of a setting. */
export interface Setting {
  readonly key: string;
  /** There is none if it is computed. */
  readonly value: string | undefined;
  /** Gives it another key and value. */
  change(key: string, value: string): void;
}

const SUMMARY = `loads ${REGISTER}`;

export function settingsInOptions(options: readonly Option[]): Setting[] {
  return options.map((option) => ({
    key: option.name.replace(/^--?/, ""),
    value: option.value?.literal ? option.value.value : undefined,
    change(key, value) {
      // mocha takes the word after one of Node's flags for a test file.
      if (key === "import")
        return rewriteOption(
          { ...option, words: [{ ...option.words[0], end: option.words.at(-1)!.end }] },
          "--import",
          value,
        );
      rewriteOption(option, option.name, value);
    },
  }));
}

function settingsInYaml({ plan }: Survey, file: string, keys: readonly string[]): Setting[] {
  const read = (key: string): { name?: Scalar; items: Scalar[] } => {
    const document = parseYaml(plan.read(file) ?? "");
    if (document.errors.length) throw new CannotEdit("it is not valid YAML");
    const pairs = (document.contents as YAMLMap<Scalar, YamlNode> | null)?.items ?? [];
    const pair = pairs.find((item) => item.key?.value === key);
    return { name: pair?.key, items: pair?.value ? ((pair.value as YAMLSeq<Scalar>).items ?? [pair.value]) : [] };
  };
  const withText = (text: string, { range }: Scalar, value: string): string => {
    const quote = /["']/.exec(text[range![0]])?.[0] ?? "";
    return splice(text, { start: range![0], end: range![1] }, quote + value + quote);
  };
  return keys.flatMap((key) =>
    read(key).items.map((item, at) => ({
      key,
      value: typeof item.value === "string" ? item.value : undefined,
      change(newKey, value) {
        const { name, items } = read(key);
        if (newKey !== key && (items.length > 1 || read(newKey).name))
          throw new NotWired(`it has more than one "${key}"`);
        plan.set(file, SUMMARY, withText(withText(plan.read(file)!, items[at], value), name!, newKey));
      },
    })),
  );
}

/** The settings that a JSON file or a module exports, or that it has under `at`. */
function settingsInCode({ modules }: Survey, file: string, at: readonly string[], keys: readonly string[]): Setting[] {
  const members = (key: string): Value[] => settingOf(defaultExport(modules.open(file)), ...at, key);
  const items = (key: string): Value[] =>
    members(key)
      .flatMap((member) => itemsOf(member))
      .map((item) =>
        item.node.type === "CallExpression" && item.node.arguments.length === 1
          ? { ...item, node: item.node.arguments[0] }
          : item,
      );
  return keys.flatMap((key) =>
    items(key).map((item, place) => ({
      key,
      value: stringIn(item.node),
      change(newKey, value) {
        const changes = [replacingString(items(key)[place], value)];
        if (newKey !== key) {
          if (items(key).length > 1 || members(newKey).length) throw new NotWired(`it has more than one "${key}"`);
          const [{ node, module }] = members(key);
          const property = descendants(module.root).find(
            (found) => found.type === "ObjectProperty" && found.value === node && keyOf(found) === key,
          );
          if (property?.type !== "ObjectProperty" || property.shorthand) throw new NotWired(`its "${key}" is computed`);
          const name = { node: property.key, module };
          changes.push(property.key.type === "Identifier" ? replacing(name, newKey) : replacingString(name, newKey));
        }
        modules.apply(changes, SUMMARY);
      },
    })),
  );
}

/** The values of some keys in a file of settings. `at` leads to them in package.json. */
export function settingsInFile(
  survey: Survey,
  file: string,
  keys: readonly string[],
  at: readonly string[] = [],
): Setting[] {
  const lines = [`"require": ["${REGISTER}"] // in place of the loader that it names`];
  const found = inFile(file, lines, () =>
    /\.ya?ml$/.test(path.basename(file)) ? settingsInYaml(survey, file, keys) : settingsInCode(survey, file, at, keys),
  );
  return found.map((setting) => ({
    ...setting,
    change: (key, value) => inFile(file, lines, () => setting.change(key, value)),
  }));
}

export const PRELOAD_KEYS = ["require", "r", "import", "loader", "experimental-loader", "node-option", "n"];

/** The module that a setting preloads, if it is one that does. */
export function preloadedBy({ key, value }: Setting): string | undefined {
  if (!PRELOAD_KEYS.includes(key)) return undefined;
  return key === "node-option" || key === "n"
    ? /^(?:import|require|(?:experimental-)?loader)[= ](.*)/.exec(value ?? "")?.[1]
    : value;
}

/**
 * Puts typewire/register in the place of each loader among a tool's settings, so that all else keeps its order. It gives
 * false if they name no loader, typewire's or another.
 */
export function replacePreloads(survey: Survey, context: Context, settings: readonly Setting[], need: Need): boolean {
  const ofKind = (kind: string): Setting[] =>
    settings.filter((setting) => preloadKind(survey, preloadedBy(setting) ?? "", context.cwd) === kind);
  const loaders = ofKind("loader");
  const [opaque] = [...ofKind("hidden"), ...(need.sources().length ? ofKind("babel") : [])];
  if (ofKind("typewire").length) return Boolean(survey.tools.add(need.tool!));
  if (opaque) {
    const advice = [`Have it load ${REGISTER} instead.`];
    const problem = `loads TypeScript through ${preloadedBy(opaque)}, which does not run typewire`;
    survey.refuse({ ...need, problem, advice, doubtful: survey.project.uses("ts-patch") });
    return true;
  }
  if (!loaders.length) return false;
  const loader = loaderIn(preloadedBy(loaders[0])!)!;
  const config = loaderTsconfig(survey, context);
  if (loader === "ts-node" && isPatchedTsNode(survey, context, config)) {
    requireEntry(survey, { ...context, name: loader }, "ts-patch", [config]);
    return true;
  }
  survey.lacks(context, { ...need, problem: `loads TypeScript through ${loader}, which does not run typewire` }, () => {
    carrySettings(survey, context, loader, config);
    for (const { key, change } of loaders) {
      if (key === "node-option" || key === "n") change(key, `import=${REGISTER}`);
      else change(key.endsWith("loader") ? "import" : key, REGISTER);
    }
    requireListed(survey, need.sources(), [config]);
  });
  return true;
}
