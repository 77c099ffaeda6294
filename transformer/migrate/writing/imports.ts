// Sets a file's imports right once its sites are converted: drops the names that are no longer used, and adds the new.
import type TS from "typescript";
import { descendants, hasModifier, isImportOrExport, referenceOf, soleStatementOf } from "../code/syntax";
import { ts } from "../project/compiler";
import { Editor } from "./editor";
import { PLACEHOLDER } from "./output";
import type { Wanted } from "./output";

const parse = (name: string, text: string): TS.SourceFile =>
  ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);

/** Whether an identifier declares a name or a property, as opposed to using a name. */
function isLabel(name: TS.Identifier): boolean {
  const { parent } = name;
  if (ts.isShorthandPropertyAssignment(parent) || ts.isExportSpecifier(parent)) return false;
  return (parent as TS.NamedDeclaration).name === name || (parent as TS.BindingElement).propertyName === name;
}

/** The names that a file uses. A local variable hides the import of its name. */
function usedNames(file: TS.SourceFile): Set<string> {
  const declares = (scope: TS.Node, text: string): boolean => {
    const { parameters = [], statements = [] } = scope as {
      parameters?: readonly TS.ParameterDeclaration[];
      statements?: readonly TS.Statement[];
    };
    const variables = [...statements]
      .filter(ts.isVariableStatement)
      .flatMap((s) => [...s.declarationList.declarations]);
    return !ts.isSourceFile(scope) && [...parameters, ...variables].some(({ name }) => name.getText() === text);
  };
  const used = new Set<string>();
  for (const name of descendants(file, ts.isIdentifier)) {
    if (used.has(name.text) || referenceOf(name) !== name || isLabel(name)) continue;
    if (!ts.findAncestor(name, (scope) => declares(scope, name.text))) used.add(name.text);
  }
  return used;
}

/** Removes the constants that only held tokens. */
function withoutDeadTokens(file: TS.SourceFile, isDead: (name: string) => boolean): string {
  const editor = new Editor(file);
  const isToken = (node: TS.Expression): boolean => {
    if (ts.isAsExpression(node)) return isToken(node.expression);
    if (ts.isObjectLiteralExpression(node))
      return node.properties.every((member) => ts.isPropertyAssignment(member) && isToken(member.initializer));
    return (
      ts.isStringLiteralLike(node) || (ts.isCallExpression(node) && /^Symbol(\.for)?$/.test(node.expression.getText()))
    );
  };
  for (const statement of file.statements.filter(ts.isVariableStatement)) {
    const [variable] = statement.declarationList.declarations;
    const isLocal = soleStatementOf(variable) && !hasModifier(variable, ts.ModifierFlags.Export);
    if (isLocal && variable.initializer && isToken(variable.initializer) && isDead(variable.name.getText()))
      editor.removeStatement(statement);
  }
  return editor.result();
}

/** Drops names from an import. One with no name left becomes `import {} from`, unless it is the library's. */
function dropNames(
  editor: Editor,
  statement: TS.ImportDeclaration,
  isDead: (name: string) => boolean,
  isLibrary: boolean,
): boolean {
  const { name, namedBindings } = statement.importClause ?? {};
  const named = namedBindings && ts.isNamedImports(namedBindings) ? namedBindings : undefined;
  const names = [
    name,
    ...(named ? named.elements.map((element) => element.name) : [(namedBindings as TS.NamespaceImport)?.name]),
  ];
  const [all, dead] = [names.filter(Boolean), names.filter((other) => other && isDead(other.text))];
  if (dead.length === all.length && (all.length || isLibrary)) {
    if (!isLibrary) editor.replace(statement.importClause!, "{}");
    return isLibrary;
  }
  const elements = named?.elements.filter((element) => dead.includes(element.name)) ?? [];
  if (name && dead.includes(name)) editor.removeRange(name.getStart(), namedBindings!.getStart());
  if (name && namedBindings && !dead.includes(name) && dead.length === all.length - 1 && dead.length)
    editor.removeRange(name.end, namedBindings.end);
  else if (elements.length) editor.removeFrom(named!.elements, elements);
  return false;
}

