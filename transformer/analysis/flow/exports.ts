// The names that a file imports and exports.
import type ts from "typescript";
import type { Syntax } from "../../compiler/syntax";
import type { FileFlow, ValueRef } from "../../model/flow";
import type { FlowInput } from "./input";
import type { Values } from "./values";

export function readImports({ syntax, file }: FlowInput, values: Values): void {
  for (const statement of file.statements) {
    const specifier = syntax.specifierOf(statement);
    if (!specifier || syntax.is(statement, "ExportDeclaration")) continue;
    const module = values.module(specifier);
    if (syntax.is(statement, "ImportEqualsDeclaration")) values.imported.set(statement.name.text, module);
    const { name, namedBindings } = (statement as ts.ImportDeclaration).importClause ?? {};
    if (name) values.imported.set(name.text, values.member(module, "default"));
    if (syntax.is(namedBindings, "NamespaceImport")) values.imported.set(namedBindings.name.text, module);
    for (const item of syntax.is(namedBindings, "NamedImports") ? namedBindings.elements : [])
      values.imported.set(item.name.text, values.member(module, (item.propertyName ?? item.name).text));
  }
}

/** The names that a declaration binds, those of a pattern included. */
export function boundNames(syntax: Syntax, name: ts.Node | undefined): string[] {
  if (!name) return [];
  if (syntax.is(name, "Identifier")) return [name.text];
  const elements: readonly ts.Node[] = (name as ts.BindingPattern).elements ?? [];
  return elements.flatMap((item) => boundNames(syntax, (item as ts.BindingElement).name));
}

export function exportsOf(input: FlowInput, values: Values): Pick<FileFlow, "exports" | "stars" | "assigned"> {
  const { syntax, file } = input;
  const exports: [string, ValueRef][] = [];
  const stars: string[] = [];
  let assigned: ValueRef | undefined;
  for (const statement of file.statements) {
    if (syntax.is(statement, "ExportDeclaration")) {
      if (statement.isTypeOnly) continue;
      const specifier = syntax.specifierOf(statement);
      const clause = statement.exportClause;
      if (!clause) stars.push(...[input.fileOf(specifier!) ?? []].flat());
      else if (!syntax.is(clause, "NamedExports")) exports.push([clause.name.text, values.module(specifier!)]);
      for (const { name, propertyName = name } of syntax.is(clause, "NamedExports") ? clause.elements : []) {
        const { text } = propertyName;
        exports.push([name.text, specifier ? values.member(values.module(specifier), text) : values.variable(text)]);
      }
    } else if (syntax.is(statement, "ExportAssignment")) {
      if (statement.isExportEquals) assigned = values.variable("default");
      else exports.push(["default", values.variable("default")]);
    } else if (syntax.is(statement, "InterfaceDeclaration", "TypeAliasDeclaration")) {
      continue;
    } else if (syntax.hasModifier(statement, "DefaultKeyword")) {
      exports.push(["default", values.variable(syntax.nameOf(statement) ?? "default")]);
    } else if (syntax.hasModifier(statement, "ExportKeyword")) {
      const declarations = syntax.is(statement, "VariableStatement")
        ? statement.declarationList.declarations
        : [statement as ts.ClassDeclaration];
      for (const item of declarations)
        for (const name of boundNames(syntax, item.name)) exports.push([name, values.variable(name)]);
    }
  }
  return { exports, stars, assigned };
}
