// The types that a declaration provides.
import type ts from "typescript";
import { typeName } from "../../../runtime/core/errors";
import { filedUnder } from "../../ids/filing";
import type { Spelled } from "../../ids/type-ids";
import type { FileContext } from "../context";
import { markOf } from "../requests/type-marks";
import { refuse } from "../requests/parameters";
import { refuseKey, refuseType } from "../requests/shapes";

export interface Provided {
  readonly name: string;
  /** Its own id, then those of its bases. Empty where a qualifier alone finds it. */
  readonly types: readonly string[];
}

/** Reports at `node`, and gives nothing, if no request could find a value of this type. */
export function providedBy(
  context: FileContext,
  spelled: Spelled,
  qualifier: string | boolean,
  node: ts.Node,
): Provided | undefined {
  // A marked parameter may be passed on as a value.
  const plain = markOf(context, spelled)?.inner ?? spelled;
  const whole = context.ids.keyOf(plain);
  const qualified = qualifier !== false;
  const unnamed = typeof qualifier === "string" ? qualifier : "a value";
  if (whole.kind === "fault") {
    if (whole.reason !== "anonymous" || !qualified) return refuse(context, node, refuseType(context, whole));
    return { name: unnamed, types: filedUnder(context.ids, plain) };
  }
  const key = whole.kind === "optional" ? whole.inner : whole;
  const refusal = refuseKey(key, qualified);
  if (refusal) return refuse(context, node, refusal);
  const bare = key.kind === "none" || (key.kind === "primitive" && typeof qualifier === "string");
  return { name: bare ? unnamed : typeName(key.id), types: filedUnder(context.ids, plain) };
}
