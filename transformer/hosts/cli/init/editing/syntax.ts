// Questions about one module's syntax tree: what it exports, and what a name in it stands for.
import type { Expression, Identifier, Node, Program } from "@babel/types";
import type { Span } from "../../../../model/changes/rewrites";

export const spanOf = (node: Node): Span => ({ start: node.start!, end: node.end! });

export function childrenOf(node: Node): Node[] {
  return Object.entries(node).flatMap(([key, value]) =>
    key.endsWith("Comments") ? [] : [value].flat().filter((child) => typeof child?.type === "string"),
  );
}

export const isFunction = (node: Node): boolean => /^(Arrow)?Function(Expression|Declaration)$|Method$/.test(node.type);

/** A node and all below it. Those in functions of their own count only if `deep`. */
export function descendants(root: Node, deep = true): Node[] {
  const nodes = [root];
  for (const node of nodes) {
    if (deep || node === root || !isFunction(node)) for (const child of childrenOf(node)) nodes.push(child);
  }
  return nodes;
}

/** The text of a string that has no substitutions. */
export function stringIn(node: Node | null | undefined): string | undefined {
  if (node?.type === "TemplateLiteral" && !node.expressions.length) return node.quasis[0].value.cooked;
  return node?.type === "StringLiteral" ? node.value : undefined;
}

/** The name of a property, or of the member that an expression reads. */
export function keyOf(node: Node): string | undefined {
  const key = "key" in node ? node.key : "property" in node ? node.property : undefined;
  return key?.type === "Identifier" && !("computed" in node && node.computed) ? key.name : stringIn(key);
}

/** The identifiers below a node that stand for variables, as opposed to the names of members. */
export function referencesIn(root: Node): Identifier[] {
  const nodes = descendants(root);
  const keys = new Set<unknown>(
    nodes.map((node) => "computed" in node && !node.computed && ("key" in node ? node.key : node.property)),
  );
  return nodes.filter((node): node is Identifier => node.type === "Identifier" && !keys.has(node));
}

const isNamed = (node: Node, name: string): boolean => node.type === "Identifier" && node.name === name;

/** The specifier of a call of `require`. */
export function requiredBy(node: Node | null | undefined): string | undefined {
  return node?.type === "CallExpression" && isNamed(node.callee, "require") ? stringIn(node.arguments[0]) : undefined;
}

/** The specifiers of all that a module imports or requires. */
export function specifiersIn(root: Node): string[] {
  return descendants(root).flatMap((node) => {
    if (node.type === "CallExpression" && node.callee.type === "Import") return stringIn(node.arguments[0]) ?? [];
    if (node.type === "TSExternalModuleReference") return node.expression.value;
    if ("importKind" in node && node.importKind === "type") return [];
    return requiredBy(node) ?? ("source" in node ? stringIn(node.source) : undefined) ?? [];
  });
}

/** What a name stands for: a value in the module, or an export of another. `*` is the whole of that module. */
export type Binding = { readonly node: Node } | { readonly from: string; readonly name: string };

/** What a statement binds a name to. It gives `null` if it declares the name with no value that can be told. */
function bindingIn(statement: Node, name: string): Binding | null | undefined {
  switch (statement.type) {
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return statement.declaration ? bindingIn(statement.declaration, name) : undefined;
    case "FunctionDeclaration":
      return statement.id?.name === name ? { node: statement } : undefined;
    case "TSImportEqualsDeclaration": {
      const { id, moduleReference: module } = statement;
      if (id.name !== name) return undefined;
      return module.type === "TSExternalModuleReference" ? { from: module.expression.value, name: "*" } : null;
    }
    case "ImportDeclaration": {
      const found = statement.specifiers.find(({ local }) => local.name === name);
      const from = statement.source.value;
      if (found?.type === "ImportSpecifier")
        return { from, name: stringIn(found.imported) ?? (found.imported as Identifier).name };
      return found && { from, name: found.type === "ImportDefaultSpecifier" ? "default" : "*" };
    }
    case "VariableDeclaration": {
      const found = statement.declarations.find(({ id }) => referencesIn(id).some((item) => item.name === name));
      if (!found) return undefined;
      if (found.id.type === "Identifier") return found.init ? { node: found.init } : null;
      const from = requiredBy(found.init);
      const properties = found.id.type === "ObjectPattern" ? found.id.properties : [];
      const property = properties.find((item) => item.type === "ObjectProperty" && isNamed(item.value, name));
      const key = property && keyOf(property);
      return from && key ? { from, name: key } : null;
    }
    default:
      return undefined;
  }
}

const assigned = new WeakMap<Node, ReadonlySet<string>>();

/** The names that a scope assigns to. Each use of a name asks, so the answer is kept. */
function assignedIn(scope: Node): ReadonlySet<string> {
  if (!assigned.has(scope)) {
    const names = descendants(scope).flatMap((node) =>
      node.type === "AssignmentExpression" && node.left.type === "Identifier" ? node.left.name : [],
    );
    assigned.set(scope, new Set(names));
  }
  return assigned.get(scope)!;
}

/** What an identifier stands for. There is nothing for a parameter, a global, or a variable that is assigned again. */
export function bindingOf(use: Identifier, root: Node): Binding | undefined {
  const scopes = [root];
  for (const scope of scopes) {
    const inner = childrenOf(scope).find(({ start, end }) => start! <= use.start! && use.end! <= end!);
    if (inner) scopes.push(inner);
  }
  for (const scope of scopes.reverse()) {
    const parameters = isFunction(scope) && "params" in scope ? (scope.params as Node[]) : [];
    if (parameters.flatMap(referencesIn).some(({ name }) => name === use.name)) return undefined;
    const statements = scope.type === "Program" || scope.type === "BlockStatement" ? scope.body : [];
    const binding = statements.map((statement) => bindingIn(statement, use.name)).find((item) => item !== undefined);
    if (binding === undefined) continue;
    return binding && !assignedIn(scope).has(use.name) ? binding : undefined;
  }
  return undefined;
}

function isModuleExports(node: Node): boolean {
  return node.type === "MemberExpression" && isNamed(node.object, "module") && keyOf(node) === "exports";
}

/** What a module exports under a name. In CommonJS and JSON, the default is the whole value. */
export function exportOf(root: Program | Expression, name: string): Binding | undefined {
  if (root.type !== "Program") return name === "default" ? { node: root } : undefined;
  // Where `module.exports` is set twice, the last one stands.
  for (const statement of root.body.toReversed()) {
    if (name === "default" && statement.type === "ExportDefaultDeclaration") return { node: statement.declaration };
    if (name === "default" && statement.type === "TSExportAssignment") return { node: statement.expression };
    if (statement.type === "ExportNamedDeclaration") {
      const declared = bindingIn(statement, name);
      const listed = statement.specifiers.find(({ exported }) => isNamed(exported, name));
      if (declared) return declared;
      if (listed?.type === "ExportSpecifier")
        return statement.source ? { from: statement.source.value, name: listed.local.name } : { node: listed.local };
    }
    const set = statement.type === "ExpressionStatement" ? statement.expression : undefined;
    if (set?.type !== "AssignmentExpression" || set.left.type !== "MemberExpression") continue;
    const onExports = isNamed(set.left.object, "exports") || isModuleExports(set.left.object);
    if (onExports ? keyOf(set.left) === name : name === "default" && isModuleExports(set.left))
      return { node: set.right };
  }
  return undefined;
}
