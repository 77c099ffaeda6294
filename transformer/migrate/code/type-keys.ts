// Which types typewire takes as keys, and under which of them it files a class or a value.
// Where its rules are subtle, the answers err on the safe side: a doubtful match leads to a qualifier.
import type TS from "typescript";
import { ts } from "../project/compiler";
import type { References } from "./references";
import { descendants, unwrapped } from "./syntax";

/** A type as the source names it. */
export interface NamedType {
  /** A type, or the expression that names a class. */
  readonly node: TS.Node;
  readonly type: TS.Type;
  /** The class, interface, enum or alias that the name refers to. */
  readonly declaration?: TS.Declaration;
}

/** A type without the `undefined` and `null` of its union. */
function withoutAbsence(node: TS.TypeNode): TS.TypeNode {
  if (ts.isParenthesizedTypeNode(node)) return withoutAbsence(node.type);
  if (!ts.isUnionTypeNode(node)) return node;
  const present = node.types.filter((member) => !["undefined", "null"].includes(member.getText()));
  return present.length === 1 ? withoutAbsence(present[0]) : node;
}

/** The type of the elements of `T[]`, `readonly T[]`, `Array<T>` or `ReadonlyArray<T>`. */
export function elementOf(written: TS.TypeNode): TS.TypeNode | undefined {
  const node = withoutAbsence(written);
  if (ts.isArrayTypeNode(node)) return node.elementType;
  if (ts.isTypeOperatorNode(node)) return elementOf(node.type);
  const isArray = ts.isTypeReferenceNode(node) && ["Array", "ReadonlyArray"].includes(node.typeName.getText());
  return isArray ? node.typeArguments?.[0] : undefined;
}

/** The type that an assertion or a variable's annotation gives to the result of a call: for a list, to each element. */
export function typeAround(place: TS.Node, isList: boolean): TS.TypeNode | undefined {
  const node = ts.isAwaitExpression(place.parent) ? place.parent : place;
  const { parent } = node;
  const gives =
    ts.isAsExpression(parent) ||
    ts.isTypeAssertionExpression(parent) ||
    ts.isVariableDeclaration(parent) ||
    ts.isPropertyDeclaration(parent);
  const type = gives ? parent.type : undefined;
  return type && isList ? elementOf(type) : type;
}

export class TypeKeys {
  readonly #checker: TS.TypeChecker;
  readonly #names = new Map<TS.Type, ReadonlySet<TS.Symbol>>();

  constructor(
    private readonly references: References,
    /** Whether a declaration is the old library's, which will be gone. */
    private readonly isLeaving: (declaration: TS.Node) => boolean,
  ) {
    this.#checker = references.project.checker;
  }

  named(written: TS.TypeNode): NamedType {
    const node = withoutAbsence(written);
    const name = ts.isTypeReferenceNode(node) ? node.typeName : (node as TS.ExpressionWithTypeArguments).expression;
    const type = this.#checker.getTypeAtLocation(node);
    return { node, type, declaration: name && this.references.declarationOf(name) };
  }

  /** The instance type of the class that an expression names. */
  ofClass(expression: TS.Expression): NamedType | undefined {
    const node = unwrapped(expression);
    const declaration = this.references.declarationOf(node);
    return declaration && ts.isClassDeclaration(declaration)
      ? { node, type: this.instanceType(declaration), declaration }
      : undefined;
  }

  instanceType(declaration: TS.ClassLikeDeclaration): TS.Type {
    return this.#checker.getDeclaredTypeOfSymbol(this.#checker.getTypeAtLocation(declaration).symbol);
  }

  mentionsTypeParameter(node: TS.Node): boolean {
    return descendants(node, ts.isTypeReferenceNode).some(({ typeName }) => {
      const declaration = this.references.declarationOf(typeName);
      return declaration && ts.isTypeParameterDeclaration(declaration) && !this.#isInside(declaration, node);
    });
  }

