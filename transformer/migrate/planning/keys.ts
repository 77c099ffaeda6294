// Chooses the type that each value is declared with, and the type by which each request looks.
import type TS from "typescript";
import { constructorOf } from "../code/syntax";
import type { NamedType } from "../code/type-keys";
import { isCall } from "../sites";
import type { Binding, Request, Source } from "../sites";
import { ts } from "../project/compiler";
import type { Plan } from "./plan";

/** The nodes at which a request's text will stand. */
function placesOf({ wiring }: Plan, request: Request): TS.Node[] {
  return request.filledBy === "init" ? wiring.askers.get(request)!.map(({ place }) => place) : [request.place];
}

function writtenType({ types }: Plan, { written }: Request): NamedType | undefined {
  return written && types.named(written);
}

/** The class that is a token, as the request or one of its bindings names it. */
function classType({ types, wiring }: Plan, { token, tokenExpression }: Request): NamedType | undefined {
  if (!token?.class) return undefined;
  const named = tokenExpression && types.ofClass(tokenExpression);
  const { name } = token.class;
  return named ?? (name && wiring.bindingsOf(token).length ? types.ofClass(name) : undefined);
}

/** The types that a request would like to look by, best first. */
function wishesOf(plan: Plan, request: Request): NamedType[] {
  const wishes = [writtenType(plan, request), classType(plan, request)];
  return wishes.filter((type): type is NamedType => Boolean(type && plan.types.isKey(type)));
}

/** The types that a binding's own text gives to its result. */
function typesGivenBy(plan: Plan, { source, typeArgument }: Binding, trail: readonly Source[] = []): TS.Type[] {
  const { checker } = plan.project;
  const declared = typeArgument ? [checker.getTypeFromTypeNode(typeArgument)] : [];
  if (source?.kind === "class") return [...declared, plan.types.instanceType(source.declaration)];
  if (source?.kind === "alias" && !source.method && !trail.includes(source)) {
    const [target] = source.request.answers!;
    return [...declared, ...(target ? typesGivenBy(plan, target, [...trail, source]) : [])];
  }
  if (!source || !("expression" in source)) return declared;
  const type = checker.getTypeAtLocation(source.expression);
  const result = source.kind === "value" ? type : type.getCallSignatures()[0]?.getReturnType();
  const given = result && plan.library.awaits ? checker.getAwaitedType(result) : result;
  return given ? [...declared, given] : declared;
}

/** The type that most of a value's requests name, if the value has that type. */
function chooseType(plan: Plan, binding: Binding, requests: readonly Request[]): NamedType | undefined {
  const { types, spelling, project } = plan;
  const wishes = requests.filter(({ kind }) => kind !== "removal").flatMap((r) => wishesOf(plan, r).slice(0, 1));
  const votes = (type: NamedType): number => wishes.filter((other) => types.isSame(type, other)).length;
  const distinct = wishes.filter((type, index) => wishes.findIndex((other) => types.isSame(type, other)) === index);
  const own = binding.typeArgument && types.named(binding.typeArgument);
  const given = typesGivenBy(plan, binding);
  const fits = (type: NamedType): boolean =>
    Boolean(own && types.isSame(own, type)) ||
    given.some((other) => project.isAssignable(other, type.type)) ||
    // The class's own type stands for any instance of a generic class.
    given.some((other) => other.symbol === type.type.symbol && !ts.isTypeNode(type.node));
  const ofToken = classType(plan, { ...binding, kind: "one" });
  const candidates = [
    ...distinct.sort((a, b) => votes(b) - votes(a)),
    ...(ofToken && types.isKey(ofToken) ? [ofToken] : []),
  ];
  const chosen = candidates.find((type) => fits(type) && spelling.canWrite(type.node, binding.place));
  if (chosen) return own && types.isSame(own, chosen) ? own : chosen;
  return own && !types.mentionsTypeParameter(own.node) ? own : undefined;
}

/** typewire builds a generic class for each type that is asked for, where the old library knew only the class. */
function needsClosing(plan: Plan, binding: Binding, requests: readonly Request[]): boolean {
  const { source, lifetime } = binding;
  if (source?.kind !== "class" || !source.declaration.typeParameters) return false;
  const dependsOnType = constructorOf(source.declaration)?.parameters.some((p) => plan.types.mentionsTypeParameter(p));
  const keys = requests.map((request) => wishesOf(plan, request).find((t) => t.declaration === source.declaration));
  const agree = keys.every((key) => key && (lifetime === "transient" || plan.types.isSame(key, keys[0]!)));
  return Boolean(dependsOnType) || !agree || requests.some(({ token }) => !token);
}

