// Works out what the old library would do: which classes it builds, and which bindings answer each request.
import type TS from "typescript";
import { constructorOf, decoratorsOf, hasModifier, runnerOf } from "../code/syntax";
import { isConditional } from "../code/timeline";
import type { Timeline } from "../code/timeline";
import { isCall } from "../sites";
import type { Binding, ClassModel, Container, Lifetime, Request, Token } from "../sites";
import { ts } from "../project/compiler";
import type { Reader } from "../reading/reader";
import type { Containers } from "./containers";

/** What the library does to build a class, with all that the class inherits. */
export interface Construction {
  readonly parameters: readonly TS.ParameterDeclaration[];
  /** Those of the parameters, and then those of the properties. */
  readonly requests: readonly Request[];
  readonly postConstruct: readonly TS.ClassElement[];
  readonly preDestroy: readonly TS.ClassElement[];
}

/** Whether a node is certain to have run before another of the same function. */
function isJustAbove(node: TS.Node, later: TS.Node): boolean {
  const runner = runnerOf(node);
  return runner !== undefined && runner === runnerOf(later) && node.end <= later.pos && !isConditional(node);
}

export class Wiring {
  readonly #byToken = new Map<Token, Binding[]>();
  /** The requests that the program can make. Those of a class that nothing builds are not among them. */
  readonly live = new Set<Request>();
  /** Those of the program's bindings that build or call something which makes the request. */
  readonly askers = new Map<Request, Binding[]>();
  readonly #needs = new Map<Binding, readonly Request[]>();

  constructor(
    private readonly reader: Reader,
    private readonly containers: Containers,
    private readonly timeline: Timeline,
  ) {
    const { model } = reader;
    for (const binding of model.bindings) this.#add(binding);
    for (const request of model.requests) if (isCall(request)) this.live.add(request);
    for (const owner of model.classes.values())
      if (owner.fillsItself)
        this.constructionOf(owner.declaration).requests.forEach((request) => this.live.add(request));
    for (const request of this.live) if (!request.token) request.candidates = this.#candidatesOf(request);
    // The set grows as implicit bindings bring their own requests.
    for (const request of this.live)
      for (const token of request.token ? [request.token] : (request.candidates ?? []))
        this.#addImplicit(token, request);
    for (const request of this.live) request.answers = this.#answersTo(request);
  }

  bindingsOf(token: Token): readonly Binding[] {
    return this.#byToken.get(token) ?? [];
  }

