// The requests that fill the parameters of a constructor or a factory.
import type ts from "typescript";
import type { Signature, Type } from "../../compiler/compiler";
import type { Substitution } from "../../ids/keys";
import type { Spelled } from "../../ids/type-ids";
import type { ParameterRequest, Shape } from "../../model/facts";
import { byCodeUnit } from "../../model/source/paths";
import { codes } from "../../model/problems";
import type { FileContext } from "../context";
import { passedOf } from "./caller-arguments";
import { foreignTokenOn } from "./foreign-tokens";
import { isRefusal } from "./refusal";
import type { Refusal } from "./refusal";
import { wanted } from "./from-type";
import { argumentsOf } from "./signatures/arguments";
import type { Argument } from "./signatures/arguments";
import { isPlatforms, keepsDefault, makesRequest } from "./signatures/kept-defaults";
import { markOf } from "./type-marks";

export interface WiredParameters {
  readonly needs: readonly (ParameterRequest | undefined)[];
  /** The type of each parameter, in step with `needs`. */
  readonly types: readonly Type[];
  readonly faults: readonly { readonly node: ts.Node; readonly refusal: Refusal }[];
  /** The overload that was chosen. */
  readonly signature: Signature;
}

/** A parameter, or a member of one that is an object of dependencies. */
interface Slot extends Spelled {
  readonly name: string | undefined;
  readonly omissible: boolean;
  readonly defaulted: boolean;
  /** It is declared in a declaration file, where a `?` may stand for a default value. */
  readonly foreign: boolean;
  /** What takes it apart. */
  readonly pattern?: ts.BindingName;
}

/** The wiring of one signature, so far. */
interface Progress {
  readonly over: Substitution | undefined;
  /** How many arguments the caller gives. */
  given: number;
}

const MAX_NESTING = 4;

/** The members of an object of dependencies: those that its pattern names, or all. */
function memberSlots(context: FileContext, slot: Slot): (Slot & { readonly name: string })[] {
  const { syntax, compiler } = context;
  const pattern = syntax.is(slot.pattern, "ObjectBindingPattern")
    ? (slot.pattern as ts.ObjectBindingPattern)
    : undefined;
  const named = new Map<string | undefined, ts.BindingElement>();
  for (const element of pattern?.elements ?? []) {
    const name = syntax.nameOf({ name: element.propertyName ?? element.name } as ts.NamedDeclaration);
    named.set(element.dotDotDotToken ? undefined : name, element);
  }
  return compiler.properties(slot.type).flatMap(({ name, type, optional, symbol }) => {
    const element = named.get(name);
    if ((pattern && !element && !named.has(undefined)) || makesRequest(context, element?.initializer)) return [];
    const written = compiler.declarationsOf(symbol).flatMap((node) => (node as ts.PropertySignature).type ?? []);
    const defaulted = element?.initializer !== undefined;
    return { type, written, name, omissible: optional || defaulted, defaulted, foreign: false, pattern: element?.name };
  });
}

/** Whether a slot is an object of dependencies. One that has a name must be taken apart to be one. */
function holdsDependencies({ syntax, compiler }: FileContext, slot: Slot, unnamed: boolean): boolean {
  if (slot.omissible || !(unnamed || syntax.is(slot.pattern, "ObjectBindingPattern"))) return false;
  const view = compiler.view(slot.type);
  if (view.kind === "named") {
    const ofData = (node: ts.Node): boolean =>
      !syntax.isClass(node) && !compiler.isDefaultLibrary(node.getSourceFile());
    return !unnamed && compiler.declarationsOf(view.symbol).every(ofData);
  }
  return (view.kind === "anonymous" || view.kind === "intersection") && !compiler.signatures(slot.type, "call").length;
}

function membersShape(
  context: FileContext,
  slot: Slot,
  progress: Progress,
  depth: number,
): Shape | Refusal | undefined {
  const members: { name: string; shape: Shape }[] = [];
  const slots = memberSlots(context, slot);
  // Compilers differ on the order of the members of a computed type.
  const isLiteral = slot.written.some((node) => context.syntax.is(node, "TypeLiteral"));
  const declaredOrder = isLiteral || context.compiler.view(slot.type).kind === "named";
  for (const member of declaredOrder ? slots : slots.sort((a, b) => byCodeUnit(a.name, b.name))) {
    const shape = shapeOfSlot(context, member, progress, depth + 1);
    if (shape && isRefusal(shape)) {
      const [fault, ...fix] = shape.lines;
      return { ...shape, lines: fault ? [fault, `It is the type of the member ${member.name}.`, ...fix] : [] };
    }
    if (shape) members.push({ name: member.name, shape });
  }
  return slots.length || context.compiler.properties(slot.type).length ? { kind: "members", members } : undefined;
}

