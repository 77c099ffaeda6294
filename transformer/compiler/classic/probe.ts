// No call of the checker puts type arguments into a type. But the return type of a signature that has a `target` and a
// `mapper` is that of the target with the mapper applied, and these fields are the same from 4.9 to 6.
import type ts from "typescript";
import type { Compiler, Probe, Type } from "../compiler";
import { asType } from "./view";

/** `TypeMapKind.Array`. */
const ARRAY_MAPPER = 1;

export function probeClassic(compiler: Compiler, checker: ts.TypeChecker, probed: readonly ts.Declaration[]): Probe {
  const { syntax } = compiler;
  return {
    compiler,
    nodeFor: (node) => node,
    basesOf(type) {
      const view = compiler.view(type);
      if (view.kind !== "named") return undefined;
      const declarations = compiler.declarationsOf(view.symbol).filter((node) => probed.includes(node));
      if (!declarations.length) return undefined;
      const mapper = { kind: ARRAY_MAPPER, sources: view.parameters, targets: view.arguments };
      const closed = (resolvedReturnType: Type): Type =>
        asType(checker.getReturnTypeOfSignature({ target: { resolvedReturnType }, mapper } as unknown as ts.Signature));
      const extended = declarations.flatMap((node) => syntax.heritage(node, "ExtendsKeyword"));
      const implemented = declarations.flatMap((node) => syntax.heritage(node, "ImplementsKeyword"));
      return [
        ...compiler
          .baseTypes(view.declared)
          .map((base, at) => ({ type: closed(base), node: extended[at] ?? extended[0] })),
        ...implemented.map((node) => ({ type: closed(compiler.typeOfNode(node)), node })),
      ].filter(({ node }) => node);
    },
  };
}
