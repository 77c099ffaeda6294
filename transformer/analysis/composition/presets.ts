// `injectablePreset`. A preset's options are read from its type, so they are known through a declaration file too.
import type ts from "typescript";
import type { Type } from "../../compiler/compiler";
import { codes } from "../../model/problems";
import type { FileContext } from "../context";
import { constantOfType } from "../markers/options";
import type { ReadOptions } from "../markers/options";

const OPTIONS = [
  ...["qualifier", "primary", "namespace", "group", "singleton", "scoped", "fallback"],
  ...["when", "order", "meta", "wraps", "init", "dispose"],
];

export interface Preset {
  /** The expression that names it. */
  readonly node: ts.Expression;
  readonly options: Type;
}

function optionsIn({ compiler, program }: FileContext, type: Type): Type | undefined {
  const view = compiler.view(type);
  for (const member of view.kind === "intersection" ? view.members : []) {
    const part = compiler.view(member);
    if (part.kind === "named" && program.markers.typeName(part.symbol) === "PresetOptions") return part.arguments[0];
  }
  return undefined;
}

/** The preset that a use of `injectable` goes through, if it does. */
export function presetAt(context: FileContext, callee: ts.Expression): Preset | undefined {
  const { compiler, syntax } = context;
  const symbol = compiler.symbolAt(syntax.unwrap(callee));
  if (symbol && syntax.is(compiler.declarationsOf(symbol)[0], "FunctionDeclaration")) return undefined;
  const options = optionsIn(context, compiler.typeAt(callee));
  return options && { node: callee, options };
}

/** The preset that a function of the user's own returns, as in `@named("a")`. */
export function presetFrom(context: FileContext, call: ts.Expression): Preset | undefined {
  const options = optionsIn(context, context.compiler.typeAt(call));
  return options && { node: call, options };
}

/** The options of a use, over those of its preset. `presetOptions` of the runtime does the same with their values. */
export function overPreset(context: FileContext, preset: Preset | undefined, own: ReadOptions): ReadOptions {
  if (!preset) return own;
  const known = { ...own.known };
  const unknown = new Set(own.unknown);
  const chosen = (name: string): boolean => Boolean(own.known[name]);
  for (const { name, type, optional } of own.open ? [] : context.compiler.properties(preset.options)) {
    if (Object.hasOwn(own.known, name) || own.unknown.has(name)) continue;
    const rival = { singleton: "scoped", scoped: "singleton" }[name];
    if (rival && chosen(rival)) continue;
    const constant = optional || (rival && own.unknown.has(rival)) ? undefined : constantOfType(context, type);
    if (constant) known[name] = constant.value;
    else unknown.add(name);
  }
  return { ...own, known, unknown };
}

export function analysePreset(context: FileContext, call: ts.CallExpression): void {
  const { syntax, compiler } = context;
  const options = call.arguments.length ? optionsIn(context, compiler.typeAt(call)) : undefined;
  const stray = options && compiler.properties(options).find(({ name }) => !OPTIONS.includes(name));
  if (stray) {
    context.report(
      codes.badPreset,
      call.arguments[0],
      `injectablePreset has no option ${stray.name}.`,
      `Its options are ${OPTIONS.join(", ")}.`,
    );
  }
  let holder = call.parent;
  while (syntax.isWrapper(holder)) holder = holder.parent;
  const kept = syntax.is(holder, "VariableDeclaration", "PropertyDeclaration", "PropertyAssignment")
    ? holder.name
    : undefined;
  if (!kept && !syntax.is(holder, "ExportAssignment", "ReturnStatement", "ArrowFunction")) {
    const fix = "Write `const service = injectablePreset({ ... })`, and then @service.";
    return context.report(codes.badPreset, call, "A preset must have a name before it is used.", fix);
  }
  if (options && kept && !optionsIn(context, compiler.typeAt(kept))) {
    const fix = "Leave the type out, or write it as InjectablePreset<{ singleton: true }>.";
    context.report(codes.badPreset, kept, "This type hides the preset's options from the compiler.", fix);
  }
}
