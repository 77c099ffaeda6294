// What an expression of a configuration may be, through variables, imports, functions, branches and spreads.
import type { Node, ObjectExpression } from "@babel/types";
import type { Module, Value } from "./modules";
import { bindingOf, descendants, exportOf, isFunction, keyOf, requiredBy, stringIn } from "./syntax";
import type { Binding } from "./syntax";
import { CannotEdit } from "./text";

/** Stands for `undefined`, `false` and the like, which tools pass over. */
const NOTHING: Node = { type: "NullLiteral" };

const isNothing = ({ node }: Value): boolean =>
  node.type === "NullLiteral" ||
  (node.type === "BooleanLiteral" && !node.value) ||
  (node.type === "Identifier" && node.name === "undefined");

/** The export of a package or a module that an expression names, as `esbuild.build` does. */
export function importOf({ node, module }: Value, depth = 0): { from: string; name: string } | undefined {
  const from = requiredBy(node);
  if (from) return { from, name: "*" };
  if (node.type === "MemberExpression") {
    const [object, name] = [importOf({ node: node.object, module }, depth + 1), keyOf(node)];
    return object && name && /^(\*|default)$/.test(object.name) ? { from: object.from, name } : undefined;
  }
  const binding = node.type === "Identifier" && depth < 9 ? bindingOf(node, module.root) : undefined;
  return binding && ("node" in binding ? importOf({ node: binding.node, module }, depth + 1) : binding);
}

/** The expression that a binding leads to, in this module or another of the project. */
export function boundValue(binding: Binding | undefined, module: Module, depth = 0): Value | undefined {
  if (!binding || depth > 9) return undefined;
  if ("node" in binding) return { node: binding.node, module };
  const other = module.modules.imported(binding.from, module);
  if (!other) return undefined;
  const name = binding.name === "*" ? "default" : binding.name;
  const exported = exportOf(other.root, name);
  if (exported || name === "default") return boundValue(exported, other, depth + 1);
  // CommonJS exports the members of one object.
  const whole = boundValue(exportOf(other.root, "default"), other, depth + 1);
  const property =
    whole?.node.type === "ObjectExpression" && whole.node.properties.find((item) => keyOf(item) === name);
  return property && property.type === "ObjectProperty" ? { node: property.value, module: whole.module } : undefined;
}

export function defaultExport(module: Module): Value {
  const value = boundValue(exportOf(module.root, "default"), module);
  if (!value) throw new CannotEdit("it has no default export");
  return value;
}

/** Whether a call gives its argument back, as `defineConfig` does. */
function isIdentity(callee: Value): boolean {
  const { node } = callee;
  if (node.type === "MemberExpression" && node.object.type === "Identifier")
    if (["Object.freeze", "Promise.resolve"].includes(`${node.object.name}.${keyOf(node)}`)) return true;
  const name = importOf(callee)?.name ?? (node.type === "Identifier" ? node.name : "");
  return /^define\w*(Config|Project|Workspace)$/.test(name);
}

function resolve(value: Value, trail: readonly Node[]): Value[] {
  const { node, module } = value;
  if (trail.includes(node) || trail.length > 40) return [value];
  const follow = (next: Value | undefined): Value[] => (next ? resolve(next, [...trail, node]) : [value]);
  const inner = (next: Node | null | undefined): Value[] => follow({ node: next ?? NOTHING, module });
  if (isFunction(node) && "params" in node && "body" in node) {
    if (node.body.type !== "BlockStatement") return inner(node.body);
    return descendants(node, false).flatMap((item) => (item.type === "ReturnStatement" ? inner(item.argument) : []));
  }
  switch (node.type) {
    case "ParenthesizedExpression":
    case "TSAsExpression":
    case "TSSatisfiesExpression":
    case "TSTypeAssertion":
    case "TSNonNullExpression":
      return inner(node.expression);
    case "AwaitExpression":
      return inner(node.argument);
    case "ConditionalExpression":
      return [...inner(node.consequent), ...inner(node.alternate)];
    case "LogicalExpression":
      return [...inner(node.operator === "&&" ? NOTHING : node.left), ...inner(node.right)];
    case "Identifier":
      return follow(boundValue(bindingOf(node, module.root), module));
    case "MemberExpression": {
      const imported = boundValue(importOf(value), module);
      if (imported) return follow(imported);
      const [object, ...others] = inner(node.object);
      if (!keyOf(node) || others.length || object?.node.type !== "ObjectExpression") return [value];
      const member = object.node.properties.findLast(
        (item) => item.type === "SpreadElement" || keyOf(item) === keyOf(node),
      );
      return member?.type === "ObjectProperty" ? follow({ node: member.value, module: object.module }) : [value];
    }
    case "CallExpression": {
      if (requiredBy(node)) return follow(boundValue(importOf(value), module));
      const callee = { node: node.callee, module };
      const binding = node.callee.type === "Identifier" ? bindingOf(node.callee, module.root) : importOf(callee);
      const target = boundValue(binding, module);
      // A function of the project stands for what it returns.
      if (target && (!importOf(target) || boundValue(importOf(target), target.module))) return follow(target);
      return isIdentity(callee) ? inner(node.arguments[0]) : [value];
    }
    default:
      return [value];
  }
}

