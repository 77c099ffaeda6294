// `injectableFactory` and `injectableResource`.
import type ts from "typescript";
import { typeName } from "../../../runtime/core/errors";
import type { Signature } from "../../compiler/compiler";
import { providedKeys } from "../../ids/filing";
import type { Substitution } from "../../ids/keys";
import { isTemplate, templateOver } from "../../ids/templates";
import type { Spelled } from "../../ids/type-ids";
import { codes } from "../../model/problems";
import { idsIn } from "../../model/facts/shape-walks";
import { defaultOf, genericOf, inferredFrom, mentions, withoutBareParameters } from "../composition/generics";
import { yieldedBy } from "../composition/resources";
import type { FileContext } from "../context";
import type { Marker } from "../markers/identity";
import { annotationsOf, typeArgumentOf } from "../markers/type-argument";
import { borrowingOf } from "../ownership";
import { displayName } from "../flow/position";
import { wireSignatures } from "../requests/parameters";
import { qualifierIn, siteOf } from "./declare";
import type { Described } from "./declare";
import { functionBehind, resultOf } from "./functions";
import { declareCall, untyped } from "./injectables";
import { providedBy } from "./provided-types";

type Open = Pick<Described, "name" | "types" | "generic"> & { readonly over: Substitution };

/** What a factory provides, if that depends on its type parameters. */
function providedOpenly(context: FileContext, signature: Signature, spelled: Spelled): Open | undefined {
  if (!signature.typeParameters().length) return undefined;
  const over = templateOver(signature.typeParameters());
  const key = context.ids.keyOf(spelled, over);
  if (key.kind === "fault" || key.kind === "union" || !isTemplate(key.id)) return undefined;
  const types = withoutBareParameters(providedKeys(context.ids, spelled, over));
  const generic = genericOf(context, signature, over, key.id);
  return { name: typeName(key.id.split("<")[0]), types, generic, over };
}

/** Reports a generic factory whose type arguments no request could give. */
function cannotClose(context: FileContext, target: ts.Expression, signature: Signature, described: Described): boolean {
  const { name, types, generic, wiring } = described;
  if (!generic) return false;
  if (!types.length) {
    const fix = "Return a type that holds it, such as Box<T>. To answer any request, use addResolver.";
    context.report(
      codes.genericClass,
      target,
      "This factory returns its own type parameter, so it would provide every type.",
      fix,
    );
    return true;
  }
  const needed = wiring!.needs.flatMap((need) => idsIn(need?.shape));
  const lost = generic.parameters.find(
    (_parameter, at) =>
      !mentions(types[0], at) &&
      !defaultOf(signature.declaration?.typeParameters?.[at]) &&
      needed.some((id) => mentions(id, at)),
  );
  if (!lost) return false;
  const fault = `${name} needs its type parameter ${lost.name}, which is not in the type that it provides.`;
  context.report(codes.genericClass, target, fault, `Put ${lost.name} in the return type, or give it a default.`);
  return true;
}

export function analyseFactory(context: FileContext, call: ts.CallExpression, marker: Marker): void {
  const { compiler } = context;
  const [target, options] = call.arguments;
  const signatures = target ? compiler.signatures(compiler.typeAt(target), "call") : [];
  if (!signatures.length) return untyped(context, target);
  const site = siteOf(context, call, call, options);
  const signature = signatures.at(-1)!;
  const resource = marker.name === "injectableResource";
  const result = resource ? yieldedBy(context, signature, target) : resultOf(context, signature);
  if (!result) return;
  const written = [...annotationsOf(context, target), ...signatures.flatMap((item) => item.declaration?.type ?? [])];
  const spelled = call.typeArguments ? typeArgumentOf(context, call)! : { type: result.type, written };
  const open = providedOpenly(context, signature, spelled);
  const provided = open ?? providedBy(context, spelled, qualifierIn(site.given), call);
  if (!provided) return;

  const body = functionBehind(context, target);
  const over = open?.over ?? inferredFrom(context, signature.typeParameters(), result.type, spelled.type);
  const name = (body && displayName(context.syntax, body)) ?? provided.name;
  const wiring = wireSignatures(context, open ? [signature] : signatures, name, target, over);
  const described: Described = {
    ...provided,
    form: "factory",
    name,
    type: spelled.type,
    // What is accepted for a type argument and is no value of it can only be a promise of another make.
    async:
      result.async ||
      (!resource && !signature.typeParameters().length && !compiler.isAssignable(result.type, spelled.type)),
    callable: (["call", "construct"] as const).some((kind) => compiler.signatures(spelled.type, kind).length > 0),
    resource,
    wiring,
    // A resource ends its instance itself.
    borrows: resource ? undefined : borrowingOf(context, body, wiring.needs.length),
    bodies: body ? [body] : [],
  };
  if (!cannotClose(context, target, signature, described)) declareCall(context, call, site, described);
}
