// Puts typewire's plugin first in the configurations of a bundler, once in each, wherever their lists are written.
import type { Node, ObjectExpression } from "@babel/types";
import { hasImport, withImport } from "./imports";
import type { Import } from "./imports";
import { addingMember, prepending, replacing, sourceOf, stringsUnder } from "./modules";
import type { Change, Module, Value } from "./modules";
import { bindingOf, descendants, keyOf, referencesIn, requiredBy } from "./syntax";
import { CannotEdit } from "./text";
import { alternativesOf, boundValue, isObject, memberOf, mergedBy, methodCalled, partsOf } from "./values";

export interface Plugin {
  /** The entry point of typewire that has it, such as `vite`. */
  readonly entry: string;
  /** The member of a configuration that lists plugins. */
  readonly list: string;
  /** The bundler calls a configuration with the options of its command line, which have no plugins. */
  readonly passesOptions?: boolean;
}

/** Whether an expression uses a module for which `wanted` holds, itself or through what it refers to. */
export function mentions(value: Value, wanted: (specifier: string) => boolean, seen = new Set<Node>()): boolean {
  const { node, module } = value;
  if (seen.has(node)) return false;
  seen.add(node);
  if (stringsUnder(node).some(wanted)) return true;
  const required = descendants(node).flatMap((item) => requiredBy(item) ?? []);
  const bindings = referencesIn(node).flatMap((item) => bindingOf(item, module.root) ?? []);
  return [...bindings, ...required.map((from) => ({ from, name: "*" }))].some((binding) => {
    if ("from" in binding && wanted(binding.from)) return true;
    const other = "from" in binding ? module.modules.imported(binding.from, module) : undefined;
    const next = boundValue(binding, module) ?? (other && { node: other.root, module: other });
    return next !== undefined && mentions(next, wanted, seen);
  });
}

/** The statements of a module that change a list or an object after it is made. */
function mutationsIn(module: Module): Value[] {
  return descendants(module.root).flatMap((node) => {
    const call = methodCalled({ node, module });
    if (call) return /^(push|unshift|splice)$/.test(call.name ?? "") ? call.args : [];
    const sets = node.type === "AssignmentExpression" && !/^(module\.)?exports\b/.test(sourceOf({ node, module }));
    return sets ? { node, module } : [];
  });
}

function areEditable(configs: readonly Value[]): boolean {
  const isEditable = (config: Value): boolean =>
    partsOf(config).some(isObject) && !config.module.modules.plan.refusal(config.module.file);
  return configs.length > 0 && configs.every(isEditable);
}

class PluginEditor {
  readonly changes: Change[] = [];
  readonly #seen = new Set<Node>();

  constructor(private readonly plugin: Plugin) {}

