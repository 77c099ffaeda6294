// The one place that turns a type into its id.
import type ts from "typescript";
import type { Compiler, NamedView, Type, TypeView } from "../compiler/compiler";
import { aliasDeclaration, expansionOf, listsShapes, ProjectAliases, writtenAliases } from "./aliases";
import type { Alias } from "./aliases";
import { formerly, intersectionKey, literalKey, namedKey, NULL, UNDEFINED, unionKey } from "./keys";
import type { Key, NoKey, Substitution } from "./keys";
import { Names } from "./names";
import { asWholeEnum, enumKey, holdsPrimitives } from "./primitives";
import { isTemplate, withDefault } from "./templates";

/** A type, with the syntax that it was written in. The syntax matters only where the checker has lost an alias. */
export interface Spelled {
  readonly type: Type;
  readonly written: readonly ts.Node[];
  /** The call or the expression that it was inferred from. */
  readonly at?: ts.Node;
  /** The type that its value was declared with, where the checker has narrowed that. */
  readonly declared?: Spelled;
}

/**
 * `written` names a type by its alias. `canonical` sees through an alias that only names another, and through that of a
 * union, an intersection or a tuple that is a type argument. `structural` takes the type itself for a type argument.
 */
export type Spelling = "written" | "canonical" | "structural";

interface Scope {
  readonly written: readonly ts.Node[];
  readonly substitution: Substitution;
  /** The types that are being named, outermost first. */
  readonly open: readonly Type[];
  /** It is a type argument, where a union needs no name. */
  readonly nested?: boolean;
  readonly canonical: boolean;
  /** It is what an alias stands for. If that refers to itself, the alias is kept. */
  readonly behindAlias?: boolean;
}

/** Deeper nesting than this is a type that expands for ever. */
const MAX_NESTING = 40;
const NO_SUBSTITUTION: Substitution = new Map();

function fault(reason: NoKey["reason"], type: Type): NoKey {
  return { kind: "fault", reason, type };
}

function allKeys(results: readonly (Key | NoKey)[]): readonly Key[] | NoKey {
  return results.find((result) => result.kind === "fault") ?? (results as Key[]);
}

export class TypeIds {
  readonly names: Names;
  readonly projectAliases: ProjectAliases;
  /** While this does not rise, all spellings give the same ids. */
  aliasesMet = 0;

  constructor(readonly compiler: Compiler) {
    this.names = new Names(compiler);
    this.projectAliases = new ProjectAliases(compiler);
  }

  /** The key to ask by: the canonical one, with the written id as its `was`. */
  keyOf(spelled: Spelled, substitution?: Substitution): Key | NoKey {
    const { aliasesMet } = this;
    const written = this.spell(spelled, substitution, "written");
    if (this.aliasesMet === aliasesMet) return written;
    const canonical = this.spell(spelled, substitution, "canonical");
    if (canonical.kind === "fault") return written;
    return written.kind === "fault" ? canonical : formerly(canonical, written);
  }

  spell({ type, written }: Spelled, substitution = NO_SUBSTITUTION, spelling: Spelling): Key | NoKey {
    const nested = spelling === "structural";
    return this.#key(type, { written, substitution, open: [], nested, canonical: spelling !== "written" });
  }

