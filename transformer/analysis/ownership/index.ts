// Decides whether a factory's result is borrowed, and so must not be disposed. docs/lifetimes.md has the rule.
import type { Borrowing, MemberPath } from "../../../runtime/core/format-1";
import type { FunctionNode } from "../../compiler/syntax";
import type { FileContext } from "../context";
import { noteRead } from "./callees";
import { Evaluator } from "./evaluator";
import type { Origin, Path } from "./origins";

/** A path as the runtime reads it. There is none if it starts at a parameter of some function around the factory. */
function portable(factory: FunctionNode, { root, steps }: Path): MemberPath | undefined {
  const start =
    root === "request" ? null : root.owner === factory && typeof root.index === "number" ? root.index : undefined;
  if (start === undefined) return undefined;
  return [start, ...steps.map((step) => (step && typeof step === "object" ? (portable(factory, step) ?? null) : step))];
}

function isPrivate(path: MemberPath): boolean {
  return path.some((step) => typeof step === "string" && step.startsWith("#"));
}

/** `factory` is absent if the project has no body for it. `parameters` is the number of its wired parameters. */
export function borrowingOf(context: FileContext, factory: FunctionNode | undefined, parameters: number): Borrowing {
  if (!factory) return parameters > 0 && { passes: Array.from({ length: parameters }, (_, index) => [index]) };
  noteRead(context, factory);
  const origins = factory.asteriskToken ? [] : new Evaluator(context, factory).result();
  const pathsOf = (kind: Exclude<Origin["kind"], "made">): MemberPath[] =>
    origins.flatMap((origin) => {
      const path = origin.kind === kind && portable(factory, origin.path);
      return path ? [path] : [];
    });
  const returns = pathsOf("reached");
  // The runtime cannot read a `#private` field, and to close what is shared is the worse mistake.
  if (returns.length && (returns.length === origins.length || returns.some(isPrivate))) return true;
  const passes = pathsOf("passed").filter((path) => !isPrivate(path));
  if (!returns.length && !passes.length) return false;
  return { ...(returns.length && { returns }), ...(passes.length && { passes }) };
}
