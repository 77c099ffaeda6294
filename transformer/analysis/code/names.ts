// The names that a file imports and exports, and what a declaration says of the value that it names.
import type ts from "typescript";
import type { Syntax } from "../../compiler/syntax";
import type { FileCode, Imported, NamePath } from "../../model/code";
import type { FileContext } from "../context";
import { requiredFile, specifierOf } from "../modules/imports";

export function emptyRecord<T>(): Record<string, T> {
  return Object.create(null) as Record<string, T>;
}

/** The `"./x"` of `require("./x")`. */
export function requiredBy(syntax: Syntax, node: ts.Node): string | undefined {
  if (!syntax.is(node, "CallExpression")) return undefined;
  const { expression } = node;
  if (!syntax.is(expression, "Identifier") || expression.text !== "require") return undefined;
  return syntax.isString(node.arguments[0]) ? node.arguments[0].text : undefined;
}

/** A required module has a name in its file, as an imported one has. No identifier can be the same. */
export function requiredName(specifier: string): string {
  return `require ${specifier}`;
}

/** The names in `a.b.c`, if an expression is of that form. */
export function pathOf(syntax: Syntax, expression: ts.Expression): NamePath | undefined {
  const path: string[] = [];
  let node = syntax.unwrap(expression);
  for (; syntax.is(node, "PropertyAccessExpression"); node = syntax.unwrap(node.expression)) path.push(node.name.text);
  if (syntax.is(node, "Identifier")) return [node.text, ...path.reverse()];
  const required = requiredBy(syntax, node);
  return required === undefined ? undefined : [requiredName(required), ...path.reverse()];
}

/** Types that stand for their first argument. */
const TRANSPARENT = new Set(["Autowired", "Named", "Lazy", "Qualified", "Readonly", "Given"]);

export function typeNameOf(syntax: Syntax, type: ts.TypeNode | undefined): string | undefined {
  if (!syntax.is(type, "TypeReference")) return undefined;
  const { text } = syntax.is(type.typeName, "QualifiedName") ? type.typeName.right : type.typeName;
  return TRANSPARENT.has(text) ? typeNameOf(syntax, type.typeArguments?.[0]) : text;
}

export function awaited(syntax: Syntax, expression: ts.Expression): ts.Expression {
  const node: ts.Node = syntax.unwrap(expression);
  return syntax.is(node, "AwaitExpression")
    ? syntax.unwrap((node as ts.AwaitExpression).expression)
    : (node as ts.Expression);
}

/** The name of the type of `new C()`, `inject<C>()`, `inject(C)` or `construct(C)`. */
export function madeType(syntax: Syntax, expression: ts.Expression | undefined): string | undefined {
  const node = expression && awaited(syntax, expression);
  if (syntax.is(node, "NewExpression")) return pathOf(syntax, node.expression)?.at(-1);
  if (!syntax.is(node, "CallExpression")) return undefined;
  if (!/^(inject(Async)?|construct)$/.test(pathOf(syntax, node.expression)?.at(-1) ?? "")) return undefined;
  const [first] = node.arguments;
  return node.typeArguments ? typeNameOf(syntax, node.typeArguments[0]) : first && pathOf(syntax, first)?.at(-1);
}

/** The names that a declaration binds, those of a pattern included. */
export function boundNames(syntax: Syntax, name: ts.Node | undefined): string[] {
  if (!name) return [];
  if (syntax.is(name, "Identifier")) return [name.text];
  return ((name as ts.BindingPattern).elements ?? []).flatMap((item: ts.Node) =>
    boundNames(syntax, (item as ts.BindingElement).name),
  );
}

export interface Boundary extends Pick<FileCode, "exports" | "stars" | "assigns"> {
  readonly imported: ReadonlyMap<string, Imported & { readonly specifier: string }>;
}

function importedBy(syntax: Syntax, statement: ts.Statement): [local: string, name: string][] {
  if (syntax.is(statement, "ImportEqualsDeclaration")) return [[statement.name.text, "*"]];
  const { name, namedBindings } = (statement as ts.ImportDeclaration).importClause ?? {};
  const names: [string, string][] = name ? [[name.text, "default"]] : [];
  if (syntax.is(namedBindings, "NamespaceImport")) names.push([namedBindings.name.text, "*"]);
  else
    for (const item of namedBindings?.elements ?? [])
      names.push([item.name.text, (item.propertyName ?? item.name).text]);
  return names;
}

/** `required` are the specifiers that the file passes to `require`. */
export function boundaryOf(context: FileContext, required: Iterable<string>): Boundary {
  const { syntax, compiler, file } = context;
  const imported = new Map<string, Imported & { specifier: string }>();
  for (const specifier of required)
    imported.set(requiredName(specifier), { from: requiredFile(context, specifier), name: "*", specifier });
  let assigns: true | undefined;
  const exports = emptyRecord<Imported | string>();
  const stars: string[] = [];
  for (const statement of file.statements) {
    const specifier = specifierOf(syntax, statement);
    if (syntax.is(statement, "ExportDeclaration")) {
      if (statement.isTypeOnly) continue;
      const from = specifier && compiler.importedFile(specifier);
      const clause = statement.exportClause;
      if (!clause) stars.push(...(from ? [from] : []));
      else if (!syntax.is(clause, "NamedExports")) exports[clause.name.text] = { from, name: "*" };
      else {
        for (const { name, propertyName = name } of clause.elements)
          exports[name.text] = specifier ? { from, name: propertyName.text } : propertyName.text;
      }
    } else if (specifier) {
      const from = compiler.importedFile(specifier);
      for (const [local, name] of importedBy(syntax, statement))
        imported.set(local, { from, name, specifier: specifier.text });
    } else if (syntax.is(statement, "ExportAssignment")) {
      exports.default = "default";
      if (statement.isExportEquals) assigns = true;
    } else if (syntax.hasModifier(statement, "DefaultKeyword")) {
      exports.default = syntax.nameOf(statement) ?? "default";
    } else if (syntax.hasModifier(statement, "ExportKeyword")) {
      if (syntax.is(statement, "InterfaceDeclaration", "TypeAliasDeclaration")) continue;
      const declarations = syntax.is(statement, "VariableStatement")
        ? statement.declarationList.declarations
        : [statement as ts.ClassDeclaration];
      for (const item of declarations) for (const name of boundNames(syntax, item.name)) exports[name] = name;
    }
  }
  return { imported, exports, stars, assigns };
}
