// Derives the schema of `loadConfig<T>()` from `T`. The same type gives the same schema in every compiler and build.
import type ts from "typescript";
import type { Choice, Literal, Member, Schema } from "../../../runtime/config/schema";
import type { Compiler, NamedView, Property, Type, TypeView } from "../../compiler/compiler";
import { codes } from "../../model/problems";
import type { FileContext } from "../context";
import { passCompiled } from "../declarations/supplies";
import { typeArgumentOf } from "../markers/type-argument";

/** A generic type can grow at each level and so never meet itself. */
const MAX_DEPTH = 32;
const MAX_MEMBERS = 20_000;

const PRIMITIVES = ["string", "number", "boolean"] as const;
const SUPPORTED = "Use strings, numbers, booleans, literal unions, enums, arrays, records and objects of these.";

/** `loadConfig<T>()`: passes the schema of `T` to the runtime. */
export function analyseConfig(context: FileContext, call: ts.CallExpression): void {
  const spelled = typeArgumentOf(context, call);
  if (!spelled) return;
  const builder = new SchemaBuilder(context.compiler);
  const schema = builder.root(spelled.type);
  for (const refusal of builder.refusals) context.report(codes.configType, call.typeArguments?.[0] ?? call, refusal);
  if (builder.refusals.length === 0) passCompiled(context, call, { schema });
}

class SchemaBuilder {
  /** One message for each member that cannot be read. */
  readonly refusals: string[] = [];
  private readonly open: Type[] = [];
  private members = 0;
  private stopped = false;

  constructor(private readonly compiler: Compiler) {}

  root(type: Type): Schema {
    const view = this.compiler.view(type);
    if (view.kind === "union" || (view.kind === "intrinsic" && ["unknown", "any"].includes(view.name))) {
      this.refusals.push("loadConfig needs one object type for the settings.\n  Write loadConfig<Settings>().");
      return "string";
    }
    const schema = this.schema(type, "");
    const section = typeof schema !== "string" && ("members" in schema || "record" in schema);
    const reported = this.refusals.length > 0 || (view.kind === "intrinsic" && view.name === "error");
    return section || reported ? schema : this.refuse(type, "", "The settings must be an object type or a record.");
  }

  /** Gives a stand-in, so that the other members are still checked. */
  private refuse(type: Type, path: string, fix: string): Schema {
    const text = this.compiler.typeText(type);
    this.refusals.push(`loadConfig cannot read ${path ? `${path}, which is` : "the type"} ${text}.\n  ${fix}`);
    return "string";
  }

  private giveUp(what: string): Schema {
    if (!this.stopped) this.refusals.push(`loadConfig cannot read ${what}.\n  Check for a type that contains itself.`);
    this.stopped = true;
    return "string";
  }

  private schema(type: Type, path: string, omissible = false): Schema {
    const parts = this.alternatives(type).filter((part) => !omissible || !this.isIntrinsic(part, "undefined"));
    if (parts.some((part) => this.isIntrinsic(part, "null"))) {
      return this.refuse(type, path, "Drop null and mark the member with ?. A null in a file then leaves it out.");
    }
    const choices = parts.map((part) => this.choices(part));
    if (parts.length && choices.every((some) => some !== undefined)) return choiceSchema(choices.flat());
    if (parts.length === 1) return this.single(parts[0], path);
    // `"auto" | (string & {})` only helps completion: any string is allowed.
    const [primitive, ...others] = new Set(parts.map((part) => this.primitive(part)));
    if (primitive && others.length === 0) return primitive;
    return this.refuse(type, path, parts.length ? "A union may hold only literals and enum members." : SUPPORTED);
  }

  private single(type: Type, path: string): Schema {
    const view = this.compiler.view(type);
    if (view.kind === "enum") return this.refuse(type, path, "Give each member of the enum a constant value.");
    if (view.kind === "parameter" || view.kind === "generic") {
      return this.refuse(type, path, "The type must be known here. Call loadConfig where it is, and pass the result.");
    }
    if (this.isIntrinsic(type, "error")) return "string";
    const primitive = this.primitive(type);
    if (primitive) return primitive;
    if (this.open.includes(type)) return this.refuse(type, path, "A setting cannot contain its own type.");
    if (this.open.length >= MAX_DEPTH) return this.giveUp(`settings that are nested over ${MAX_DEPTH} deep`);
    this.open.push(type);
    const schema = this.composite(type, view, path);
    this.open.pop();
    return schema;
  }

  private composite(type: Type, view: TypeView, path: string): Schema {
    const { compiler } = this;
    if (view.kind === "named" && ["Array", "ReadonlyArray"].includes(this.builtIn(view) ?? "")) {
      return { array: this.schema(view.arguments[0], `${path}[]`) };
    }
    if (!this.isData(type)) return this.refuse(type, path, SUPPORTED);
    const properties = this.ordered(compiler.properties(type));
    const values = compiler.stringIndexType(type);
    if (values && !properties.length) return { record: this.schema(values, path ? `${path}.*` : "*", true) };
    if (values) return this.refuse(type, path, "Keep either the named members or the index signature.");
    if (!properties.length) return this.refuse(type, path, "Give it members, or use Record<string, T>.");
    return { members: properties.flatMap((property) => this.member(property, path)) };
  }

