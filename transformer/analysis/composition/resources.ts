// `injectableResource`: what its generator yields.
import type ts from "typescript";
import type { Signature, Type } from "../../compiler/compiler";
import { codes } from "../../model/problems";
import type { FileContext } from "../context";
import { functionBehind } from "../declarations/functions";

/** The `yield`s of a function that are statements of its own block, or of a `try` in it, and so run one after another. */
function certainYields({ syntax }: FileContext, block: ts.Node | undefined): ts.Node[] {
  const found: ts.Node[] = [];
  if (!block) return found;
  syntax.walk(block, (node) => {
    const { parent } = node;
    if (syntax.is(node, "YieldExpression") && !(node as ts.YieldExpression).asteriskToken) found.push(node);
    const isCleanUp = syntax.is(parent, "TryStatement") && (parent as ts.TryStatement).tryBlock !== node;
    return !isCleanUp && syntax.is(node, "Block", "TryStatement", "ExpressionStatement");
  });
  return found;
}

/** Reports, and gives nothing, if the function does not yield one instance. */
export function yieldedBy(
  context: FileContext,
  signature: Signature,
  target: ts.Expression,
): { type: Type; async: boolean } | undefined {
  const { compiler, ids } = context;
  const view = compiler.view(signature.returns());
  if (view.kind === "intrinsic" && view.name === "error") return undefined;
  const name = view.kind === "named" ? ids.names.ofSymbol(view.symbol) : undefined;
  if (view.kind !== "named" || !/^(Async)?(Generator|IterableIterator)$/.test(name ?? "")) {
    const fix = "Write a function* or an async function*, or use injectableFactory.";
    return context.report(codes.badResource, target, "A resource is a generator function, and this is none.", fix);
  }
  const [type] = view.arguments;
  const yielded = compiler.view(type);
  if (yielded.kind === "intrinsic" && ["never", "undefined", "void"].includes(yielded.name)) {
    const fix = "Yield it once, between the set-up and the clean-up.";
    return context.report(codes.badResource, target, "This resource yields no instance.", fix);
  }
  const [, second] = certainYields(context, functionBehind(context, target)?.body);
  if (second) {
    const at = second.getSourceFile() === context.file ? second : target;
    return context.report(
      codes.badResource,
      at,
      "A resource yields once, and this yields again.",
      "Make each instance a resource of its own.",
    );
  }
  return { type, async: name!.startsWith("Async") };
}