/** All that an expression may be. What cannot be followed is given as it is, and a function stands for its results. */
export const alternativesOf = (value: Value): Value[] => resolve(value, []).filter((item) => !isNothing(item));

/** The object and the name of a call of a method. */
export function methodCalled({ node, module }: Value): { object: Value; name?: string; args: Value[] } | undefined {
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return undefined;
  const args = node.arguments.map((argument) => ({ node: argument, module }));
  return { object: { node: node.callee.object, module }, name: keyOf(node.callee), args };
}

/** The items of a list, at any depth. A value that is no list is its own one item. */
export function itemsOf(list: Value, depth = 0): Value[] {
  if (depth > 9) return [list];
  return alternativesOf(list).flatMap((value) => {
    const { node, module } = value;
    const call = methodCalled(value);
    const within = (items: readonly Value[]): Value[] => items.flatMap((item) => itemsOf(item, depth + 1));
    if (node.type === "SpreadElement") return within([{ node: node.argument, module }]);
    if (node.type === "ArrayExpression")
      return within(node.elements.flatMap((item) => (item ? { node: item, module } : [])));
    if (call?.name === "map" || call?.name === "flatMap") return within(call.args.slice(0, 1));
    if (call?.name === "filter" || call?.name === "flat") return within([call.object]);
    return call?.name === "concat" ? within([call.object, ...call.args]) : [value];
  });
}

export const isObject = (value: Value): value is Value<ObjectExpression> => value.node.type === "ObjectExpression";

/**
 * The value of a member, which may come from a spread. It throws `CannotEdit` if that cannot be told. A spread for which
 * `passes` holds is taken to lack the member.
 */
export function memberOf(
  { node, module }: Value<ObjectExpression>,
  key: string,
  passes: (spread: Value) => boolean = () => false,
  depth = 0,
): Value | undefined {
  for (const property of node.properties.toReversed()) {
    if (property.type !== "SpreadElement") {
      if (keyOf(property) !== key) continue;
      if (property.type !== "ObjectProperty") throw new CannotEdit(`\`${key}\` is a function`);
      return { node: property.value, module };
    }
    const spread = resolve({ node: property.argument, module }, []).filter((item) => !passes(item));
    const unclear = new CannotEdit(`\`${key}\` may come from a spread`);
    const found = spread.map((item) => {
      if (isNothing(item)) return undefined;
      if (!isObject(item) || depth > 9) throw unclear;
      return memberOf(item, key, passes, depth + 1);
    });
    if (found.length === 1 && found[0]) return found[0];
    if (found.some(Boolean)) throw unclear;
  }
  return undefined;
}

const MERGERS = ["webpack-merge", "vite", "vitest/config", "@rsbuild/core"];

/** The configurations that a call merges into one, joining their lists, if it is such a call. */
export function mergedBy({ node, module }: Value): Value[] | undefined {
  if (node.type !== "CallExpression") return undefined;
  const callee = importOf({ node: node.callee, module });
  if (!callee || !MERGERS.includes(callee.from) || !/^(merge|merge\w*Config|default|\*)$/.test(callee.name))
    return undefined;
  const parts = node.arguments.flatMap((item): (Node | null)[] =>
    item.type === "ArrayExpression" ? item.elements : [item],
  );
  return parts.flatMap((part) => (part ? { node: part, module } : []));
}

/** All that may be merged into a configuration, at any depth. Any other value is its own one part. */
export function partsOf(config: Value, depth = 0): Value[] {
  const parts = depth < 9 ? mergedBy(config) : undefined;
  return parts?.flatMap((part) => itemsOf(part)).flatMap((part) => partsOf(part, depth + 1)) ?? [config];
}

/** The values that a configuration is seen to give a setting, such as `test.projects`. It never throws. */
export function settingOf(config: Value, ...keys: string[]): Value[] {
  if (!keys.length) return [config];
  const objects = alternativesOf(config)
    .flatMap((value) => partsOf(value))
    .filter(isObject);
  return objects.flatMap((object) => {
    try {
      const member = memberOf(object, keys[0], (spread) => !isObject(spread) && !isNothing(spread));
      return member ? settingOf(member, ...keys.slice(1)) : [];
    } catch (error) {
      if (!(error instanceof CannotEdit)) throw error;
      return [];
    }
  });
}

/** The strings of a setting. There is no list if the setting is absent, and `undefined` stands for what is computed. */
export function stringsOf(config: Value, ...keys: string[]): (string | undefined)[] | undefined {
  const values = settingOf(config, ...keys);
  return values.length ? values.flatMap((value) => itemsOf(value)).map(({ node }) => stringIn(node)) : undefined;
}