  /** What the type parameters of a class or an interface stand for in one use of it. */
  substitutionOf(
    view: NamedView,
    written: readonly ts.Node[],
    substitution = NO_SUBSTITUTION,
    spelling: Spelling,
  ): Substitution {
    const scope = { written, substitution, open: [], nested: true, canonical: spelling !== "written" };
    return new Map(view.parameters.map((parameter, at) => [parameter, this.#key(view.arguments[at], scope)]));
  }

  #key(type: Type, outer: Scope): Key | NoKey {
    if (outer.open.length > MAX_NESTING) return fault("anonymous", type);
    const scope = { ...outer, open: [...outer.open, type] };
    // Only an alias can refer to itself, as `type Tree = Tree[]` does.
    if (outer.open.includes(type)) {
      const alias = scope.behindAlias ? undefined : this.#rememberedAlias(type, { ...scope, canonical: false });
      return alias ?? fault("anonymous", type);
    }
    const view = this.compiler.view(type);
    switch (view.kind) {
      case "intrinsic":
        if (view.name === "error") return fault("broken", type);
        return { kind: ["any", "unknown", "never"].includes(view.name) ? "none" : "primitive", id: view.name };
      case "literal":
        return literalKey(view.value);
      case "enum":
        return enumKey(this.compiler, this.names, view.symbol) ?? fault("anonymous", type);
      case "parameter":
        return scope.substitution.get(type) ?? fault("parameter", type);
      case "generic":
        return fault("parameter", type);
      case "union":
        return this.#union(type, view.members, scope);
      default:
        return this.#object(type, view, scope);
    }
  }

  /** A name of its own wins over an alias, and an alias over structure. */
  #object(type: Type, view: TypeView, scope: Scope): Key | NoKey {
    const named = view.kind === "named" || view.kind === "classObject";
    if (view.kind === "intersection" || view.kind === "tuple") {
      const structure = this.#asArgument(type, scope, (inner) => this.#structure(type, view, inner));
      if (structure) return structure;
    }
    const alias = named ? undefined : this.#rememberedAlias(type, scope);
    if (alias && alias.kind !== "fault") return alias;
    const own = this.#structure(type, view, scope);
    if (own.kind !== "fault") return own;
    if (own.reason !== "anonymous") return own;
    const inferred = (): Alias | undefined => this.projectAliases.only(type);
    const found =
      (named ? this.#rememberedAlias(type, scope) : undefined) ??
      this.#writtenAlias(type, scope) ??
      this.#alias(type, inferred(), scope);
    return found ?? alias ?? own;
  }

  #structure(type: Type, view: TypeView, scope: Scope): Key | NoKey {
    const inner = { ...scope, nested: true };
    switch (view.kind) {
      case "named":
        return this.#applied(type, { symbol: view.symbol, arguments: view.arguments.slice(view.outer) }, scope);
      case "classObject": {
        const name = this.names.ofSymbol(view.symbol);
        return name ? { kind: "named", id: `typeof ${name}` } : fault("anonymous", type);
      }
      case "intersection": {
        const keys = allKeys(view.members.map((member) => this.#key(member, inner)));
        return "kind" in keys ? keys : intersectionKey(keys);
      }
      case "tuple": {
        const keys = allKeys(view.elements.map((element) => this.#key(element.type, inner)));
        if ("kind" in keys) return keys;
        const parts = view.elements.map(({ form }, at) => {
          const key = keys[at];
          if (form === "optional") return `${key.kind === "optional" ? key.inner.id : key.id}?`;
          return form === "rest" ? `...${key.id}` : key.id;
        });
        return { kind: "named", id: `${view.readonly ? "readonly " : ""}[${parts.join(",")}]` };
      }
      case "pattern":
        return this.#writtenAlias(type, scope) ?? { kind: "primitive", id: "string" };
      default:
        return fault("anonymous", type);
    }
  }

  #union(type: Type, members: readonly Type[], scope: Scope): Key | NoKey {
    const nullish: Key[] = [];
    const rest = members.filter((member) => {
      const view = this.compiler.view(member);
      const key = view.kind === "intrinsic" && [NULL, UNDEFINED].find(({ id }) => id === view.name);
      if (key) nullish.push(key);
      return !key;
    });
    if (rest.length < 2) return this.#joined(rest, nullish, scope);
    const defined = nullish.length ? this.compiler.nonNullable(type) : type;
    const view = this.compiler.view(defined);
    // `boolean` and enums are unions too.
    const whole = view.kind === "intrinsic" || view.kind === "enum" ? this.#key(defined, scope) : undefined;
    const joined = (inner: Scope): Key | NoKey => this.#joined(rest, nullish, inner);
    const spelledOut = whole
      ? undefined
      : (this.#asArgument(type, scope, joined) ?? this.#asArgument(defined, scope, joined));
    if (spelledOut) return spelledOut;
    const alias = whole ?? this.#rememberedAlias(defined, scope) ?? this.#rememberedAlias(type, scope);
    if (alias && alias.kind !== "fault") return unionKey([alias, ...nullish]);

    const structure = this.#joined(rest, nullish, { ...scope, nested: true });
    if (structure.kind !== "fault" && scope.nested) return structure;
    const inferred = structure.kind === "fault" ? this.projectAliases.only(defined) : undefined;
    const found =
      this.#writtenAlias(defined, scope) ?? this.#writtenAlias(type, scope) ?? this.#alias(defined, inferred, scope);
    return found && found.kind !== "fault" ? unionKey([found, ...nullish]) : structure;
  }

  #joined(members: readonly Type[], nullish: readonly Key[], scope: Scope): Key | NoKey {
    const gathered = asWholeEnum(this.compiler, members);
    if (gathered !== members) this.aliasesMet++;
    const keys = allKeys((scope.canonical ? gathered : members).map((member) => this.#key(member, scope)));
    return "kind" in keys ? keys : unionKey([...keys, ...nullish]);
  }

  /** The structure behind the alias of a type argument, if all its parts have ids. */
  #asArgument(type: Type, scope: Scope, structure: (inner: Scope) => Key | NoKey): Key | undefined {
    const alias = scope.canonical && scope.nested ? this.compiler.aliasOf(type) : undefined;
    const declaration = aliasDeclaration(this.compiler, alias?.symbol);
    if (!declaration || listsShapes(this.compiler, declaration)) return undefined;
    const key = structure({ ...scope, written: [...scope.written, declaration.type], behindAlias: true });
    return key.kind === "fault" ? undefined : key;
  }

  #rememberedAlias(type: Type, scope: Scope): Key | NoKey | undefined {
    return this.#alias(type, this.compiler.aliasOf(type), scope);
  }

  #writtenAlias(type: Type, scope: Scope): Key | undefined {
    this.aliasesMet++;
    for (const alias of writtenAliases(this.compiler, scope.written, type, scope.canonical)) {
      const key = this.#alias(type, alias, scope);
      if (key && key.kind !== "fault") return key;
    }
    return undefined;
  }

  #alias(type: Type, alias: Alias | undefined, scope: Scope): Key | NoKey | undefined {
    if (!alias) return undefined;
    this.aliasesMet++;
    const key = (scope.canonical ? this.#expanded(type, alias, scope) : undefined) ?? this.#applied(type, alias, scope);
    return key?.kind === "named" ? { ...key, primitive: holdsPrimitives(this.compiler, type) } : key;
  }

  /** The key of the other alias that an alias only names. */
  #expanded(type: Type, alias: Alias, scope: Scope): Key | undefined {
    const { compiler } = this;
    const next = expansionOf(compiler, alias.symbol);
    if (!next || scope.open.length > MAX_NESTING) return undefined;
    const substitution = new Map(scope.substitution);
    compiler.typeParametersOf(alias.symbol).forEach((parameter, at) => {
      const given = alias.arguments[at];
      const where = { ...scope, nested: true, substitution: given ? scope.substitution : substitution };
      substitution.set(parameter.type, this.#key(given ?? parameter.default ?? parameter.type, where));
    });
    const open = [...scope.open, type];
    const key = this.#alias(type, next, {
      ...scope,
      written: [next.node, ...scope.written],
      substitution,
      open,
      behindAlias: true,
    });
    if (!key || key.kind === "fault") return undefined;
    // `Record<string, string>` is a shape and no name: only the alias says what the type is for.
    const isShape =
      !key.id.includes("#") && compiler.isDefaultLibrary(compiler.declarationsOf(next.symbol)[0].getSourceFile());
    return isShape ? undefined : key;
  }

  /** `Name<Arguments>`. Trailing defaults are left out, so that a new parameter with a default changes no id. */
  #applied(type: Type, { symbol, arguments: args }: Alias, scope: Scope): Key | NoKey {
    const name = this.names.ofSymbol(symbol);
    if (!name) return fault("anonymous", type);
    if (!args.length) return namedKey(name, []);
    const asked = name === "Array" || name === "ReadonlyArray" || name === "typewire#Provider";
    const results = args.map((argument) => this.#key(argument, { ...scope, nested: scope.nested || !asked }));
    const parameters = this.compiler.typeParametersOf(symbol).slice(0, args.length);
    const substitution = new Map(parameters.map((parameter, at) => [parameter.type, results[at]]));
    for (let at = args.length - 1; at >= 0; at--) {
      const fallback = parameters[at]?.default;
      if (!fallback) break;
      const last = at === results.length - 1;
      if (last && fallback === args[at]) {
        results.pop();
        continue;
      }
      const given = results[at];
      const implied = this.#key(fallback, { ...scope, substitution, nested: true });
      if (given.kind === "fault" || implied.kind === "fault") break;
      const same = given.id === implied.id;
      if (!same && !isTemplate(given.id) && !isTemplate(implied.id)) break;
      if (same && last) results.pop();
      else results[at] = withDefault(given, implied);
    }
    const keys = allKeys(results);
    if ("kind" in keys) return keys;
    const key = namedKey(name, keys);
    if (key.kind !== "array" || !scope.canonical || scope.nested) return key;
    // Its elements are asked for by their own key, but in its id they are a type argument like any other.
    const element = this.#key(args[0], { ...scope, nested: true });
    return element.kind === "fault" ? key : { ...key, id: namedKey(name, [element]).id };
  }
}
