// The calls that may answer a request without declaring an injectable: `scopedValue`, `expectInjectable`, and the
// markers of `typewire/testing` and `typewire/http`.
import type ts from "typescript";
import { providedKeys } from "../../ids/filing";
import type { Spelled } from "../../ids/type-ids";
import type { SupplyFact } from "../../model/facts";
import { rewrite } from "../requests/inject";
import { spanOf } from "../context";
import type { FileContext } from "../context";
import { qualifierIn } from "./injectables";
import type { Marker } from "../markers/identity";
import { isUnknown, pick, readOptions } from "../markers/options";
import type { ReadOptions } from "../markers/options";
import { providedBy } from "./provided-types";
import type { Provided } from "./provided-types";
import { typeArgumentOf } from "../markers/type-argument";

const FILTERS = ["qualifier", "namespace", "group"] as const;

function supply(
  context: FileContext,
  call: ts.CallExpression,
  kind: SupplyFact["kind"],
  { types }: Provided,
  given: ReadOptions,
  inferred = false,
): void {
  const known = !FILTERS.some((name) => isUnknown(given, name));
  const options = known ? pick<NonNullable<SupplyFact["options"]>>(given.known, FILTERS) : undefined;
  context.supplies.push({ kind, at: context.locate(call), types, options, ...(inferred && { inferred }) });
}

function prepend(context: FileContext, call: ts.CallExpression, data: object): void {
  const args = call.arguments.map(spanOf);
  context.rewrites.push({ kind: "prepend", call: context.callSpan(call), callee: spanOf(call.expression), data, args });
}

/** Passes what the compiler knows to a marker that stays a call: see `compiled` in runtime/api/not-transformed.ts. */
export function passCompiled(context: FileContext, call: ts.CallExpression, data: object): void {
  prepend(context, call, { typewire: 1, ...data });
}

export function analyseScopedValue(context: FileContext, call: ts.CallExpression): void {
  const spelled = typeArgumentOf(context, call);
  const given = readOptions(context, call.arguments[1]);
  const provided = spelled && providedBy(context, spelled, qualifierIn(given), call);
  if (!provided) return;
  supply(context, call, "scoped", provided, given);
  const args = call.arguments.map(spanOf);
  rewrite(context, call, {
    kind: "prepend",
    call: context.callSpan(call),
    callee: { runtime: "scopedValue" },
    data: provided,
    args,
  });
}

export function analyseExpectation(context: FileContext, call: ts.CallExpression): void {
  const { syntax } = context;
  const given = readOptions(context, call.arguments[0]);
  const spelled = call.typeArguments && typeArgumentOf(context, call);
  const provided = spelled ? providedBy(context, spelled, qualifierIn(given), call) : { name: "", types: [] };
  if (!provided) return;
  supply(context, call, "expected", provided, given);
  const { parent } = call;
  const alone = syntax.is(parent, "ExpressionStatement") && syntax.isBlock(parent.parent);
  rewrite(
    context,
    call,
    alone
      ? { kind: "remove", what: "statement", at: spanOf(parent) }
      : { kind: "unwrap", call: context.callSpan(call) },
  );
}

/** These calls act on all that is filed under their first id, so that must be the one which every spelling shares. */
function canonicalFirst({ ids }: FileContext, spelled: Spelled, provided: Provided): Provided & { was?: string } {
  const whole = ids.keyOf(spelled);
  const key = whole.kind === "optional" ? whole.inner : whole;
  if (key.kind === "fault" || key.was === undefined) return provided;
  return { ...provided, types: [...new Set([key.id, ...provided.types])], was: key.was };
}

export function analyseTesting(context: FileContext, call: ts.CallExpression, { name }: Marker): void {
  const clears = name === "clearInjectables";
  if (!clears && name !== "registerInjectables" && !name.startsWith("override")) return;
  const spelled = typeArgumentOf(context, call);
  if (!spelled) return;
  const given = readOptions(context, call.arguments[clears ? 0 : 1]);
  // With no type these two work on all injectables.
  const qualifier = qualifierIn(given) || (!name.startsWith("override") && context.ids.keyOf(spelled).kind === "none");
  const found = providedBy(context, spelled, qualifier, call);
  if (!found) return;
  const provided = canonicalFirst(context, spelled, found);
  if (!clears) supply(context, call, "test", provided, given, name.startsWith("override") && !call.typeArguments);
  passCompiled(context, call, provided);
}

const INCOMING_MESSAGE = "http#IncomingMessage";

/** A request scope supplies the request under the type that the call names, and Node's own request beneath it. */
export function analyseHttp(context: FileContext, call: ts.CallExpression): void {
  const spelled = typeArgumentOf(context, call);
  const written = spelled && call.typeArguments;
  const provided = written
    ? providedBy(context, spelled, context.ids.keyOf(spelled).kind === "none", call)
    : { name: "the request", types: spelled ? providedKeys(context.ids, spelled) : [] };
  if (!provided) return;
  // As in the runtime, the bases of IncomingMessage are left out.
  const end = provided.types.indexOf(INCOMING_MESSAGE);
  const types = [...provided.types.slice(0, end < 0 ? undefined : end), INCOMING_MESSAGE];
  supply(context, call, "scoped", { ...provided, types }, readOptions(context, undefined));
  passCompiled(context, call, provided);
}
