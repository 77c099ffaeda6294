// `injectableAlias`.
import type ts from "typescript";
import { typeName } from "../../../runtime/core/errors";
import { codes } from "../../model/problems";
import type { FileContext } from "../context";
import { declare, qualifierIn, siteOf } from "../declarations/declare";
import { providedBy } from "../declarations/provided-types";
import { rewrite } from "../requests/inject";
import { refuse } from "../requests/parameters";
import { refuseKey, refuseType } from "../requests/from-type";

export function analyseAlias(context: FileContext, call: ts.CallExpression): void {
  const [filed, target] = (call.typeArguments ?? []).map((node) => ({
    type: context.compiler.typeOfNode(node),
    written: [node],
  }));
  if (!filed) {
    const fix = "Write the new type, then the one that is provided already: injectableAlias<Reader, File>().";
    return context.report(codes.badAlias, call, "injectableAlias needs two type arguments.", fix);
  }
  if (!target) return;
  const key = context.ids.keyOf(target);
  if (key.kind === "fault") return refuse(context, call, refuseType(context, key));
  const refusal = refuseKey(key, false);
  if (refusal) return refuse(context, call, refusal);
  context.program.recorder?.asked(key.id, target.type);
  const site = siteOf(context, call, call, call.arguments[0]);
  const provided = providedBy(context, filed, qualifierIn(site.given), call);
  if (!provided) return;
  if (provided.types[0] === key.id && !call.arguments.length) {
    const fault = `This files ${typeName(key.id)} under itself.`;
    return context.report(codes.badAlias, call, fault, "Name another type first, or give the alias a qualifier.");
  }
  const result = declare(context, site, { ...provided, form: "value", type: filed.type, bodies: [], alias: key.id });
  if (result) rewrite(context, call, { kind: "declare", call: context.callSpan(call), ...result });
}