  private member({ name, type, optional }: Property, outer: string): Member[] {
    const path = outer ? `${outer}.${name}` : name;
    if (++this.members > MAX_MEMBERS) this.giveUp(`more than ${MAX_MEMBERS} settings`);
    if (this.stopped) return [];
    if (name === "__proto__" || name.startsWith("__@")) {
      this.refusals.push(`loadConfig cannot read a member named by a symbol or __proto__${outer && `, in ${outer}`}.`);
      return [];
    }
    const omissible = optional || this.alternatives(type).some((part) => this.isIntrinsic(part, "undefined"));
    const schema = this.schema(type, path, omissible);
    return [omissible ? [name, schema, true] : [name, schema]];
  }

  private alternatives(type: Type): readonly Type[] {
    const view = this.compiler.view(type);
    return view.kind === "union" ? view.members : [type];
  }

  private isIntrinsic(type: Type, name: string): boolean {
    const view = this.compiler.view(type);
    return view.kind === "intrinsic" && view.name === name;
  }

  /** The primitive that a type is, brands or is a literal of. */
  private primitive(type: Type): (typeof PRIMITIVES)[number] | undefined {
    const view = this.compiler.view(type);
    if (view.kind === "intersection") return view.members.map((part) => this.primitive(part)).find(Boolean);
    const name = view.kind === "intrinsic" ? view.name : view.kind === "literal" && typeof view.value;
    return PRIMITIVES.find((primitive) => primitive === name);
  }

  /** The values of a literal, an enum or an enum member, branded or not. */
  private choices(type: Type): Choice[] | undefined {
    const { compiler } = this;
    const view = compiler.view(type);
    if (view.kind === "literal") return typeof view.value === "bigint" ? undefined : [[view.value]];
    if (view.kind === "intersection") return view.members.map((part) => this.choices(part)).find(Boolean);
    if (view.kind !== "enum") return undefined;
    const [declaration] = compiler.declarationsOf(view.symbol);
    if (compiler.syntax.is(declaration, "EnumMember")) {
      return view.value === undefined ? undefined : [[view.value, compiler.syntax.nameOf(declaration)]];
    }
    const choices: Choice[] = [];
    for (const { name, type: member } of compiler.properties(compiler.typeOfSymbol(view.symbol))) {
      const inner = compiler.view(member);
      // A namespace that is merged with the enum adds other properties.
      if (inner.kind !== "enum") continue;
      if (inner.value === undefined) return undefined;
      choices.push([inner.value, name]);
    }
    return choices.length ? choices : undefined;
  }

  /** The name of an interface of the standard library. */
  private builtIn({ symbol }: NamedView): string | undefined {
    const { compiler } = this;
    const own = compiler.declarationsOf(symbol).find((node) => compiler.isDefaultLibrary(node.getSourceFile()));
    return own && compiler.syntax.nameOf(own);
  }

  /** Whether a plain object can be of this type. */
  private isData(type: Type): boolean {
    const { compiler } = this;
    const view = compiler.view(type);
    if (view.kind === "intersection") return view.members.every((part) => this.isData(part));
    if (view.kind === "named") {
      const isClass = compiler.declarationsOf(view.symbol).some((node) => compiler.syntax.isClass(node));
      const builtIn = this.builtIn(view) !== undefined && compiler.isValue(view.symbol);
      if (isClass || builtIn) return false;
    } else if (view.kind !== "anonymous") {
      return false;
    }
    if (compiler.signatures(type, "call").length || compiler.signatures(type, "construct").length) return false;
    // Methods, own or inherited, would otherwise each get an error: `ReadonlyMap`, `URL`, `Buffer`.
    const declarations = compiler.properties(type).flatMap(({ symbol }) => compiler.declarationsOf(symbol));
    return !declarations.some((node) => compiler.syntax.is(node, "MethodSignature", "MethodDeclaration"));
  }

  /** As they are written, if that is in one file. The checker's own order depends on what it has seen before. */
  private ordered(properties: readonly Property[]): Property[] {
    const nodes = new Map(properties.map((item) => [item, this.compiler.declarationsOf(item.symbol).at(0)]));
    const files = new Set([...nodes.values()].map((node) => node?.getSourceFile()));
    const position = (item: Property): number => (files.size === 1 && nodes.get(item)?.pos) || 0;
    return [...properties].sort((a, b) => position(a) - position(b) || compare(a.name, b.name));
  }
}

function compare(a: Literal, b: Literal): number {
  if (typeof a !== typeof b) return compare(typeof a, typeof b);
  return a < b ? -1 : Number(a > b);
}

function choiceSchema(choices: Choice[]): Schema {
  if (choices.length === 2 && choices.every(([value]) => typeof value === "boolean")) return "boolean";
  return { choices: choices.sort((a, b) => compare(a[0], b[0]) || compare(a[1] ?? "", b[1] ?? "")) };
}
