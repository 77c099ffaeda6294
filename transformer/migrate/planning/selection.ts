// Makes each request select exactly the bindings that its token did.
//
// typewire files a class under all that it extends or implements, so a request by type may match more than the token
// did. Where it would, the binding becomes `primary` if that settles it. Otherwise both sides get a qualifier.
import type TS from "typescript";
import { isCall } from "../sites";
import type { Binding, Request, Token } from "../sites";
import type { Plan } from "./plan";

/** What tells a token's bindings apart: a name, a tag or a parent. */
function variantOf({ constraint }: Binding): string {
  if (!constraint || constraint.kind === "default") return "";
  return constraint.kind === "parent" ? constraint.token.label : constraint.text;
}

/** Gives each variant of each token a qualifier that no other has. */
class Qualifiers {
  readonly #prefixes = new Map<Token, string>();
  readonly #labels = new Map<Token, string>();
  readonly #taken = new Set<string>();

  /** `exact` are the tokens from which the run works out a qualifier. */
  constructor(
    private readonly plan: Plan,
    exact: ReadonlySet<Token>,
  ) {
    for (const token of exact) this.#name(token, false);
    // A token that is a string has first claim on that text.
    for (const token of plan.wiring.tokens) if (token.kind === "string") this.#name(token, true);
  }

