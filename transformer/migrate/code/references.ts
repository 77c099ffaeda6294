// Which declaration each name of the project refers to, and who calls each function.
import type TS from "typescript";
import { ts } from "../project/compiler";
import type { Project } from "../project/project";
import { isFunction, isImportOrExport, isInlineFunction, referenceOf, unwrapped, walk, wrapped } from "./syntax";

export type Call = TS.CallExpression | TS.NewExpression;

export interface Callers {
  readonly calls: readonly Call[];
  /** The places where the function is used as a value, so that unknown code may call it. */
  readonly handedOn: readonly TS.Node[];
  /** It overrides or implements a method, or is overridden, so its parameters are not its own to change. */
  readonly sharesSignature: boolean;
}

export class References {
  readonly classes: TS.ClassLikeDeclaration[] = [];
  readonly #references = new Map<TS.Node, TS.Node[]>();
  readonly #callers = new Map<TS.Node, Callers>();

  constructor(readonly project: Project) {
    const visit = (node: TS.Node): void => {
      if (ts.isClassLike(node)) this.classes.push(node);
      if (!ts.isIdentifier(node) && !ts.isPrivateIdentifier(node)) return;
      const declaration = this.declarationOf(node);
      if (!declaration || (declaration as TS.NamedDeclaration).name === node) return;
      if (!this.#references.has(declaration)) this.#references.set(declaration, []);
      this.#references.get(declaration)!.push(referenceOf(node));
    };
    for (const file of project.files) walk(file, visit);
  }

  /** What a name or a property access refers to, through all imports and re-exports. */
  declarationOf(node: TS.Node): TS.Declaration | undefined {
    const { checker } = this.project;
    const isShorthand = ts.isShorthandPropertyAssignment(node.parent) && node.parent.name === node;
    let symbol = isShorthand
      ? checker.getShorthandAssignmentValueSymbol(node.parent)
      : checker.getSymbolAtLocation(ts.isElementAccessExpression(node) ? node.argumentExpression : node);
    if (ts.isElementAccessExpression(node) && !ts.isStringLiteralLike(node.argumentExpression)) return undefined;
    if (symbol && symbol.flags & ts.SymbolFlags.Alias) symbol = checker.getAliasedSymbol(symbol);
    // A token and its interface often have one name.
    const asType = ts.isTypeReferenceNode(referenceOf(node).parent) || this.#namesInterface(referenceOf(node));
    const declaresType = (other: TS.Node): boolean =>
      ts.isClassLike(other) || ts.isInterfaceDeclaration(other) || ts.isTypeAliasDeclaration(other);
    const type = asType && (symbol?.declarations?.find(ts.isClassLike) ?? symbol?.declarations?.find(declaresType));
    return type || (symbol?.valueDeclaration ?? symbol?.declarations?.[0]);
  }

  #namesInterface({ parent }: TS.Node): boolean {
    const clause = ts.isExpressionWithTypeArguments(parent) && parent.parent;
    if (!clause || !ts.isHeritageClause(clause)) return false;
    return clause.token === ts.SyntaxKind.ImplementsKeyword || ts.isInterfaceDeclaration(clause.parent);
  }

  /** All references to a declaration, those in imports and exports too. */
  to(declaration: TS.Node): readonly TS.Node[] {
    return this.#references.get(declaration) ?? [];
  }

  /** The references that use a declaration's value. */
  usesOf(declaration: TS.Node): TS.Node[] {
    const isType = (node: TS.Node): boolean =>
      ts.isTypeReferenceNode(node.parent) || ts.isTypeQueryNode(node.parent) || this.#namesInterface(node);
    return this.to(declaration).filter((node) => !isImportOrExport(node) && !isType(node));
  }

  /** Each declaration that the project refers to. */
  declarations(): Iterable<TS.Node> {
    return this.#references.keys();
  }

  baseOf(declaration: TS.ClassLikeDeclaration): TS.ClassLikeDeclaration | undefined {
    const clause = declaration.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
    const base = clause?.types[0] && this.declarationOf(unwrapped(clause.types[0].expression));
    return base && ts.isClassLike(base) ? base : undefined;
  }

