// What a project does with its container, in terms that all three libraries share. The readers fill it in, the
// planners add typewire's spelling, and the writers turn that into edits.
import type TS from "typescript";
import type { NamedType } from "./code/type-keys";

/** One use of the old library: a decorator, a call or a type. */
export class Site {
  /** What a person has to do here. */
  todo?: string;
  /** The site stays as it was written. A site with a `todo` that is not left is converted, but needs a look. */
  isLeft = false;

  constructor(
    readonly node: TS.Node,
    /** The library's name for what is used, such as `resolve()`. */
    readonly idiom: string,
    /** Nothing of the library is written here, as on a parameter that it fills by its class. */
    readonly isImplied = false,
  ) {}

  leave(todo: string): undefined {
    if (!this.isLeft) this.todo = todo;
    this.isLeft = true;
  }

  doubt(todo: string): undefined {
    this.todo ??= todo;
  }
}

/** What the old library looks bindings up by. There is one object for each distinct value. */
export interface Token {
  readonly kind: "string" | "symbol" | "class";
  /** The string, the symbol's description, or the name of the class or the variable. */
  readonly label: string;
  /** It is a symbol whose description is its label. */
  readonly isDescribed?: boolean;
  readonly class?: TS.ClassLikeDeclaration;
  /** The `T` of a `Token<T>`. */
  readonly type?: TS.TypeNode;
}

/** `container` is one instance for each container, and `resolution` one for each request from outside. */
export type Lifetime = "transient" | "singleton" | "container" | "resolution";

export interface ClassSource {
  readonly kind: "class";
  readonly declaration: TS.ClassLikeDeclaration;
  readonly expression?: TS.Expression;
  /** The class is one branch of `a ? B : C`. Each branch has a binding of its own. */
  readonly choice?: { readonly condition: TS.Expression; readonly branches: readonly ClassSource[] };
}

export type Source =
  | ClassSource
  | { readonly kind: "value"; readonly expression: TS.Expression }
  /** A function that is given the container. */
  | { readonly kind: "factory"; readonly expression: TS.Expression }
  /** A function that is given the results of some requests. */
  | { readonly kind: "function"; readonly expression: TS.Expression; readonly requests: readonly Request[] }
  /** The result of a request, or of one of its methods. */
  | { readonly kind: "alias"; readonly request: Request; readonly method?: string }
  /** A function that makes a request at each call. */
  | { readonly kind: "provider"; readonly request: Request };

/** Which requests a binding answers, if not all. */
export type Constraint =
  | { readonly kind: "default" }
  | { readonly kind: "name" | "tag"; readonly text: string }
  /** The token of the binding that asks, or with `isByClass` the class that it builds. */
  | { readonly kind: "parent"; readonly token: Token; readonly isByClass: boolean };

export interface Binding {
  readonly site: Site;
  readonly token: Token;
  /** The call that binds, the loop of such calls, or the class whose decorator binds. */
  readonly place: TS.Node;
  /** The container as it is written. A decorator has none, and binds in the root. */
  readonly receiver?: TS.Expression;
  /** A binding that is left may have none. */
  source?: Source;
  /** With none, the default of its container applies. */
  lifetime?: Lifetime;
  constraint?: Constraint;
  typeArgument?: TS.TypeNode;
  /** It removes the earlier bindings of its token. */
  replaces?: boolean;
  /** The library builds the class with no registration, if its token has no other binding. */
  isImplicit?: boolean;
  /** It is built as soon as it is bound. */
  isEager?: boolean;
  onActivation?: TS.Expression;
  onDeactivation?: TS.Expression;

  /** The type argument of its declaration. A class has none, and with none anything else is declared as `unknown`. */
  type?: NamedType;
  /** It is a generic class that is registered once, with `any` for its type arguments. */
  isClosed?: boolean;
  qualifier?: string;
  group?: string;
  rank?: "primary" | "fallback";
  /** The requests for the earlier bindings that it has to remove first. */
  clears?: Request[];
  /** Its `onActivation` gives another object in place of the instance, so it is declared as a factory. */
  isReplaced?: boolean;
  /** The request that builds an eager one. */
  start?: Request;
  /** It gives a promise. */
  isAsync?: boolean;
  /** It is declared in a function, since a request above it in its module is to get another answer. */
  isLate?: boolean;
}

