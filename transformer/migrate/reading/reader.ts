// What the readers of the three libraries share: tokens, classes, requests, and the library's own names.
import type TS from "typescript";
import type { Origins } from "../code/origins";
import type { References } from "../code/references";
import {
  decoratorsOf,
  isDiscarded,
  isFunction,
  referenceOf,
  returnedBy,
  unwrapped,
  walk,
  wrapped,
} from "../code/syntax";
import { elementOf, typeAround } from "../code/type-keys";
import { isCall, Model } from "../sites";
import type { Binding, ClassModel, Command, Request, Site, Source, Token } from "../sites";
import { ts } from "../project/compiler";
import { branchesOf } from "./alternatives";
import type { Loop } from "./alternatives";
import { packageOf } from "./library";
import type { Rules } from "./library";

/** A call of a container's method. */
export interface MethodCall {
  readonly call: TS.CallExpression;
  readonly method: string;
  readonly receiver: TS.Expression;
}

export interface Decoration {
  readonly site: Site;
  readonly name: string;
  readonly args: readonly TS.Expression[];
  /** The class, the member or the parameter. */
  readonly target: TS.Node;
  readonly owner: ClassModel;
}

/** A library's rules, with the functions that read its uses. What they do not claim is listed for the user. */
export interface Library extends Rules {
  readCall(reader: Reader, call: MethodCall): void;
  readDecorator(reader: Reader, decoration: Decoration): void;
  /** Reads `new` or a call of one of the library's own exports. */
  readCreation?(reader: Reader, node: TS.NewExpression | TS.CallExpression, name: string): void;
  /** Whether a parameter gets what the base class asks for at its position. `own` is its own request. */
  takesFromBase?(owner: ClassModel, own: Request | undefined): boolean;
}

export class Reader {
  readonly model = new Model();
  /** The references to the library that a site has accounted for. */
  readonly claimed = new Set<TS.Node>();
  /** While a loop is read for one of its classes: that class, and the loop. */
  turn?: { readonly loop: Loop; readonly expression: TS.Expression };
  readonly #tokens = new Map<unknown, Token>();

  constructor(
    readonly library: Library,
    readonly references: References,
    readonly origins: Origins,
  ) {}

  isLibrary(declaration: TS.Node | undefined): boolean {
    const found = declaration && packageOf(declaration.getSourceFile());
    return Boolean(found && this.library.owns(found.name));
  }

  /** The name that the library declares for what a reference refers to. */
  nameOf(reference: TS.Node): string | undefined {
    const declaration = this.references.declarationOf(reference);
    return this.isLibrary(declaration) ? ((declaration as TS.NamedDeclaration).name?.getText() ?? "") : undefined;
  }

  /** Accounts for each part of a reference such as `Lifecycle.Singleton`. */
  claim(reference: TS.Node): void {
    walk(reference, (node) => void (ts.isIdentifier(node) && this.claimed.add(referenceOf(node))));
  }

  /** The site of a method's call. */
  siteOf({ call, method }: MethodCall, node: TS.Node = call): Site {
    this.claimed.add(unwrapped(call.expression));
    const earlier = this.turn && this.model.sites.findLast((site) => site.node === node);
    return earlier ?? this.model.site(node, `${method}()`);
  }