  get tokens(): Token[] {
    return [...this.#byToken.keys()];
  }

  /** The requests that are made each time that a binding gives a new instance. */
  needsOf(binding: Binding): readonly Request[] {
    return this.#needs.get(binding) ?? [];
  }

  /** The bindings that may be built or handed out to answer a request. */
  reachedBy(request: Request, follows: (binding: Binding) => boolean = () => true): Set<Binding> {
    const reached = new Set(request.answers);
    for (const binding of reached) {
      const needs = follows(binding) ? this.needsOf(binding) : [];
      for (const need of needs) if (!need.isLazy) need.answers?.forEach((answer) => reached.add(answer));
    }
    return reached;
  }

  constructionOf(declaration: TS.ClassLikeDeclaration): Construction {
    const { references, model, library } = this.reader;
    const lineage = references.lineageOf(declaration);
    const owners: ClassModel[] = [];
    let reach = 0;
    for (const member of lineage) {
      const owner = model.classes.get(member);
      if (owner) owners.push(owner);
      reach = Math.max(reach - 1, owner?.inherits ?? library.inherits);
      if (!reach) break;
    }
    const parameters = lineage.map(constructorOf).find(Boolean)?.parameters ?? [];
    const requests = owners.flatMap((owner) => [...owner.requests.values()]);
    const nameOf = (member: TS.Node): string => (member as TS.ClassElement).name!.getText();
    const nearest = <T>(members: T[], name: (member: T) => string): T[] =>
      members.filter((member, index) => members.findIndex((other) => name(other) === name(member)) === index);
    const hooks = (kind: "postConstruct" | "preDestroy"): TS.ClassElement[] =>
      library.hasOneHook
        ? owners.flatMap((owner) => owner[kind]).slice(0, 1)
        : nearest(
            owners.toReversed().flatMap((owner) => owner[kind]),
            nameOf,
          );
    const properties = requests.filter(({ place }) => !ts.isParameter(place));
    return {
      parameters,
      requests: [
        ...parameters.flatMap((parameter) => requests.filter(({ place }) => place === parameter)),
        ...nearest(properties, ({ place }) => nameOf(place)),
      ],
      postConstruct: hooks("postConstruct"),
      preDestroy: hooks("preDestroy"),
    };
  }

  #add(binding: Binding): void {
    const { model, origins } = this.reader;
    const { source, token } = binding;
    this.#byToken.set(token, [...this.bindingsOf(token), binding]);
    let needs: readonly Request[] = [];
    if (source?.kind === "class") {
      const owner = this.reader.classOf(source.declaration);
      owner.bindings.push(binding);
      binding.lifetime ??= owner.lifetime;
      const isBuiltHere = ({ place }: Request): boolean => {
        const runner = runnerOf(place);
        const builds = runner && (ts.isConstructorDeclaration(runner) || ts.isPropertyDeclaration(runner));
        return Boolean(builds && runner.parent === source.declaration);
      };
      needs = [
        ...this.constructionOf(source.declaration).requests,
        ...model.requests.filter(isCall).filter(isBuiltHere),
      ];
    } else if (source?.kind === "factory") {
      const functions = origins.of(source.expression);
      needs = model.requests.filter((request) => isCall(request) && functions.includes(runnerOf(request.place)!));
    } else if (source?.kind === "function") needs = source.requests;
    else if (source?.kind === "alias") needs = [source.request];
    else if (source?.kind === "provider") this.live.add(source.request);
    this.#needs.set(binding, needs);
    if (binding.isEager)
      this.live.add((binding.start = { site: binding.site, kind: "one", place: binding.place, token }));
    for (const need of needs) {
      this.live.add(need);
      if (!isCall(need)) this.askers.set(need, [...(this.askers.get(need) ?? []), binding]);
    }
    if (source?.kind !== "value") binding.lifetime ??= this.#defaultLifetime(binding);
  }

