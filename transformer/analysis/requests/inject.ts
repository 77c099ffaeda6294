// `inject` and its kin, `typeKey` and `listInjectables`.
import type ts from "typescript";
import type { InjectOptions } from "../../../runtime/api/types";
import type { Type } from "../../compiler/compiler";
import type { Spelled } from "../../ids/type-ids";
import type { Shape } from "../../model/facts";
import { shapesIn } from "../../model/facts/shape-walks";
import { isStaticClass, namesClass } from "../declarations/classes";
import { spanOf } from "../context";
import type { FileContext } from "../context";
import type { Marker } from "../markers/identity";
import { REQUEST_OPTIONS } from "./type-marks";
import { refuse } from "./parameters";
import { constantOf, isUnknown, pick, readOptions } from "../markers/options";
import { positionOf } from "../flow/position";
import { mayRunEarly } from "./hoisting";
import { genericAround, opened } from "./open-requests";
import { intersected, wildcardOf } from "./wider-matches";
import { isRefusal } from "./refusal";
import { refuseKey, refuseType, wanted } from "./from-type";
import { initialised, typeArgumentOf } from "../markers/type-argument";

type Subject =
  | { readonly kind: "none" | "key" }
  /** `value` is absent if only the run knows it. */
  | { readonly kind: "qualifier"; readonly value?: string }
  | { readonly kind: "class"; readonly instance: Type };

function membersOf(context: FileContext, type: Type): readonly Type[] {
  const view = context.compiler.view(type);
  return view.kind === "union" || view.kind === "intersection"
    ? view.members.flatMap((item) => membersOf(context, item))
    : [type];
}

/** What the first argument is. `none` means that it is the options. */
function subjectOf(context: FileContext, argument: ts.Expression | undefined): Subject {
  const { syntax, compiler, program } = context;
  if (!argument || syntax.is(argument, "ObjectLiteralExpression")) return { kind: "none" };
  const value = constantOf(context, argument)?.value;
  if (typeof value === "string") return { kind: "qualifier", value };
  const type = compiler.typeAt(argument);
  const members = membersOf(context, type);
  const [constructor] = [type, ...members].flatMap((item) => compiler.signatures(item, "construct"));
  if (constructor) return { kind: "class", instance: constructor.returns() };
  const views = members.map((member) => compiler.view(member));
  if (views.some((view) => view.kind === "named" && program.markers.typeName(view.symbol) === "TypeKey"))
    return { kind: "key" };
  return views.every((view) => view.kind === "named" || view.kind === "anonymous")
    ? { kind: "none" }
    : { kind: "qualifier" };
}

/** The type that a call asks for. A class argument decides, unless it is generic and the call says with what. */
function askedType(
  context: FileContext,
  call: ts.CallExpression,
  subject: Subject,
  marker: Marker,
): Spelled | undefined {
  if (subject.kind === "class") {
    const own = { type: subject.instance, written: [] };
    return context.ids.keyOf(own).kind === "fault" && call.typeArguments ? typeArgumentOf(context, call) : own;
  }
  // Inference would drop a mark on `any`, and add `undefined` to the type of an optional field.
  const annotation = marker.name === "inject" && !call.typeArguments ? initialised(context, call)?.type : undefined;
  return annotation
    ? { type: context.compiler.typeOfNode(annotation), written: [annotation] }
    : typeArgumentOf(context, call);
}

/** Whether the runtime can put a request together from its type id alone. */
function followsFromId(shape: Shape): boolean {
  return shapesIn(shape).every((part) => {
    if (part.kind === "request" || part.kind === "list") return !part.all && !part.wildcard;
    return part.kind === "either"
      ? !part.resolvable
      : part.kind === "provider"
        ? !part.passes
        : part.kind === "ifProvided";
  });
}

/** Whether the first argument may be a class that only the run knows. */
function mayBeAnyClass(context: FileContext, call: ts.CallExpression, subject: Subject): boolean {
  const { compiler, ids } = context;
  const [first] = call.arguments;
  if (subject.kind === "class") return !isStaticClass(context, first) || !namesClass(context, subject.instance);
  if (subject.kind !== "qualifier" || subject.value !== undefined) return false;
  const view = compiler.view(compiler.typeAt(first));
  if (view.kind !== "intrinsic" || (view.name !== "any" && view.name !== "never")) return false;
  // With a type to go by, an argument of no type is a qualifier.
  const spelled = typeArgumentOf(context, call);
  const key = spelled && ids.keyOf(spelled, genericAround(context, call)?.over);
  return key?.kind === "none" || key?.kind === "fault";
}