  #isInside(inner: TS.Node, outer: TS.Node): boolean {
    return inner.getSourceFile() === outer.getSourceFile() && inner.pos >= outer.pos && inner.end <= outer.end;
  }

  /** Whether a request can name the type. */
  isKey({ node, type, declaration }: NamedType): boolean {
    if (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Never)) return false;
    if (["string", "number", "boolean", "bigint"].includes(node.getText())) return true;
    const element = ts.isTypeNode(node) ? elementOf(node) : undefined;
    if (element) return this.isKey(this.named(element));
    if (!declaration || this.isLeaving(declaration) || ts.isTypeParameterDeclaration(declaration)) return false;
    // `Pick` and its kin ask for their parts.
    const isPlatform = this.references.project.program.isSourceFileDefaultLibrary(declaration.getSourceFile());
    if (isPlatform && ts.isTypeAliasDeclaration(declaration) && declaration.name.text !== "Record") return false;
    const { typeArguments } = node as TS.TypeReferenceNode;
    if (!typeArguments) {
      const { typeParameters = [] } = declaration as TS.ClassDeclaration;
      return typeParameters.every((parameter) => parameter.default);
    }
    const isPlain = (argument: TS.TypeNode): boolean =>
      ts.isLiteralTypeNode(argument) || ["any", "unknown", "void"].includes(argument.getText());
    return typeArguments.every((argument) => isPlain(argument) || this.isKey(this.named(argument)));
  }

  /** A primitive is a key only with a qualifier, and an array without one is a list. */
  needsQualifier({ type }: NamedType): boolean {
    const members = type.isUnion() ? type.types : [type];
    const isObject = (member: TS.Type): boolean =>
      Boolean(member.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) && !member.getNumberIndexType();
    return !members.every(isObject);
  }

  isSame(a: NamedType, b: NamedType): boolean {
    if (a.declaration !== b.declaration) return false;
    const isBare = ({ node }: NamedType): boolean => !(node as TS.TypeReferenceNode).typeArguments;
    return a.type === b.type || (Boolean(a.declaration) && isBare(a) && isBare(b));
  }

  /** All that a class or an interface says it extends or implements, directly or not. */
  heritageOf(declaration: TS.Node, seen = new Set<TS.Node>()): NamedType[] {
    if (seen.has(declaration)) return [];
    seen.add(declaration);
    const { heritageClauses = [] } = declaration as TS.ClassDeclaration;
    const bases = [...heritageClauses].flatMap((clause) => clause.types.map((base) => this.named(base)));
    return bases.flatMap((base) => [base, ...(base.declaration ? this.heritageOf(base.declaration, seen) : [])]);
  }

  /** The symbols that name a type, its members, and with `bases` all that they derive from. */
  #symbolsOf(type: TS.Type, bases: boolean, found = new Set<TS.Symbol>(), seen = new Set<TS.Type>()): Set<TS.Symbol> {
    if (seen.has(type)) return found;
    seen.add(type);
    const { symbol, aliasSymbol, aliasTypeArguments = [] } = type;
    for (const name of [symbol, aliasSymbol]) if (name) found.add(name);
    const related = [...(type.isUnionOrIntersection() ? type.types : []), ...aliasTypeArguments.slice(0, 1)];
    for (const declaration of bases ? (symbol?.declarations ?? []) : [])
      related.push(...this.heritageOf(declaration).map((base) => base.type));
    for (const other of related) this.#symbolsOf(other, bases, found, seen);
    return found;
  }

  /** Whether typewire might file something of the type `provided` under the type `asked`. */
  mayProvide(provided: TS.Type, asked: TS.Type): boolean {
    if (provided === asked) return true;
    if (!this.#names.has(provided)) this.#names.set(provided, this.#symbolsOf(provided, true));
    const names = this.#names.get(provided)!;
    if (![...this.#symbolsOf(asked, false)].some((symbol) => names.has(symbol))) return false;
    const isGeneric = provided.isClassOrInterface() && Boolean(provided.typeParameters);
    const asksForAny = asked.isClassOrInterface() && Boolean(asked.typeParameters);
    return isGeneric || asksForAny || this.references.project.isAssignable(provided, asked);
  }
}