  #lifetimesOf(container: Container): Lifetime[] {
    if (!container.inheritsOptions) return [container.lifetime ?? "transient"];
    const makers = this.containers.ancestryOf(container).filter(({ inheritsOptions }) => !inheritsOptions);
    return makers.map(({ lifetime }) => lifetime ?? "transient");
  }

  #defaultLifetime({ receiver, site }: Binding): Lifetime {
    const [lifetime = "transient", ...others] = new Set(
      this.containers.of(receiver).flatMap((c) => this.#lifetimesOf(c)),
    );
    if (others.length) site.leave("Its containers have different default scopes. Say whether it is a `singleton`.");
    return lifetime;
  }

  /** Registers a class that the library would build for want of a binding. */
  #addImplicit(token: Token, request: Request): void {
    const { library, model, references } = this.reader;
    const declaration = token.class;
    if (!declaration || request.kind === "presence" || request.kind === "removal") return;
    const binder = [...model.containers.values()].find((container) => container.bindsImplicitly);
    const lifetime = library.implicitLifetime ?? (binder && (binder.lifetime ?? "transient"));
    if (!lifetime && !request.bindsImplicitly) return;

    const explicit = this.bindingsOf(token);
    const dropsBindings = model.commands.some(({ kind }) => kind === "dropBindings");
    const dropsValues = model.commands.some(({ kind }) => kind === "dropInstances");
    const stands = (binding: Binding): boolean =>
      binding.place === declaration ||
      isJustAbove(binding.place, request.place) ||
      (!dropsBindings &&
        !(dropsValues && binding.source?.kind === "value") &&
        this.containers.of(binding.receiver).every((container) => !container.parent) &&
        this.timeline.alwaysRunsWith(binding.place, request.place));
    if (explicit.some(stands) || hasModifier(declaration, ts.ModifierFlags.Abstract)) return;

    const { parameters, requests } = this.constructionOf(declaration);
    const isFilled = (parameter: TS.ParameterDeclaration): boolean =>
      Boolean(parameter.questionToken ?? parameter.initializer) ||
      requests.some(({ place }) => place === parameter) ||
      decoratorsOf(parameter).length > 0;
    const isBuildable =
      parameters.every(isFilled) && references.project.owns(declaration) && ts.isClassDeclaration(declaration);
    if (!isBuildable) return;
    const receivers = isCall(request) ? [request.receiver] : (this.askers.get(request) ?? []).map((b) => b.receiver);
    const seesRoot = (container: Container): boolean =>
      this.containers.ancestryOf(container).includes(this.containers.root!);
    if (!receivers.flatMap((receiver) => this.containers.of(receiver)).every(seesRoot)) return;

    const owner = this.reader.classOf(declaration);
    const binding: Binding = {
      site: owner.sites[0] ?? model.site(declaration, "class", true),
      token,
      place: declaration,
      source: { kind: "class", declaration },
      lifetime: owner.lifetime ?? lifetime ?? "transient",
      isImplicit: true,
    };
    model.bindings.push(binding);
    this.#add(binding);
  }

  /** The tokens that an expression may have whose value only the run knows. */
  #candidatesOf({ tokenExpression, site }: Request): Token[] {
    const { origins, references, model } = this.reader;
    if (!tokenExpression) return [];
    const sources = origins.of(tokenExpression);
    const tokens = sources.map((origin) => this.reader.tokenAt(origin));
    if (tokens.every((token) => token !== undefined)) return [...new Set(tokens)];

    const { checker } = references.project;
    const kindsOf = (type: TS.Type): Token["kind"][] => {
      if (type.isUnion()) return type.types.flatMap(kindsOf);
      if (type.flags & ts.TypeFlags.StringLike) return ["string"];
      if (type.flags & ts.TypeFlags.ESSymbolLike) return ["symbol"];
      const isClass =
        type.getConstructSignatures().length || type.getProperty("prototype") || type.symbol?.name === "Function";
      return isClass ? ["class"] : ["string", "symbol", "class"];
    };
    const kinds = new Set(
      sources.flatMap((origin, index) => {
        const type = checker.getTypeAtLocation(origin);
        return tokens[index]?.kind ?? kindsOf(checker.getBaseConstraintOfType(type) ?? type);
      }),
    );
    const buildsAny =
      this.reader.library.implicitLifetime ?? [...model.containers.values()].some((c) => c.bindsImplicitly);
    const decorated = buildsAny ? [...model.classes.values()].filter(({ sites }) => sites.length) : [];
    const all = [...this.tokens, ...decorated.map(({ declaration }) => this.reader.tokenAt(declaration)!)];
    const candidates = [...new Set(all)].filter(({ kind }) => kinds.has(kind));
    const classes = candidates.filter(({ kind }) => kind === "class");
    if (!classes.length || classes.length === candidates.length || tokens.some(Boolean)) return candidates;
    // Only code outside the project makes this request, as a framework does for its controllers.
    site.doubt("This now takes only a class. If it is given other tokens too, pass those as qualifiers.");
    return classes;
  }

  #answersTo(request: Request): Binding[] {
    const all = (request.token ? [request.token] : request.candidates!).flatMap((token) => this.bindingsOf(token));
    const bindings = request.kind === "presence" ? all.filter(({ isImplicit }) => !isImplicit) : all;
    if (request.ignoresConstraints) return bindings;
    // A binding with no constraint answers to any name.
    if (request.token && bindings.length && bindings.every(({ constraint }) => !constraint))
      request.name = request.tag = undefined;
    const { name, tag } = request;
    return bindings.filter(({ constraint }) => {
      if (!constraint) return true;
      if (constraint.kind === "default") return name === undefined && tag === undefined;
      if (constraint.kind !== "parent") {
        if (constraint.kind === "tag") return constraint.text === tag;
        return typeof name === "string" ? constraint.text === name : name !== undefined;
      }
      const isParent = ({ token, source }: Binding): boolean =>
        constraint.isByClass && constraint.token.kind !== "string"
          ? source?.kind === "class" && source.declaration === constraint.token.class
          : token === constraint.token;
      const askers = this.askers.get(request) ?? [];
      if (askers.some(isParent) && !askers.every(isParent))
        request.site.leave("The classes that share it get different bindings. Give each a qualifier of its own.");
      return askers.some(isParent);
    });
  }
}
