// How one file can name what another file names.
import path from "node:path";
import type TS from "typescript";
import { ts } from "../project/compiler";
import type { References } from "./references";
import { contains, descendants, hasModifier, referenceOf } from "./syntax";

/** An export of a module: a name, `default`, or `*` for the whole module. */
export interface Importable {
  readonly specifier: string;
  readonly exported: string;
}

/** The names in a type or an expression that are looked up in its scope. */
export function freeNamesOf(node: TS.Node): TS.Identifier[] {
  if (ts.isIdentifier(node)) return [node];
  const isLabel = (name: TS.Identifier): boolean => (name.parent as TS.NamedDeclaration).name === name;
  return descendants(node, ts.isIdentifier).filter((name) => referenceOf(name) === name && !isLabel(name));
}

export class Spelling {
  constructor(private readonly references: References) {}

  /** Whether every name in `node` can be written at `place`. */
  canWrite(node: TS.Node, place: TS.Node): boolean {
    return freeNamesOf(node).every((name) => this.at(name, place) !== undefined);
  }

  /** What stands for `name` at `place`: a name that is in scope there, or something to import. */
  at(name: TS.Identifier, place: TS.Node): string | Importable | undefined {
    const { checker } = this.references.project;
    const file = place.getSourceFile();
    const local = checker.getSymbolAtLocation(name)?.declarations?.[0];
    if (!local) return undefined;
    const home = local.getSourceFile();
    const imported = ts.findAncestor(local, ts.isImportDeclaration);
    const scope = imported ? home : (ts.findAncestor(local.parent, (node) => "statements" in node) ?? home);
    if (home === file) return contains(scope, place) ? name.text : undefined;
    if (home !== name.getSourceFile() || !ts.isExternalModule(home)) return name.text;

    const declaration = this.references.declarationOf(name);
    const isHere = (node: TS.Node): boolean =>
      node.getSourceFile() === file && Boolean(ts.findAncestor(node, ts.isImportDeclaration));
    const known = declaration && this.references.to(declaration).find(isHere);
    if (known) return (known.parent as TS.ImportSpecifier).name.text;
    if (declaration?.parent === file) return (declaration as TS.NamedDeclaration).name?.getText();

    if (imported) {
      const { text } = imported.moduleSpecifier as TS.StringLiteral;
      const target = this.references.project.importedFile(imported.moduleSpecifier);
      if (text.startsWith(".") && !target) return undefined;
      const specifier = text.startsWith(".") ? this.#specifierOf(target!, file) : text;
      if (ts.isImportSpecifier(local)) return { specifier, exported: (local.propertyName ?? local.name).text };
      return { specifier, exported: ts.isNamespaceImport(local) ? "*" : "default" };
    }
    if (scope !== home || !hasModifier(local, ts.ModifierFlags.Export)) return undefined;
    const exported = hasModifier(local, ts.ModifierFlags.Default) ? "default" : name.text;
    return { specifier: this.#specifierOf(home, file), exported };
  }

  /** A specifier for `target` in the style of the project: its alias, or a path with or without an extension. */
  #specifierOf(target: TS.SourceFile, from: TS.SourceFile): string {
    const { project } = this.references;
    const specifiersIn = (file: TS.SourceFile): TS.StringLiteral[] =>
      file.statements.filter(ts.isImportDeclaration).map((node) => node.moduleSpecifier as TS.StringLiteral);
    const all = [from, ...project.files].flatMap(specifiersIn);
    const isRelative = ({ text }: TS.StringLiteral): boolean => text.startsWith(".");
    const alias = all.find((specifier) => !isRelative(specifier) && project.importedFile(specifier) === target);
    if (alias) return alias.text;

    const example = all.find((specifier) => isRelative(specifier) && project.importedFile(specifier))?.text;
    let relative = path.posix.relative(path.posix.dirname(from.fileName), target.fileName);
    if (!relative.startsWith("../")) relative = `./${relative}`;
    if (example && /\.[cm]?tsx?$/.test(example)) return relative;
    const hasExtension = example ? /\.[cm]?js$/.test(example) : from.impliedNodeFormat === ts.ModuleKind.ESNext;
    return relative.replace(/(\.d)?\.([cm]?)tsx?$/, (_all, _d, kind) => (kind || hasExtension ? `.${kind}js` : ""));
  }
}