  #name(token: Token, mayShorten: boolean): void {
    if (this.#labels.has(token)) return;
    let label = token.label || "token";
    for (let count = 2; this.#taken.has(label); count++) label = `${token.label}${count}`;
    this.#taken.add(label);
    const variants = this.plan.wiring.bindingsOf(token).filter(variantOf);
    const isShort =
      mayShorten &&
      variants.every((binding) => binding.constraint!.kind === "name" && !this.#taken.has(variantOf(binding)));
    const prefix = isShort ? "" : `${label}:`;
    for (const binding of variants) this.#taken.add(prefix + variantOf(binding));
    this.#labels.set(token, label);
    this.#prefixes.set(token, prefix);
  }

  prefixOf(token: Token): string {
    this.#name(token, true);
    return this.#prefixes.get(token)!;
  }

  of(token: Token, variant = ""): string {
    const prefix = this.prefixOf(token);
    if (!variant) return this.#labels.get(token)!;
    const isBound = this.plan.wiring.bindingsOf(token).some((binding) => variantOf(binding) === variant);
    return isBound ? prefix + variant : `${this.#labels.get(token)}:${variant}`;
  }
}

/** The bindings that typewire might file under a request's key. */
export function matchesOf(plan: Plan, { key, group }: Pick<Request, "key" | "group">): Binding[] {
  const { types, model, references } = plan;
  if (!key) return [];
  return model.bindings.filter(({ source, type, isReplaced, group: own }) => {
    if (group && own !== group) return false;
    if (source?.kind !== "class" || isReplaced) return Boolean(type && types.mayProvide(type.type, key.type));
    const added = references.lineageOf(source.declaration).flatMap((c) => model.classes.get(c)?.implements ?? []);
    return [types.instanceType(source.declaration), ...added.map((base) => base.type)].some((provided) =>
      types.mayProvide(provided, key.type),
    );
  });
}

/** Whether a request looks by the very type that the source gives it. */
export function looksByWritten(plan: Plan, { key, written }: Request): boolean {
  return Boolean(key && written && plan.types.isSame(key, plan.types.named(written)));
}

/** Whether typewire can fill a parameter from its type alone, with options. */
export function isWiredByType(plan: Plan, request: Request): boolean {
  const { type } = request.place as TS.ParameterDeclaration;
  if (!type || !looksByWritten(plan, request) || request.written!.getSourceFile() !== type.getSourceFile())
    return false;
  if (request.written!.pos < type.pos || request.written!.end > type.end) return false;
  // What provides an array as a whole would be taken in place of the list.
  return (
    request.kind === "one" ||
    request.qualifier !== undefined ||
    !matchesOf(plan, { key: plan.types.named(type) }).length
  );
}

class Selection {
  readonly #qualifiers: Qualifiers;
  /** The bindings that some request passes over because another is `primary`, and which must not be so themselves. */
  readonly #outranked = new Set<Binding>();
  readonly #matches = new Map<unknown, Binding[]>();

  constructor(private readonly plan: Plan) {
    const dynamic = [...plan.wiring.live].filter((request) => !request.token && this.#canBeDynamic(request));
    const exact = dynamic.flatMap(({ candidates }) => candidates!.filter(({ kind }) => kind !== "class"));
    this.#qualifiers = new Qualifiers(plan, new Set(exact));
    for (const token of new Set(exact)) plan.wiring.bindingsOf(token).forEach((binding) => this.#qualify(binding));
    for (const { candidates, site } of dynamic) {
      if (candidates!.some((token) => token.kind !== "class" && this.#qualifiers.of(token) !== token.label))
        site.leave("Only the run knows this token, and two tokens have one description. Pass a qualifier instead.");
    }
  }

  #canBeDynamic(request: Request): boolean {
    const { site, candidates = [], kind, name, tag } = request;
    const kinds = new Set(candidates.map((token) => token.kind));
    const isNamed = name !== undefined;
    if (kinds.size !== 1 || tag || candidates.some((token) => token.kind === "symbol" && !token.isDescribed))
      site.leave("Only the run knows this token. Take a `TypeKey<T>` or a qualifier, and pass it to `inject`.");
    else if (kinds.has("class") && (isNamed || kind === "presence" || kind === "removal"))
      site.leave("Only the run knows this class. Take a `TypeKey<T>` in its place.");
    else if (request.ignoresConstraints && request.answers!.some(variantOf))
      site.leave("Only the run knows this token, and some of its bindings have names. Give those a `group`.");
    return !site.isLeft;
  }

  #qualify(binding: Binding): string {
    const { token } = binding;
    const qualifier = this.#qualifiers.of(token, variantOf(binding));
    for (const other of this.plan.wiring.bindingsOf(token))
      if (variantOf(other) === variantOf(binding)) other.qualifier = qualifier;
    return qualifier;
  }

  #intrudersOf(request: Request): Binding[] {
    const { key, group } = request;
    const matches = group
      ? matchesOf(this.plan, request)
      : (this.#matches.get(key!.type) ?? matchesOf(this.plan, request));
    if (!group) this.#matches.set(key!.type, matches);
    return matches.filter((binding) => !request.answers!.includes(binding));
  }

  /** Makes a request's only binding `primary`, if it then wins against the others in every container. */
  #prefer(request: Request, intruders: readonly Binding[]): boolean {
    const { containers, wiring } = this.plan;
    const [binding, ...others] = request.answers!;
    if (!binding || others.length || request.kind !== "one" || request.isOptional) return false;
    const isGeneric = binding.source?.kind === "class" && binding.source.declaration.typeParameters;
    const isRemoved = [...wiring.live].some(({ kind, answers }) => kind === "removal" && answers!.includes(binding));
    if (isGeneric || isRemoved || binding.group || binding.rank === "fallback" || this.#outranked.has(binding))
      return false;
    const homes = containers.of(binding.receiver).map((container) => containers.ancestryOf(container));
    const isBeaten = ({ rank, receiver }: Binding): boolean =>
      rank !== "primary" && containers.of(receiver).every((c) => !c.parent || homes.every((home) => home.includes(c)));
    if (!intruders.every(isBeaten)) return false;
    binding.rank = "primary";
    for (const intruder of intruders) this.#outranked.add(intruder);
    return true;
  }

  select(request: Request): void {
    const { types, wiring } = this.plan;
    const { token, key, name, site } = request;
    const answers = request.answers!;
    if (!token) return;
    if (name !== undefined && typeof name !== "string") {
      answers.forEach((binding) => this.#qualify(binding));
      request.qualifier = this.#qualifiers.prefixOf(token);
      if (answers.some(({ constraint }) => constraint?.kind !== "name"))
        site.leave("Only the run knows this name, and a binding answers to every name. Ask for a `Keyed` map.");
      return;
    }
    const variants = new Set(answers.map(variantOf));
    const isNamed = variants.size === 1 && !variants.has("");
    if (key && !types.needsQualifier(key) && !isNamed) {
      const intruders = this.#intrudersOf(request);
      if (!intruders.length || this.#prefer(request, intruders)) return;
    }
    if (variants.size > 1) {
      if (!key || types.needsQualifier(key) || request.kind === "one")
        return site.leave(
          "Several bindings with different constraints answer it. Give them one `group`, and ask for that.",
        );
      const isWhole = wiring.bindingsOf(token).every((binding) => answers.includes(binding));
      request.group = this.#qualifiers.of(token);
      for (const binding of answers) binding.group = request.group;
      if (!isWhole) site.doubt("Check that its `group` holds the bindings that it got before, and no others.");
      return;
    }
    request.qualifier = answers.length ? this.#qualify(answers[0]) : this.#qualifiers.of(token, name ?? request.tag);
    const shares = (other: Binding): boolean =>
      !answers.includes(other) && variants.has(variantOf(other)) && (!request.group || other.group === request.group);
    if (
      wiring.bindingsOf(token).some(shares) ||
      (!answers.length && wiring.bindingsOf(token).some((b) => b.isImplicit))
    )
      site.leave("The class is now registered whether or not this token is. Keep a flag of your own.");
  }

  /** A class that only the run knows is asked for with no qualifier. */
  selectClasses(request: Request): void {
    const { types, wiring } = this.plan;
    const unsettled = request.candidates!.filter((token) => {
      const key = token.class?.name && types.ofClass(token.class.name);
      const answers = [...wiring.bindingsOf(token)];
      const plain = { ...request, token, key, answers };
      const intruders = key && answers.length ? this.#intrudersOf(plain) : [];
      return intruders.length && !this.#prefer(plain, intruders);
    });
    if (unsettled.length) {
      const names = unsettled.map(({ label }) => label).join(", ");
      request.site.doubt(`If this asks for ${names}, several injectables match. Mark the right one \`primary\`.`);
    }
  }

  /** What has no type of its own is found by its qualifier, and a name is kept even if nothing asks by it. */
  qualifyRest(): void {
    const { model, types } = this.plan;
    for (const binding of model.bindings) {
      const { source, type, isClosed, isReplaced } = binding;
      const isUnkeyed =
        (source?.kind !== "class" || isReplaced) && (!type || !types.isKey(type) || types.needsQualifier(type));
      if (isUnkeyed || isClosed || variantOf(binding)) this.#qualify(binding);
    }
  }
}

export function planSelection(plan: Plan): void {
  const selection = new Selection(plan);
  const requests = [...plan.wiring.live];
  for (const request of requests)
    if (isCall(request) && !request.site.isLeft && request.candidates?.[0]?.class) selection.selectClasses(request);
  // The token that is asked for most often has first claim on the plain spelling.
  const counts = new Map<Token | undefined, number>();
  for (const { token } of requests) counts.set(token, (counts.get(token) ?? 0) + 1);
  for (const request of requests.toSorted((a, b) => counts.get(b.token)! - counts.get(a.token)!))
    selection.select(request);
  selection.qualifyRest();
}
