import type { Problem } from "../../model/problems";

/** A compile error that has no place yet. With no lines, the compiler has reported the cause already. */
export interface Refusal {
  readonly code: Problem["code"];
  readonly lines: readonly string[];
}

export function isRefusal(value: object): value is Refusal {
  return "code" in value;
}