  /** The class of this turn in place of a loop's variable. */
  #current(expression: TS.Expression): TS.Expression {
    const { turn, references } = this;
    return turn && references.declarationOf(unwrapped(expression)) === turn.loop.variable
      ? turn.expression
      : expression;
  }

  /** The argument of a call or a `new` of one of the library's exports, if `expression` is that. */
  argumentOf(expression: TS.Expression, name: string): TS.Expression | undefined {
    const node = unwrapped(expression);
    if (!(ts.isCallExpression(node) || ts.isNewExpression(node)) || this.nameOf(node.expression) !== name) return;
    this.claim(node.expression);
    return node.arguments?.[0];
  }

  /** What a function such as `() => Db` gives. */
  resultOf(expression: TS.Expression | undefined): TS.Expression | undefined {
    const fn = expression && unwrapped(expression);
    const results = fn && isFunction(fn) ? returnedBy(fn) : [];
    return results.length === 1 ? results[0] : undefined;
  }

  /** The token that an expression always has. */
  token(expression: TS.Expression): Token | undefined {
    const text = this.origins.literal(expression);
    if (text !== undefined) return this.#intern(`"${text}`, { kind: "string", label: String(text) });
    const origin = this.origins.constant(this.#current(expression));
    return origin && this.tokenAt(origin);
  }

  /** The token that an origin makes. */
  tokenAt(origin: TS.Node): Token | undefined {
    if (ts.isClassLike(origin)) {
      return this.#intern(origin, { kind: "class", label: origin.name?.text ?? "default", class: origin });
    }
    if (ts.isStringLiteralLike(origin)) return this.token(origin);
    if (!ts.isCallExpression(origin) && !ts.isNewExpression(origin)) return undefined;
    const description = origin.arguments?.[0] && this.origins.literal(origin.arguments[0])?.toString();
    const label = description ?? (wrapped(origin).parent as TS.NamedDeclaration).name?.getText() ?? "token";
    const symbol = { kind: "symbol", label, isDescribed: description !== undefined } as const;
    const maker = origin.expression.getText();
    if (maker === "Symbol.for") return symbol.isDescribed ? this.#intern(`for ${label}`, symbol) : undefined;
    if (maker === "Symbol") return this.#intern(origin, symbol);
    // A `Token` object is replaced by a string.
    if (this.nameOf(origin.expression) !== "Token") return undefined;
    return this.#intern(origin, { kind: "string", label, type: origin.typeArguments?.[0] });
  }

  #intern(identity: unknown, token: Token): Token {
    if (!this.#tokens.has(identity)) this.#tokens.set(identity, token);
    return this.#tokens.get(identity)!;
  }

  /** The token that decorator metadata records for a type: its class, if it is one. */
  tokenOfType(type: TS.TypeNode | undefined): Token | undefined {
    if (!type || !ts.isTypeReferenceNode(type)) return undefined;
    const declaration = this.references.project.checker.getTypeAtLocation(type).symbol?.valueDeclaration;
    return declaration && ts.isClassLike(declaration) ? this.tokenAt(declaration) : undefined;
  }

  classOf(declaration: TS.ClassLikeDeclaration): ClassModel {
    const { classes } = this.model;
    if (!classes.has(declaration)) {
      classes.set(declaration, {
        declaration,
        sites: [],
        memberSites: new Map(),
        requests: new Map(),
        postConstruct: [],
        preDestroy: [],
        inherits: this.library.inherits,
        bindings: [],
        implements: [],
      });
    }
    return classes.get(declaration)!;
  }

  /** For a condition that chooses a class, this is its first branch, and `bind` adds the others. */
  classSource(site: Site, written: TS.Expression): Source | undefined {
    const [first, ...others] = branchesOf(this.#current(written)).map((expression) => {
      const declaration = this.origins.constant(expression);
      return declaration && ts.isClassLike(declaration)
        ? ({ kind: "class", declaration, expression } as const)
        : undefined;
    });
    if (first && !others.length) return first;
    if (first && others.every((other) => other !== undefined) && !ts.isDecorator(site.node))
      return { ...first, choice: { condition: written, branches: [first, ...others] } };
    return site.leave("Only the run knows what this binds. Name each class in a call of `injectable(Class)`.");
  }

  /** Adds a binding, if its token is known. */
  bind(site: Site, token: TS.Expression | Token, rest: Omit<Binding, "site" | "token">): void {
    const known = "label" in token ? token : this.token(token);
    if (!known) {
      return site.leave("Only the run knows this token. Declare the injectable with `{ qualifier: name }`.");
    }
    const choice = rest.source?.kind === "class" ? rest.source.choice : undefined;
    const place = this.turn?.loop.node ?? rest.place;
    for (const source of choice?.branches.map((branch) => ({ ...branch, choice })) ?? [rest.source])
      this.model.bindings.push({ site, token: known, ...rest, source, place });
  }

  /** Adds the binding that a class's decorator makes. */
  bindClass({ site, owner }: Decoration, token: TS.Expression | undefined, rest: Partial<Binding>): void {
    const { declaration } = owner;
    this.bind(site, token ?? this.tokenAt(declaration)!, {
      place: declaration,
      source: { kind: "class", declaration },
      ...rest,
    });
  }

  ask(site: Site, expression: TS.Expression | undefined, rest: Omit<Request, "site">): Request {
    const token = expression && this.token(expression);
    const request: Request = { site, token, tokenExpression: expression, ...rest };
    const { place } = request;
    const givesInstance = request.kind === "one" || request.kind === "all";
    const around = givesInstance ? typeAround(place, request.kind === "all") : undefined;
    const declared = token?.type ?? (expression && this.#typeOfToken(expression));
    if (isCall(request)) request.written = (place as TS.CallExpression).typeArguments?.[0] ?? declared ?? around;
    request.written ??= declared;
    this.model.requests.push(request);
    return request;
  }

  /** The `Db` of a token that is declared as `InjectionToken<Db>` or the like. */
  #typeOfToken(expression: TS.Expression): TS.TypeNode | undefined {
    const { type } = (this.references.declarationOf(unwrapped(expression)) ?? {}) as Partial<TS.VariableDeclaration>;
    return type && ts.isTypeReferenceNode(type) && this.nameOf(type.typeName) ? type.typeArguments?.[0] : undefined;
  }

  /** Adds the request of a call whose first argument is the token. */
  askByCall(call: MethodCall, kind: Request["kind"], rest: Partial<Request> = {}): Request {
    const site = this.siteOf(call);
    const [first] = call.call.arguments;
    if (!first || call.call.arguments.some(ts.isSpreadElement)) site.leave("Pass the arguments one by one.");
    if (kind === "removal") this.needsNoResult(site, call.call);
    return this.ask(site, first, { kind, place: call.call, receiver: call.receiver, ...rest });
  }

  /** Adds the request of a parameter or a property. */
  askByMember(
    decoration: Decoration,
    expression: TS.Expression | undefined,
    rest: Omit<Request, "site" | "place">,
  ): void {
    const { site, target, owner } = decoration;
    const { type } = (ts.isSetAccessor(target) ? target.parameters[0] : target) as TS.PropertyDeclaration;
    const written = type && (rest.kind === "all" ? elementOf(type) : type);
    const request = this.ask(site, expression, { place: target, written, ...rest });
    if (!request.token) site.leave("Only the run knows this token. Write `= inject<Type>(name)` in its place.");
    owner.requests.set(target, request);
  }

  command(call: MethodCall, kind: Command["kind"]): Site {
    const site = this.siteOf(call);
    this.model.commands.push({ site, kind, call: call.call, receiver: call.receiver });
    if (kind !== "dispose" && kind !== "load") this.needsNoResult(site, call.call);
    return site;
  }

  /** Leaves a call whose result is used, since typewire's counterpart has none. */
  needsNoResult(site: Site, call: TS.Node): void {
    const { parent } = wrapped(call);
    const isChained = ts.isPropertyAccessExpression(parent) && this.nameOf(parent) !== undefined;
    if (isChained && ts.isCallExpression(parent.parent)) {
      // A chain of registrations becomes a sequence of statements, which gives nothing.
      if (parent.name.text.match(/^(register|set$)/)) return this.needsNoResult(site, parent.parent);
    } else if (isDiscarded(call)) {
      return;
    }
    site.leave("Its result is used. Make the call a statement of its own.");
  }

  /** The members of an options argument. The site is left if they are not all known. */
  options(site: Site, expression: TS.Expression | undefined, known: readonly string[]): Map<string, TS.Expression> {
    const members = expression ? this.origins.members(expression) : new Map<string, TS.Expression>();
    const unknown = [...(members?.keys() ?? [])].find((name) => !known.includes(name));
    if (!members) site.leave("Only the run knows its options. Write them as typewire's, by hand.");
    else if (unknown) site.leave(`typewire has no counterpart of the option \`${unknown}\`.`);
    return members ?? new Map();
  }

  flag(site: Site, expression: TS.Expression | undefined): boolean {
    const value = expression ? this.origins.literal(expression) : false;
    if (typeof value !== "boolean") site.leave("Only the run knows its options. Write them as typewire's, by hand.");
    return value === true;
  }

  /** The name of the library's constant that an expression is, such as `Singleton` for `Lifecycle.Singleton`. */
  constantName(expression: TS.Expression): string | undefined {
    const origin = this.origins.constant(expression);
    if (origin && ts.isStringLiteralLike(origin)) return origin.text;
    // A constant that is kept in a variable stays, and is listed.
    if (origin && this.nameOf(origin) && origin.pos >= expression.pos && origin.end <= expression.end)
      this.claim(origin);
    return origin && this.nameOf(origin);
  }

  hasForeignDecorator(node: TS.Node): boolean {
    const callee = ({ expression }: TS.Decorator): TS.Node =>
      ts.isCallExpression(expression) ? expression.expression : expression;
    return decoratorsOf(node).some((decorator) => this.nameOf(callee(decorator)) === undefined);
  }
}