export interface Request {
  readonly site: Site;
  /** A `presence` asks whether there is a binding, and a `removal` removes all that there are. */
  readonly kind: "one" | "all" | "presence" | "removal";
  /** The call, the parameter or the property. */
  readonly place: TS.Node;
  readonly receiver?: TS.Expression;
  /** There is none if only the run knows it. */
  readonly token?: Token;
  readonly tokenExpression?: TS.Expression;
  /** The text of a name, or the expression of one that only the run knows. A provider takes it as its parameter. */
  name?: string | TS.Expression | { readonly parameter: string };
  tag?: string;
  ignoresConstraints?: boolean;
  isOptional?: boolean;
  isAsync?: boolean;
  isLazy?: boolean;
  /** It does not look in the container's parent. */
  isOwnOnly?: boolean;
  /** The class is built even if it has no binding. */
  bindsImplicitly?: boolean;
  /** The type that the source gives to the result, or to each element of a list. */
  written?: TS.TypeNode;

  /** The bindings that may answer it. */
  answers?: Binding[];
  /** The type by which typewire looks it up. With none, the qualifier alone decides. */
  key?: NamedType;
  /** For a name that only the run knows, this is the text before that name. */
  qualifier?: string;
  group?: string;
  /** The tokens that it may be made with, if only the run knows which. */
  candidates?: Token[];
  opensScope?: boolean;
  /** How a property is filled, if not by an initialiser: by the `init` of each binding, or at each read. */
  filledBy?: "init" | "getter";
}

/** A class with the library's decorators, or one that the container builds. */
export interface ClassModel {
  readonly declaration: TS.ClassLikeDeclaration;
  /** The sites of the class's own decorators. */
  readonly sites: Site[];
  /** The decorators of its parameters and members. */
  readonly memberSites: Map<TS.Node, Site[]>;
  /** The requests of its own constructor and properties. */
  readonly requests: Map<TS.Node, Request>;
  readonly postConstruct: TS.ClassElement[];
  readonly preDestroy: TS.ClassElement[];
  /** How many base classes it takes parameters, properties and hooks from. */
  inherits: number;
  lifetime?: Lifetime;
  /** `new` fills the parameters that its caller leaves out. */
  fillsItself?: boolean;

  /** The bindings that build it. */
  bindings: Binding[];
  /** The types to add to its `implements`. */
  implements: NamedType[];
}

export interface Container {
  /** The expression that creates it. The global container has none. */
  readonly site?: Site;
  readonly parent?: TS.Expression;
  readonly lifetime?: Lifetime;
  readonly bindsImplicitly?: boolean;
  /** It takes its parent's default lifetime. */
  readonly inheritsOptions?: boolean;
  hasOwnSingletons?: boolean;
}

/** A call of the container that neither binds nor asks. */
export interface Command {
  readonly site: Site;
  readonly kind: "load" | "dropInstances" | "dropBindings" | "dispose" | "nothing";
  readonly call: TS.CallExpression;
  readonly receiver?: TS.Expression;
}

export class Model {
  readonly sites: Site[] = [];
  readonly bindings: Binding[] = [];
  readonly requests: Request[] = [];
  readonly commands: Command[] = [];
  readonly classes = new Map<TS.Node, ClassModel>();
  /** The containers that the project creates, by the expression that does. */
  readonly containers = new Map<TS.Node, Container>();
  /** The sites of `new ContainerModule(...)`. */
  readonly modules: Site[] = [];
  /** The uses of the library's types. */
  readonly types: { readonly site: Site; readonly spelling: TypeSpelling }[] = [];
  /** The sites of `new Token(...)`. */
  readonly tokenObjects: { readonly site: Site; readonly token: Token }[] = [];

  site(node: TS.Node, idiom: string, isImplied = false): Site {
    const site = new Site(node, idiom, isImplied);
    this.sites.push(site);
    return site;
  }
}

/** `own` gives the local name of one of typewire's types. */
export type TypeSpelling = (typeArguments: readonly string[], own: (name: string) => string) => string;

/** Whether a request is a call in the source, as opposed to a member or a part of a binding. */
export function isCall(request: Request): boolean {
  return request.receiver !== undefined;
}

/** The condition of which a binding's class is one branch. */
export function choiceOf({ source }: Binding): TS.Expression | undefined {
  return source?.kind === "class" ? source.choice?.condition : undefined;
}