function shapeOfSlot(context: FileContext, slot: Slot, progress: Progress, depth = 0): Shape | Refusal | undefined {
  const { omissible, name } = slot;
  const { over } = progress;
  const mark = markOf(context, slot);
  if (mark?.options === "given") {
    const index = progress.given++;
    const passed = passedOf(context, mark.inner, over);
    return { kind: "given", index, name: name ?? `${index + 1}`, ...passed, ...(omissible && { optional: true }) };
  }
  const defaulted = slot.defaulted || (omissible && slot.foreign && !mark);
  const optional = omissible && !defaulted && !mark;
  const result = wanted(context, slot, { options: optional ? { optional } : {}, name, over });
  const unnamed = isRefusal(result) && result.code === codes.anonymousType;
  const apart = !mark && depth < MAX_NESTING && holdsDependencies(context, slot, unnamed);
  if (isRefusal(result)) {
    return omissible && !mark
      ? undefined
      : ((apart ? membersShape(context, slot, progress, depth) : undefined) ?? result);
  }
  if (defaulted) return { kind: "ifProvided", inner: result.shape };
  const attempt = { ...progress };
  const members = apart ? membersShape(context, slot, attempt, depth) : undefined;
  if (!members || isRefusal(members)) return result.shape;
  // No injectable can hold the caller's arguments.
  const takesArguments = attempt.given > progress.given;
  progress.given = attempt.given;
  return takesArguments ? members : { kind: "either", first: result.shape, second: members, resolvable: true };
}

function shapeOf(context: FileContext, argument: Argument, progress: Progress): Shape | Refusal | undefined {
  const { declaration: node, type, omissible } = argument;
  // What a library's constructor does without arguments is its own affair.
  const foreign = node?.getSourceFile().isDeclarationFile ?? false;
  if (argument.rest) {
    const lines = ["A rest parameter cannot be wired.", "Take an array, or list the parameters."];
    return foreign ? undefined : { code: codes.restParameter, lines };
  }
  const written = node?.type ? [node.type] : [];
  const own = node?.dotDotDotToken ? undefined : node;
  if (own && omissible && keepsDefault(context, own) && markOf(context, { type, written })?.options !== "given") {
    return undefined;
  }
  const name = own && context.syntax.nameOf(own);
  const defaulted = own?.initializer !== undefined;
  return shapeOfSlot(context, { type, written, name, omissible, defaulted, foreign, pattern: own?.name }, progress);
}

function wire(
  context: FileContext,
  signature: Signature,
  owner: string,
  place: ts.Node,
  over: Substitution | undefined,
): WiredParameters {
  const needs: (ParameterRequest | undefined)[] = [];
  const faults: WiredParameters["faults"][number][] = [];
  const args = argumentsOf(context, signature);
  const progress = { over, given: 0 };
  for (const argument of args) {
    const { declaration } = argument;
    const shape = shapeOf(context, argument, progress);
    if (shape && isRefusal(shape)) {
      const [fault, ...fix] = shape.lines;
      const label = (declaration && context.syntax.nameOf(declaration)) ?? needs.length + 1;
      const lines = fault ? [fault, `It is needed by parameter ${label} of ${owner}.`, ...fix] : [];
      faults.push({
        node: declaration?.getSourceFile() === context.file ? declaration : place,
        refusal: { ...shape, lines },
      });
      needs.push(undefined);
    } else {
      const visible = declaration && !declaration.getSourceFile().isDeclarationFile;
      const token = visible && foreignTokenOn(context, declaration);
      needs.push(shape && { shape, at: context.locate(visible ? declaration : place), ...(token && { token }) });
    }
  }
  while (needs.length && !needs.at(-1)) needs.pop();
  return { needs, types: args.map((argument) => argument.type), faults, signature };
}

/**
 * Of several overloads, takes the longest that can be wired, and of a platform's class the shortest. `place` stands in
 * for a parameter of another file. `over` says what the type parameters stand for.
 */
export function wireSignatures(
  context: FileContext,
  signatures: readonly Signature[],
  owner: string,
  place: ts.Node,
  over?: Substitution,
): WiredParameters {
  const length = (signature: Signature): number => signature.declaration?.parameters.length ?? 0;
  const wirings = [...signatures]
    .sort((a, b) => length(b) - length(a))
    .map((item) => wire(context, item, owner, place, over));
  const sound = wirings.filter((wiring) => !wiring.faults.length);
  const bare = sound.find(({ needs, signature }) => !needs.length && isPlatforms(context, signature.declaration));
  return bare ?? sound[0] ?? wirings[0];
}

/** Reports a refusal, unless the compiler has reported its cause. */
export function refuse(context: FileContext, node: ts.Node, { code, lines }: Refusal): undefined {
  return lines.length ? context.report(code, node, ...lines) : undefined;
}