  /** A class and its base classes, nearest first. */
  lineageOf(declaration: TS.ClassLikeDeclaration): TS.ClassLikeDeclaration[] {
    const lineage = [declaration];
    for (let base = this.baseOf(declaration); base && !lineage.includes(base); base = this.baseOf(base))
      lineage.push(base);
    return lineage;
  }

  /** The members of base classes and interfaces that a method overrides or implements. */
  overriddenBy(method: TS.MethodDeclaration): TS.Declaration[] {
    const { checker } = this.project;
    const { parent } = method;
    const types = ts.isClassLike(parent)
      ? this.lineageOf(parent)
          .flatMap(({ heritageClauses = [] }) => [...heritageClauses].flatMap((clause) => [...clause.types]))
          .map((type) => checker.getTypeAtLocation(type))
      : [checker.getContextualType(parent)];
    const members = types.flatMap((type) => type?.getProperty(method.name.getText())?.declarations ?? []);
    return members.filter((member) => member !== method);
  }

  callersOf(fn: TS.FunctionLikeDeclaration): Callers {
    if (!this.#callers.has(fn)) this.#callers.set(fn, this.#findCallers(fn));
    return this.#callers.get(fn)!;
  }

  #findCallers(fn: TS.FunctionLikeDeclaration): Callers {
    const overridden = ts.isMethodDeclaration(fn) ? this.overriddenBy(fn) : [];
    let uses: TS.Node[];
    let sharesSignature = overridden.length > 0;
    if (ts.isConstructorDeclaration(fn)) {
      const heirs = this.classes.filter((other) => this.lineageOf(other).includes(fn.parent));
      const isStaticAccess = (use: TS.Node): boolean => ts.isPropertyAccessExpression(use.parent);
      uses = this.usesOf(fn.parent).filter((use) => !isStaticAccess(use));
      sharesSignature = heirs.length > 1;
    } else if (isInlineFunction(fn)) {
      const holder = wrapped(fn).parent;
      const isNamed =
        ts.isVariableDeclaration(holder) || ts.isPropertyDeclaration(holder) || ts.isExportAssignment(holder);
      uses = isNamed ? this.usesOf(holder) : [fn];
      sharesSignature = isNamed && !ts.isExportAssignment(holder) && Boolean(holder.type);
    } else {
      const first = (fn.name && this.declarationOf(fn.name)) ?? fn;
      uses = [first, ...overridden].flatMap((declaration) => this.usesOf(declaration));
      sharesSignature ||= first !== fn || (ts.isMethodDeclaration(fn) && this.#isOverridden(fn));
    }
    const callOf = (use: TS.Node): Call | undefined => {
      const { parent } = wrapped(use);
      const isCall = ts.isCallExpression(parent) || ts.isNewExpression(parent);
      return isCall && parent.expression === wrapped(use) ? parent : undefined;
    };
    return {
      calls: uses.flatMap((use) => callOf(use) ?? []),
      handedOn: uses.filter((use) => !callOf(use)),
      sharesSignature,
    };
  }

  #isOverridden(method: TS.MethodDeclaration): boolean {
    return this.classes
      .flatMap(({ members }) => members.filter(ts.isMethodDeclaration))
      .some((other) => other.name.getText() === method.name.getText() && this.overriddenBy(other).includes(method));
  }

  /** The project's functions that a call may run: the one that it names, or the implementations of a method. */
  calleesOf(call: Call): TS.FunctionLikeDeclaration[] {
    const declaration = this.project.checker.getResolvedSignature(call)?.declaration;
    if (!declaration || !this.project.owns(declaration)) return [];
    if (isFunction(declaration)) return [declaration];
    const named = this.declarationOf(unwrapped(call.expression));
    const value = named && ts.isVariableDeclaration(named) && named.initializer && unwrapped(named.initializer);
    if (value && isFunction(value)) return [value];
    const name = (declaration as TS.NamedDeclaration).name?.getText();
    return this.classes
      .flatMap(({ members }) => members.filter(ts.isMethodDeclaration))
      .filter((method) => method.body && method.name.getText() === name)
      .filter((method) => this.overriddenBy(method).includes(declaration));
  }
}