/** Records a request whose key only the run knows, and which may therefore get any injectable. */
export function addOpenRequest(context: FileContext, call: ts.CallExpression, many = false, async = false): void {
  const shape = { kind: many ? "list" : "request", options: {} } as const;
  context.addRequest(call, { shape, at: context.locate(call), async, ...positionOf(context, call), dynamic: true });
}

export function analyseRequest(context: FileContext, call: ts.CallExpression, marker: Marker): void {
  const many = marker.name.startsWith("injectMultiple");
  const async = marker.name.endsWith("Async");
  const [first, second] = call.arguments;
  const subject = subjectOf(context, first);
  const dynamic = {
    kind: "dynamicRequest",
    call: context.callSpan(call),
    many,
    async,
    args: call.arguments.map(spanOf),
  } as const;
  if (subject.kind === "key" || mayBeAnyClass(context, call, subject)) {
    addOpenRequest(context, call, many, async);
    return rewrite(
      context,
      call,
      subject.kind === "key" ? { ...dynamic, known: {} } : { ...dynamic, kind: "classRequest" },
    );
  }
  const spelled = askedType(context, call, subject, marker);
  if (!spelled) return;

  const given = readOptions(context, subject.kind === "none" ? first : second);
  const qualifier = subject.kind === "qualifier" ? subject.value : undefined;
  const qualifierUnknown = (subject.kind === "qualifier" && qualifier === undefined) || isUnknown(given, "qualifier");
  const holder = initialised(context, call);
  const around = genericAround(context, call);
  const request = wanted(context, spelled, {
    options: pick<InjectOptions>({ ...given.known, qualifier: given.known.qualifier ?? qualifier }, REQUEST_OPTIONS),
    many,
    over: around?.over,
    mayQualify: qualifierUnknown,
    name: holder && context.syntax.nameOf(holder),
  });
  if (isRefusal(request)) return refuse(context, call, request);

  const shape = opened(request.shape, around);
  const isDynamic = qualifierUnknown || given.open || given.unknown.size > 0;
  const position = positionOf(context, call);
  context.addRequest(call, {
    shape,
    at: context.locate(call),
    async,
    ...position,
    dynamic: isDynamic || undefined,
  });
  if (isDynamic) {
    const known = { id: request.id, was: request.was, ...request.options };
    return rewrite(context, call, { ...dynamic, known, shape: followsFromId(shape) ? undefined : shape });
  }
  const keep = subject.kind === "class" ? spanOf(first) : undefined;
  rewrite(context, call, {
    kind: "request",
    call: dynamic.call,
    shape,
    async,
    keep,
    early: mayRunEarly(context, call),
    once: position.always && !position.body,
  });
}

/** Records a rewrite that leaves nothing of the call's callee. */
export function rewrite(context: FileContext, call: ts.CallExpression, change: FileContext["rewrites"][number]): void {
  context.erased.push(call.expression);
  context.rewrites.push(change);
}

export function analyseTypeKey(context: FileContext, call: ts.CallExpression): void {
  const spelled = typeArgumentOf(context, call);
  if (!spelled) return;
  const around = genericAround(context, call);
  const key = context.ids.keyOf(spelled, around?.over);
  if (key.kind === "fault") return refuse(context, call, refuseType(context, key));
  context.program.recorder?.asked(key.id, spelled.type);
  const shape = opened({ kind: "typeKey", id: key.id }, around);
  if (shape.kind === "open") {
    context.addRequest(call, { shape, at: context.locate(call), async: false, ...positionOf(context, call) });
    return rewrite(context, call, { kind: "request", call: context.callSpan(call), shape, async: false });
  }
  // The request that uses the key may bring a qualifier, so a primitive is let through.
  const refusal = refuseKey(key, key.kind !== "none");
  if (refusal) return refuse(context, call, refusal);
  rewrite(context, call, { kind: "typeKey", call: context.callSpan(call), id: key.id, was: key.was });
}

export function analyseListing(context: FileContext, call: ts.CallExpression): void {
  const spelled = typeArgumentOf(context, call);
  if (!spelled) return;
  const key = context.ids.keyOf(spelled);
  if (key.kind === "fault") return refuse(context, call, refuseType(context, key));
  const refusal = refuseKey(key, true);
  if (refusal) return refuse(context, call, refusal);
  const id = key.kind === "none" ? undefined : key.id;
  const form = { kind: "plain", ...spelled, key } as const;
  context.program.recorder?.asked(key.id, spelled.type);
  rewrite(context, call, {
    kind: "listInjectables",
    call: context.callSpan(call),
    id,
    was: key.was,
    all: intersected(context, form, undefined),
    wildcard: wildcardOf(context, form, undefined),
    args: call.arguments.map(spanOf),
  });
}