/** Whether typewire is certain to file a binding under a type. */
function provides({ types, reader }: Plan, binding: Binding, key: NamedType, inList = false): boolean {
  const { source, type, site } = binding;
  if (site.isLeft) return true;
  if (source?.kind !== "class" || binding.isReplaced) return Boolean(type && types.isSame(type, key));
  if (binding.isClosed) return false;
  if (key.declaration === source.declaration) return true;
  const added = reader.references
    .lineageOf(source.declaration)
    .flatMap((c) => reader.model.classes.get(c)?.implements ?? []);
  // A list of `Handler<any>` has every `Handler`.
  const takesAll =
    inList && (key.node as TS.TypeReferenceNode).typeArguments?.every((type) => type.getText() === "any");
  const isKey = (base: NamedType): boolean =>
    takesAll ? base.declaration === key.declaration : types.isSame(base, key);
  return [...types.heritageOf(source.declaration), ...added].some(isKey);
}

function canImplement(plan: Plan, { source, isReplaced }: Binding, key: NamedType): boolean {
  const { project, types, spelling } = plan;
  if (source?.kind !== "class" || isReplaced || source.declaration.typeParameters || !project.owns(source.declaration))
    return false;
  const isObject = Boolean(key.type.flags & ts.TypeFlags.Object) && key.declaration !== undefined;
  const fits = project.isAssignable(types.instanceType(source.declaration), key.type);
  return isObject && fits && spelling.canWrite(key.node, source.declaration);
}

function chooseKey(plan: Plan, request: Request): NamedType | undefined {
  const { types, spelling, project, reader } = plan;
  const answers = request.answers!;
  const isWritable = (type: NamedType): boolean =>
    placesOf(plan, request).every((at) => spelling.canWrite(type.node, at));
  const isProvided = (type: NamedType): boolean =>
    answers.every((binding) => provides(plan, binding, type, request.kind === "all"));
  const wishes = wishesOf(plan, request).filter(isWritable);
  const provided = wishes.find(isProvided);
  if (provided) return provided;

  const lacking = (type: NamedType): Binding[] => answers.filter((binding) => !provides(plan, binding, type));
  const implementable = wishes.find((type) => lacking(type).every((binding) => canImplement(plan, binding, type)));
  if (implementable) {
    for (const binding of answers) {
      if (binding.source?.kind === "class" && !provides(plan, binding, implementable))
        reader.classOf(binding.source.declaration).implements.push(implementable);
    }
    return implementable;
  }
  const isResultUsed = request.kind === "one" || request.kind === "all";
  if (request.written && isResultUsed) return undefined;

  // A request that names no type takes one that its bindings have.
  const result =
    isCall(request) && request.kind === "one" ? project.checker.getTypeAtLocation(request.place) : undefined;
  const offered = answers.flatMap(({ type, typeArgument, source }) => [
    ...(type ? [type] : typeArgument ? [types.named(typeArgument)] : []),
    ...(source?.kind === "class" && source.declaration.name ? [types.ofClass(source.declaration.name)] : []),
    ...(source?.kind === "class" ? types.heritageOf(source.declaration) : []),
  ]);
  return offered.find(
    (type) =>
      type &&
      types.isKey(type) &&
      isWritable(type) &&
      isProvided(type) &&
      (!result || project.isAssignable(type.type, result)),
  );
}

export function planKeys(plan: Plan): void {
  const { model, wiring } = plan;
  const requests = [...wiring.live];
  const askedBy = new Map<Binding, Request[]>(model.bindings.map((binding) => [binding, []]));
  for (const request of requests) for (const binding of request.answers!) askedBy.get(binding)!.push(request);
  for (const [binding, own] of askedBy) {
    if (binding.site.isLeft) continue;
    // A class that only the run knows is looked up as itself.
    const typed = own.filter(({ token }) => token || binding.token.kind !== "class");
    if (binding.source?.kind === "class" && !binding.isReplaced) binding.isClosed = needsClosing(plan, binding, typed);
    else binding.type = chooseType(plan, binding, own);
  }
  // Those that name a type go first, since they may add it to a class.
  for (const request of [...requests.filter((r) => r.written), ...requests.filter((r) => !r.written)])
    if (request.token) request.key = chooseKey(plan, request);
}
