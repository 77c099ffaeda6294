// The requests that fill the parameters of a constructor or a factory.
import type ts from "typescript";
import type { Parameter, Signature, Type } from "../../compiler/compiler";
import type { Need, Shape } from "../../model/facts";
import { codes } from "../../model/problems";
import type { FileContext } from "../context";
import { markOf } from "./type-marks";
import { isRefusal } from "./refusal";
import { wanted } from "./shapes";
import type { Refusal } from "./refusal";

export interface WiredParameters {
  readonly needs: readonly (Need | undefined)[];
  /** The type of each parameter, in step with `needs`. */
  readonly types: readonly Type[];
  readonly faults: readonly { readonly node: ts.Node; readonly refusal: Refusal }[];
}

/** One argument. A rest parameter of a tuple type stands for several. */
interface Argument extends Parameter {
  readonly omissible: boolean;
  readonly rest: boolean;
}

/** Whether an expression is a call of `inject` or `injectMultiple`, which makes its own request. */
export function isInjectCall({ syntax, program }: FileContext, expression: ts.Expression | undefined): boolean {
  const call = expression && syntax.unwrap(expression);
  const marker = syntax.is(call, "CallExpression") ? program.markers.at(call.expression) : undefined;
  return marker?.name === "inject" || marker?.name === "injectMultiple";
}

function argumentsOf({ compiler }: FileContext, signature: Signature): Argument[] {
  return signature.parameters().flatMap((parameter): Argument[] => {
    const node = parameter.declaration;
    const view = node?.dotDotDotToken && compiler.view(parameter.type);
    if (view?.kind !== "tuple") {
      return [{ ...parameter, omissible: Boolean(node?.questionToken ?? node?.initializer), rest: view !== undefined }];
    }
    return view.elements.map(({ type, form }) => ({
      ...parameter,
      type,
      omissible: form === "optional",
      rest: form === "rest",
    }));
  });
}

function shapeOf(context: FileContext, argument: Argument): Shape | Refusal | undefined {
  const { declaration: node, omissible } = argument;
  // What a library's constructor does without arguments is its own affair.
  const foreign = node?.getSourceFile().isDeclarationFile ?? false;
  if (argument.rest) {
    const lines = ["A rest parameter cannot be wired.", "Take an array, or list the parameters."];
    return foreign ? undefined : { code: codes.restParameter, lines };
  }
  if (isInjectCall(context, node?.initializer)) return undefined;
  const spelled = { type: argument.type, written: node?.type ? [node.type] : [] };
  const marked = markOf(context, spelled) !== undefined;
  // In a declaration file a `?` may stand for a default value.
  const defaulted = node?.initializer !== undefined || (omissible && foreign && !marked);
  const optional = omissible && !defaulted && !marked;
  const name = node && !node.dotDotDotToken ? context.syntax.nameOf(node) : undefined;
  const result = wanted(context, spelled, { options: optional ? { optional } : {}, name });
  if (!isRefusal(result)) return defaulted ? { kind: "ifProvided", inner: result.shape } : result.shape;
  return omissible && !marked ? undefined : result;
}

function wire(context: FileContext, signature: Signature, owner: string, place: ts.Node): WiredParameters {
  const needs: (Need | undefined)[] = [];
  const faults: WiredParameters["faults"][number][] = [];
  const args = argumentsOf(context, signature);
  for (const argument of args) {
    const { declaration } = argument;
    const shape = shapeOf(context, argument);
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
      needs.push(shape && { shape, at: context.locate(visible ? declaration : place) });
    }
  }
  while (needs.length && !needs.at(-1)) needs.pop();
  return { needs, types: args.map((argument) => argument.type), faults };
}

/** Of several overloads, takes the longest that can be wired. `place` stands in for a parameter of another file. */
export function wireSignatures(
  context: FileContext,
  signatures: readonly Signature[],
  owner: string,
  place: ts.Node,
): WiredParameters {
  const length = (signature: Signature): number => signature.declaration?.parameters.length ?? 0;
  const wirings = [...signatures]
    .sort((a, b) => length(b) - length(a))
    .map((item) => wire(context, item, owner, place));
  return wirings.find((wiring) => !wiring.faults.length) ?? wirings[0];
}

/** Reports a refusal, unless the compiler has reported its cause. */
export function refuse(context: FileContext, node: ts.Node, { code, lines }: Refusal): undefined {
  return lines.length ? context.report(code, node, ...lines) : undefined;
}
