// Says what each expression of a file stands for. Equal values share one entry of the table.
import type ts from "typescript";
import type { ClassNode, Syntax } from "../../compiler/syntax";
import type { ClassFlow, Value, ValueRef } from "../../model/flow";
import type { FlowInput } from "./input";
import { parameterIndex } from "./position";
import type { Local } from "./scopes";
import type { Body, Place } from "./walk";

/** The types that have the members of their first argument, at once or after an `await`. */
const TRANSPARENT = new Set(["Autowired", "Named", "Given", "Readonly", "Promise"]);

export const UNKNOWN_VALUE: ValueRef = 0;
export const DATA: ValueRef = 1;

export class Values {
  readonly table: Value[] = [{ kind: "unknown" }, { kind: "data" }];
  /** The names that the file imports, those of types included. */
  readonly imported = new Map<string, ValueRef>();
  readonly #byKey = new Map<string, ValueRef>();
  readonly #byNode = new Map<ts.Node, ValueRef>();
  readonly #syntax: Syntax;

  constructor(private readonly input: FlowInput) {
    this.#syntax = input.syntax;
  }

  #add(key: string, value: Value): ValueRef {
    let ref = this.#byKey.get(key);
    if (ref === undefined) this.#byKey.set(key, (ref = this.table.push(value) - 1));
    return ref;
  }

  member(of: ValueRef, name: string | undefined): ValueRef {
    return this.#add(name === undefined ? `[${of}` : `.${of} ${name}`, { kind: "member", of, name });
  }

  module(specifier: ts.StringLiteralLike): ValueRef {
    const { text } = specifier;
    return this.#add(`module ${text}`, { kind: "module", specifier: text, file: this.input.fileOf(specifier) });
  }

  variable(name: string): ValueRef {
    return this.#add(`variable ${name}`, { kind: "variable", name });
  }

  function({ index }: Body): ValueRef {
    return this.#add(`function ${index}`, { kind: "function", index });
  }

  /** The name of a type as its own file declares it, if this file imports it under another. */
  #typeName(written: ts.Node): string | undefined {
    const syntax = this.#syntax;
    if (!syntax.is(written, "Identifier"))
      return syntax.is(written, "QualifiedName") ? written.right.text : syntax.nameOf(written);
    const imported = this.table[this.imported.get(written.text) ?? UNKNOWN_VALUE];
    return imported.kind === "member" && imported.name !== "default" ? imported.name : written.text;
  }

  /** `of`, with what a type annotation says of it. */
  typed(of: ValueRef, node: ts.Node | undefined): ValueRef {
    const syntax = this.#syntax;
    if (syntax.is(node, "UnionType")) {
      const present = node.types.filter((member) => !syntax.is(member, "UndefinedKeyword", "LiteralType"));
      return present.length === 1 ? this.typed(of, present[0]) : of;
    }
    if (syntax.is(node, "ArrayType", "TupleType", "TypeOperator", "StringKeyword", "NumberKeyword", "BooleanKeyword"))
      return this.table[of].kind === "array" ? of : DATA;
    if (!syntax.is(node, "TypeReference")) return of;
    const type = this.#typeName(node.typeName)!;
    if (TRANSPARENT.has(type)) return this.typed(of, node.typeArguments?.[0]);
    return this.#add(`typed ${of} ${type}`, { kind: "typed", type, of });
  }

  /** What a variable, a parameter, a field or a function stands for. */
  ofDeclaration({ node, place, reassigned }: Local<Place>): ValueRef {
    const syntax = this.#syntax;
    const body = this.input.walk.bodies.get(node);
    if (body) return reassigned ? UNKNOWN_VALUE : this.function(body);
    if (syntax.is(node, "ExportAssignment")) return this.of(node.expression, place);
    let ref = this.#byNode.get(node);
    if (ref !== undefined) return ref;
    // A variable may be defined in terms of itself.
    this.#byNode.set(node, (ref = UNKNOWN_VALUE));
    const { initializer, type, dotDotDotToken } = node as Partial<ts.ParameterDeclaration>;
    if (dotDotDotToken || reassigned) ref = UNKNOWN_VALUE;
    else if (syntax.is(node, "BindingElement")) ref = initializer ? ref : this.ofElement(node, place);
    else if (syntax.is(node, "Parameter")) ref = this.#ofParameter(node, place);
    else if (initializer) ref = this.of(initializer, place);
    else if (syntax.is(node.parent.parent, "ForOfStatement"))
      ref = this.member(this.of((node.parent.parent as ts.ForOfStatement).expression, place), undefined);
    this.#byNode.set(node, (ref = this.typed(ref, type)));
    return ref;
  }

  #ofParameter(node: ts.ParameterDeclaration, place: Place): ValueRef {
    const { initializer } = node;
    // A default that is a function may be what runs, and the caller does not pass that.
    if (initializer) return this.input.markOf(initializer) ? this.of(initializer, place) : UNKNOWN_VALUE;
    const index = parameterIndex(this.#syntax, node);
    const owner = place.body.index;
    return this.#add(`parameter ${owner} ${index}`, { kind: "parameter", function: owner, index });
  }

  /** The member that an element of a pattern takes. */
  ofElement(node: ts.BindingElement, place: Place): ValueRef {
    const syntax = this.#syntax;
    if (!syntax.is(node.parent, "ObjectBindingPattern") || node.dotDotDotToken) return UNKNOWN_VALUE;
    const name = syntax.nameOf({ name: node.propertyName ?? node.name } as ts.NamedDeclaration);
    return this.member(this.ofDeclaration({ node: node.parent.parent, place }), name);
  }

  #ofName(name: string, { scope }: Place): ValueRef {
    const local = scope.find(name);
    if (local?.place.scope.outer) return this.ofDeclaration(local);
    if (local || this.imported.has(name)) return this.variable(name);
    return name === "undefined" ? DATA : this.#add(`global ${name}`, { kind: "global", name });
  }

  #ofThis({ self }: Place): ValueRef {
    if (!self) return UNKNOWN_VALUE;
    const { index } = self.body;
    return this.#add(`this ${index} ${self.static}`, { kind: "this", index, static: self.static || undefined });
  }

  baseOf(node: ts.Node, place: Place): ValueRef | undefined {
    const [base] = this.#syntax.heritage(node, "ExtendsKeyword");
    return base && this.of(base.expression, place);
  }

  #ofSuper({ self }: Place): ValueRef {
    const base = self && this.baseOf(self.body.node, self.body.place!);
    return base === undefined ? UNKNOWN_VALUE : self!.static ? base : this.#applied("instance", base);
  }

  #applied(kind: "result" | "instance", of: ValueRef): ValueRef {
    return this.#add(`${kind} ${of}`, { kind, of });
  }

  #ofCall(node: ts.CallExpression, place: Place): ValueRef {
    const syntax = this.#syntax;
    const [first] = node.arguments;
    const specifier = syntax.calledImport(node);
    if (specifier) return this.module(specifier);
    const mark = this.input.markOf(node);
    if (mark?.unwraps) return this.of(first, place);
    if (!mark?.actions.length) return this.#applied("result", this.of(node.expression, place));
    if (mark.actions[0].kind === "declare") return first ? this.of(first, place) : UNKNOWN_VALUE;
    if (node.typeArguments) return this.typed(UNKNOWN_VALUE, node.typeArguments[0]);
    const type = syntax.is(first, "Identifier") ? this.#typeName(first) : undefined;
    return type ? this.#add(`typed 0 ${type}`, { kind: "typed", type, of: UNKNOWN_VALUE }) : UNKNOWN_VALUE;
  }

  #ofObject({ properties }: ts.ObjectLiteralExpression, place: Place): ValueRef {
    const syntax = this.#syntax;
    const members: [string, ValueRef][] = [];
    const spreads: ValueRef[] = [];
    for (const property of properties) {
      const name = syntax.nameOf(property);
      const { initializer, expression } = property as Partial<ts.PropertyAssignment & ts.SpreadAssignment>;
      const written = syntax.is(property, "ShorthandPropertyAssignment") ? property.name : (initializer ?? property);
      const value = this.of(expression ?? written, place);
      if (name === undefined) spreads.push(expression ? value : UNKNOWN_VALUE);
      else if (value !== DATA) members.push([name, value]);
    }
    if (!members.length && !spreads.length) return DATA;
    return this.table.push({ kind: "object", members, spreads: spreads.length ? spreads : undefined }) - 1;
  }

  #among(kind: "array" | "either", nodes: readonly ts.Node[], place: Place): ValueRef {
    const items = nodes.map((node) => this.of(node, place)).filter((item) => item !== DATA);
    if (items.length) return this.table.push({ kind, items }) - 1;
    return kind === "array" ? DATA : UNKNOWN_VALUE;
  }

  ofClass(node: ClassNode, place: Place): ClassFlow {
    const syntax = this.#syntax;
    const members: [string, ValueRef][] = [];
    const statics: [string, ValueRef][] = [];
    const isField = (parameter: ts.Node): boolean => syntax.modifiers(parameter).length > 0;
    const declared = node.members.flatMap((member): ts.Node[] =>
      syntax.is(member, "Constructor") ? member.parameters.filter(isField) : [member],
    );
    for (const member of declared) {
      const name = syntax.nameOf(member);
      const own = this.input.walk.bodies.get(member)?.place ?? this.input.walk.uses.get(member)?.place;
      if (name === undefined || !own) continue;
      const list = syntax.hasModifier(member, "StaticKeyword") ? statics : members;
      list.push([name, this.ofDeclaration({ node: member, place: own })]);
    }
    const heritage = [...syntax.heritage(node, "ExtendsKeyword"), ...syntax.heritage(node, "ImplementsKeyword")];
    // TypeScript 7 has a plain type reference after `implements`.
    const names = heritage.flatMap((type) => this.#typeName(type.expression ?? (type as never)["typeName"]) ?? []);
    return { heritage: names, base: this.baseOf(node, place), members, statics };
  }

  of(node: ts.Node, place: Place): ValueRef {
    let ref = this.#byNode.get(node);
    if (ref === undefined) this.#byNode.set(node, (ref = this.#read(node, place)));
    return ref;
  }

  #read(node: ts.Node, place: Place): ValueRef {
    const syntax = this.#syntax;
    if (syntax.is(node, "Identifier")) return this.#ofName(node.text, place);
    if (syntax.is(node, "PropertyAccessExpression"))
      return this.member(this.of(node.expression, place), node.name.text);
    if (syntax.is(node, "CallExpression")) return this.#ofCall(node, place);
    if (syntax.is(node, "ThisKeyword")) return this.#ofThis(place);
    if (syntax.is(node, "SuperKeyword")) return this.#ofSuper(place);
    if (syntax.is(node, "ObjectLiteralExpression")) return this.#ofObject(node, place);
    if (syntax.is(node, "ArrayLiteralExpression")) return this.#among("array", node.elements, place);
    if (syntax.is(node, "ConditionalExpression")) return this.#among("either", [node.whenTrue, node.whenFalse], place);
    if (syntax.is(node, "NewExpression")) return this.#applied("instance", this.of(node.expression, place));
    if (syntax.is(node, "MetaProperty")) return this.#add("import.meta", { kind: "global", name: "import.meta" });
    if (syntax.is(node, "ElementAccessExpression")) {
      const key = node.argumentExpression;
      return this.member(this.of(node.expression, place), syntax.isString(key) ? key.text : undefined);
    }
    if (syntax.isWrapper(node) || syntax.is(node, "AwaitExpression", "ExpressionWithTypeArguments")) {
      const { expression, type } = node as ts.AsExpression;
      return this.typed(this.of(expression, place), syntax.isConstAssertion(node) ? undefined : type);
    }
    const body = this.input.walk.bodies.get(node);
    if (body) return this.function(body);
    const chooses = syntax.is(node, "BinaryExpression") && !syntax.is(node.operatorToken, "PlusToken", "MinusToken");
    return chooses || syntax.is(node, "YieldExpression", "TaggedTemplateExpression", "SpreadElement")
      ? UNKNOWN_VALUE
      : DATA;
  }
}