  #mentions(value: Value): boolean {
    const { project } = value.module.modules.plan;
    return mentions(value, (specifier) => project.namesEntry(specifier, this.plugin.entry));
  }

  #listOf(config: Value<ObjectExpression>): Value | undefined {
    const { list, passesOptions } = this.plugin;
    // A function that is called in the module may be given a list, which the module would then name.
    const isOptions = ({ node, module }: Value): boolean =>
      node.type === "Identifier" &&
      !bindingOf(node, module.root) &&
      !descendants(module.root).some((item) => keyOf(item) === list);
    return memberOf(config, list, passesOptions ? isOptions : undefined);
  }

  #isAddedLater(module: Module): boolean {
    return mutationsIn(module).some((value) => this.#mentions(value));
  }

  /** Whether a configuration has the plugin. Where its list cannot be told, any use of the plugin counts. */
  #has(config: Value): boolean {
    if (this.#isAddedLater(config.module)) return true;
    if (!isObject(config)) return this.#mentions(config);
    try {
      const list = this.#listOf(config);
      return list !== undefined && (this.#mentions(list) || this.#isAddedLater(list.module));
    } catch (error) {
      if (!(error instanceof CannotEdit)) throw error;
      return this.#mentions(config);
    }
  }

  /** A later assignment would drop the plugin, unless it builds on the list. */
  #refuseOverwritten(module: Module): void {
    const { list } = this.plugin;
    const isList = (node: Node): boolean => node.type.endsWith("MemberExpression") && keyOf(node) === list;
    for (const { node } of mutationsIn(module)) {
      if (node.type !== "AssignmentExpression" || node.operator !== "=" || !isList(node.left)) continue;
      if (!descendants(node.right).some(isList)) throw new CannotEdit(`it assigns \`${list}\` later`);
    }
  }

  add(config: Value): void {
    if (this.#seen.has(config.node)) return;
    this.#seen.add(config.node);
    if (this.#isAddedLater(config.module) || partsOf(config).some((part) => this.#has(part))) return;
    if (isObject(config)) {
      this.#refuseOverwritten(config.module);
      const list = this.#listOf(config);
      if (list) this.#addToList(list);
      else this.changes.push(addingMember(config, this.plugin.list, "[typewire()]"));
      return;
    }
    // Merged lists are joined, so the first part that is always there gets it, in each of its forms.
    const forms = (mergedBy(config) ?? [])
      .filter(({ node }) => node.type !== "LogicalExpression")
      .map(alternativesOf)
      .find(areEditable);
    if (!forms) throw new CannotEdit("its configuration is computed");
    for (const form of forms) this.add(form);
  }

  #addToList(written: Value): void {
    const { list: key } = this.plugin;
    // A list that builds on another configuration's gets the plugin from there, or it would have it twice.
    const [base] = descendants(written.node)
      .flatMap((node) => ("object" in node && keyOf(node) === key ? node.object : []))
      .map((node) => alternativesOf({ node, module: written.module }))
      .filter(areEditable);
    if (base) return base.forEach((config) => this.add(config));

    const computed = new CannotEdit(`\`${key}\` is computed`);
    const lists = /Function/.test(written.node.type) ? [] : alternativesOf(written).map(withoutSteps);
    if (!lists.length || !lists.every((list) => list.node.type === "ArrayExpression" || isMapped(list))) throw computed;
    const isOwn = (list: Value): boolean =>
      list.node.type === "ArrayExpression" && list.module === written.module && !isSpread(list);
    if (lists.every(isOwn)) return void this.changes.push(...lists.map((list) => prepending(list, "typewire()")));
    const isShorthand = descendants(written.module.root).some(
      (node) => node.type === "ObjectProperty" && node.shorthand && node.value === written.node,
    );
    this.changes.push(replacing(written, `${isShorthand ? `${key}: ` : ""}[typewire(), ...${sourceOf(written)}]`));
  }
}

/** A list without the calls after it that keep its first item first, as `.filter(Boolean)` does. */
function withoutSteps(list: Value, depth = 0): Value {
  const call = methodCalled(list);
  const keeps =
    call &&
    (/^(concat|flat)$/.test(call.name ?? "") ||
      (call.name === "filter" && call.args.map(sourceOf).join() === "Boolean"));
  const [inner, ...others] = keeps && depth < 9 ? alternativesOf(call.object) : [];
  return inner && !others.length ? withoutSteps(inner, depth + 1) : list;
}

/** Whether a call makes a list from another, whose items need not be plugins. */
const isMapped = (list: Value): boolean => /^(map|flatMap|filter)$/.test(methodCalled(list)?.name ?? "");

/** Whether other lists may be made from this one, which would then get the plugin twice. */
function isSpread({ node: list, module }: Value): boolean {
  return descendants(module.root).some((node) => {
    const declared = node.type === "ExportNamedDeclaration" ? node.declaration : undefined;
    if (declared?.type === "VariableDeclaration") return declared.declarations.some(({ init }) => init === list);
    if (node.type !== "SpreadElement") return false;
    return alternativesOf({ node: node.argument, module }).some((value) => value.node === list);
  });
}

/** Applies changes that use an import, and adds that import to each module that lacks it. */
export function applyWithImport(changes: readonly Change[], summary: string, added: Import): void {
  const lacking = changes.filter(({ module }) => !hasImport(module, added)).map(({ module }) => module.file);
  changes[0]?.module.modules.apply(changes, summary, (text, file) =>
    lacking.includes(file) ? withImport(text, file, added) : text,
  );
}

/** The lines that a user adds by hand. */
export function pluginLines({ entry, list }: Plugin): string[] {
  return [`import typewire from "typewire/${entry}";`, `${list}: [typewire()] // ahead of the other plugins`];
}

/** Gives the plugin to each configuration that lacks it. It throws `CannotEdit` if it cannot do so for all. */
export function addPlugin(configs: readonly Value[], plugin: Plugin): void {
  const editor = new PluginEditor(plugin);
  for (const config of configs) editor.add(config);
  const from = `typewire/${plugin.entry}`;
  applyWithImport(editor.changes, `has the plugin of ${from}`, { name: "typewire", from });
}