function importsOf(editor: Editor, locals: ReadonlyMap<Wanted, string>): string[] {
  const specifiers = new Set(
    [...locals.keys()]
      .map(({ specifier }) => specifier)
      .sort()
      .reverse(),
  );
  const ownFirst = [...specifiers].sort((a, b) => Number(b === "typewire") - Number(a === "typewire"));
  return ownFirst.flatMap((specifier) => {
    const own = [...locals]
      .filter(([wanted]) => wanted.specifier === specifier)
      .sort(([a], [b]) => Number(a.isType) - Number(b.isType) || (a.name < b.name ? -1 : 1));
    const statement = (clause: string): string =>
      `import ${clause} from ${editor.quoted(specifier)}${editor.semicolon}`;
    const wholes = own.filter(([{ exported }]) => exported === "*" || exported === "default");
    const named = own.filter((entry) => !wholes.includes(entry));
    const areTypes = named.every(([{ isType }]) => isType);
    const names = named.map(
      ([{ exported, isType }, local]) =>
        `${isType && !areTypes ? "type " : ""}${exported === local ? local : `${exported} as ${local}`}`,
    );
    return [
      ...(names.length ? [statement(`${areTypes ? "type " : ""}{ ${names.join(", ")} }`)] : []),
      ...wholes.map(([{ exported, isType }, local]) =>
        statement(`${isType ? "type " : ""}${exported === "*" ? "* as " : ""}${local}`),
      ),
    ];
  });
}

export interface ImportRules {
  readonly wanted: readonly Wanted[];
  isLibrary(specifier: string): boolean;
  /** The names that a file imports which stand for something of the library or for an erased container. */
  readonly leaving: ReadonlySet<string>;
}

export function withImports(original: TS.SourceFile, converted: string, rules: ImportRules): string {
  const usedBefore = usedNames(original);
  let used = usedNames(parse(original.fileName, converted));
  const isDead = (name: string): boolean => !used.has(name) && (usedBefore.has(name) || rules.leaving.has(name));
  const file = parse(original.fileName, withoutDeadTokens(parse(original.fileName, converted), isDead));
  used = usedNames(file);
  const editor = new Editor(file);
  const imports = file.statements.filter(ts.isImportDeclaration);
  const specifierOf = ({ moduleSpecifier }: TS.ImportDeclaration): string => (moduleSpecifier as TS.StringLiteral).text;
  const gone = imports.filter((statement) =>
    dropNames(editor, statement, isDead, rules.isLibrary(specifierOf(statement))),
  );

  const isVariable = (name: TS.Identifier): boolean =>
    isLabel(name) &&
    !ts.isClassElement(name.parent) &&
    !ts.isObjectLiteralElement(name.parent) &&
    !ts.isTypeElement(name.parent) &&
    referenceOf(name) === name;
  const declared = descendants(file, ts.isIdentifier).filter(
    (name) => isVariable(name) && !(isImportOrExport(name) && isDead(name.text)),
  );
  const taken = new Set([...used, ...declared.map(({ text }) => text)]);
  const locals = new Map<Wanted, string>();
  const existing = new Map<Wanted, string>();
  for (const [, index] of file.text.matchAll(PLACEHOLDER)) {
    const wanted = rules.wanted[Number(index)];
    if (locals.has(wanted) || existing.has(wanted)) continue;
    const specifiers = imports
      .filter((statement) => specifierOf(statement) === wanted.specifier)
      .flatMap((statement) => descendants(statement, ts.isImportSpecifier));
    const known = specifiers.find(
      ({ propertyName, name }) => (propertyName ?? name).text === wanted.exported && !isDead(name.text),
    );
    let local = wanted.name;
    const stem = wanted.specifier.startsWith("typewire")
      ? `${wanted.isType ? "Typewire" : "typewire"}${local[0].toUpperCase()}${local.slice(1)}`
      : local;
    for (let count = 1; taken.has(local); count++) local = count === 1 ? stem : stem + count;
    (known ? existing : locals).set(wanted, known ? known.name.text : local);
    taken.add(local);
  }

  const added = importsOf(editor, locals);
  const replaced = added.length ? gone.shift() : undefined;
  for (const statement of gone) editor.removeStatement(statement);
  if (replaced) editor.replace(replaced, added.join(editor.breakAt(replaced)));
  else if (added.length && imports.length) {
    const [first] = imports.filter(({ importClause }) => importClause).concat(imports);
    editor.insert(first.getStart(), added.map((line) => line + editor.breakAt(first)).join(""));
  } else if (added.length) {
    const first = file.statements.find((s) => !ts.isExpressionStatement(s) || !ts.isStringLiteral(s.expression))!;
    editor.insert(first.getStart(undefined, true), added.join(editor.newline) + editor.newline.repeat(2));
  }
  return editor.result().replace(PLACEHOLDER, (_placeholder, index) => {
    const wanted = rules.wanted[Number(index)];
    return (locals.get(wanted) ?? existing.get(wanted))!;
  });
}
