// For the browser, Next takes a page's data functions out, with all that only they use.
import type ts from "typescript";
import type { Syntax } from "../../compiler/syntax";
import type { FileFacts } from "../../model/facts";
import type { Session } from "../../session";

const DATA_FUNCTIONS = ["getServerSideProps", "getStaticProps", "getStaticPaths"];

function declaredBy(syntax: Syntax, statement: ts.Statement): (ts.Node | undefined)[] {
  if (syntax.is(statement, "FunctionDeclaration")) return [statement.name];
  if (syntax.is(statement, "VariableStatement")) return statement.declarationList.declarations.map(({ name }) => name);
  if (syntax.is(statement, "ExportDeclaration") && syntax.is(statement.exportClause, "NamedExports")) {
    return statement.exportClause.elements.map(({ name }) => name);
  }
  if (!syntax.is(statement, "ImportDeclaration")) return [];
  const { name, namedBindings } = statement.importClause ?? {};
  const named = syntax.is(namedBindings, "NamedImports") ? namedBindings.elements : [namedBindings];
  return [name, ...named.map((item) => item?.name)];
}

/** The top-level statements that the browser does not get. */
function serverStatements(syntax: Syntax, file: ts.SourceFile): Set<ts.Statement> {
  const statements = file.statements.map((node) => {
    const words = new Set<string>();
    const visit = (child: ts.Node): void =>
      void (syntax.is(child, "Identifier") ? words.add(child.text) : child.forEachChild(visit));
    visit(node);
    const names = declaredBy(syntax, node).flatMap((name) => (syntax.is(name, "Identifier") ? name.text : []));
    return { node, names, words };
  });
  const gone = new Set(
    statements.filter(({ names }) => names.length && names.every((name) => DATA_FUNCTIONS.includes(name))),
  );
  for (const { words } of gone) {
    for (const statement of statements) {
      const { node, names } = statement;
      if (!names.some((name) => words.has(name)) || syntax.hasModifier(node, "ExportKeyword")) continue;
      const uses = (other: typeof statement): boolean =>
        other !== statement && !gone.has(other) && names.some((name) => other.words.has(name));
      if (!statements.some(uses)) gone.add(statement);
    }
  }
  return new Set([...gone].map(({ node }) => node));
}

/** The facts of what is left of a page in the browser. */
export function withoutDataFunctions({ compiler }: Session, facts: FileFacts): FileFacts {
  const { syntax } = compiler;
  const file = compiler.fileAt(facts.file)!;
  const gone = serverStatements(syntax, file);
  if (!gone.size) return facts;
  const importedBy = (statements: Iterable<ts.Statement>): (string | undefined)[] =>
    [...statements].map((node) => {
      const specifier = syntax.is(node, "ImportDeclaration", "ExportDeclaration") ? node.moduleSpecifier : undefined;
      return syntax.isString(specifier) ? compiler.importedFile(specifier) : undefined;
    });
  const [dropped, kept] = [importedBy(gone), importedBy(file.statements.filter((node) => !gone.has(node)))];
  return {
    ...facts,
    // Its steps count the requests.
    flow: undefined,
    imports: facts.imports.filter((item) => kept.includes(item.file) || !dropped.includes(item.file)),
    requests: facts.requests.filter(({ at }) => ![...gone].some(({ pos, end }) => pos <= at.start && at.start < end)),
  };
}
