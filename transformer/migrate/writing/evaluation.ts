// Keeps each module evaluated, and in the same order. TypeScript erases an import once it names only types, and a
// module that declares an injectable would then never run. Such an import is written again, for its effect.
import type TS from "typescript";
import { decoratorsOf, descendants, runnerOf } from "../code/syntax";
import { ts } from "../project/compiler";
import type { Project } from "../project/project";
import { Editor } from "./editor";

/** Whether evaluating a module's own statements may do more than define its exports. */
function actsOnLoad(file: TS.SourceFile): boolean {
  const acts = (node: TS.Node): node is TS.Node =>
    ts.isExpressionStatement(node) ||
    (ts.isClassLike(node) && decoratorsOf(node).length > 0) ||
    (ts.isImportDeclaration(node) && !node.importClause) ||
    ((ts.isCallExpression(node) || ts.isNewExpression(node)) &&
      !ts.isDecorator(node.parent) &&
      !/^(Symbol(\.for)?|Map|Set|Object\.freeze)$/.test(node.expression.getText()));
  return descendants(file, acts).some((node) => !runnerOf(node));
}

export class Evaluation {
  readonly #emitted = new Map<string, ReadonlySet<string>>();
  readonly #acts = new Map<TS.SourceFile, boolean>();

  constructor(
    private readonly before: Project,
    private readonly after: Project,
  ) {}

  #wasEvaluated(file: TS.SourceFile, specifier: TS.Expression): boolean {
    const { fileName } = file;
    if (!this.#emitted.has(fileName))
      this.#emitted.set(fileName, this.before.emittedImports(this.before.program.getSourceFile(fileName)!));
    return this.#emitted.get(fileName)!.has((specifier as TS.StringLiteral).text);
  }

  #hasEffects(start: TS.SourceFile): boolean {
    const reached = new Set([start]);
    for (const file of reached) {
      if (!this.#acts.has(file)) this.#acts.set(file, actsOnLoad(file));
      if (this.#acts.get(file)) return true;
      for (const statement of file.statements) {
        const { moduleSpecifier } = statement as TS.ExportDeclaration;
        const target = moduleSpecifier && this.after.importedFile(moduleSpecifier);
        if (target && !target.isDeclarationFile && this.#wasEvaluated(file, moduleSpecifier)) reached.add(target);
      }
    }
    return false;
  }

  /** A converted file with the imports that its evaluation needs, and without those that `unwanted` names. */
  textOf(file: TS.SourceFile, unwanted: readonly string[]): string {
    const editor = new Editor(file);
    const imports = file.statements.filter(ts.isImportDeclaration);
    const specifierOf = ({ moduleSpecifier }: TS.ImportDeclaration): string =>
      (moduleSpecifier as TS.StringLiteral).text;
    const isEmpty = ({ importClause }: TS.ImportDeclaration): boolean => importClause?.getText() === "{}";
    const kept = this.after.emittedImports(file);
    // Under `verbatimModuleSyntax` an empty import is emitted, but it is about to go.
    for (const specifier of kept)
      if (imports.filter((statement) => specifierOf(statement) === specifier).every(isEmpty)) kept.delete(specifier);

    for (const statement of imports) {
      const { moduleSpecifier } = statement;
      const target = this.after.importedFile(moduleSpecifier);
      const isLost = !kept.has(specifierOf(statement)) && this.#wasEvaluated(file, moduleSpecifier);
      const bare = `import ${moduleSpecifier.getText()}${editor.semicolon}`;
      if (target && !target.isDeclarationFile && isLost && this.#hasEffects(target)) {
        kept.add(specifierOf(statement));
        if (isEmpty(statement)) editor.replace(statement, bare);
        else editor.insert(statement.getStart(), bare + editor.breakAt(statement));
      } else if (isEmpty(statement) || (!statement.importClause && unwanted.includes(specifierOf(statement)))) {
        editor.removeStatement(statement);
      }
    }
    return editor.result();
  }
}
