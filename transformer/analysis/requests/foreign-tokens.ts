// The decorators by which other containers say what a parameter takes. After a move they are easily left behind.
import type ts from "typescript";
import type { ForeignToken } from "../../model/facts";
import type { FileContext } from "../context";
import { constantOf } from "../markers/options";

/** By package, the decorators whose first argument selects what is injected. */
const SELECTING: readonly (readonly [library: RegExp, decorators: RegExp])[] = [
  [/^tsyringe$/, /^inject(All)?(WithTransform)?$/],
  [/^(inversify|@inversifyjs\/.*)$/, /^(inject|multiInject|named|tagged)$/],
  [/^(typedi|@nestjs\/common|injection-js|@angular\/core|@tsed\/di)$/, /^Inject(Many)?$/],
];

function tokenOf(context: FileContext, call: ts.CallExpression): ForeignToken | undefined {
  const { compiler, syntax, ids } = context;
  const [argument] = call.arguments;
  const symbol = argument && compiler.symbolAt(syntax.unwrap(call.expression));
  const [declaration] = symbol ? compiler.declarationsOf(symbol) : [];
  if (!declaration) return undefined;
  const library = ids.names.modules.locate(declaration.getSourceFile()).home.name;
  const decorator = syntax.nameOf(declaration) ?? "";
  if (!SELECTING.some(([name, decorators]) => name.test(library) && decorators.test(decorator))) return undefined;
  const text = constantOf(context, argument)?.value;
  if (typeof text === "string") return { library, decorator, text };
  const view = compiler.view(compiler.typeAt(argument));
  return { library, decorator, id: view.kind === "classObject" ? ids.names.ofSymbol(view.symbol) : undefined };
}

export function foreignTokenOn(context: FileContext, parameter: ts.ParameterDeclaration): ForeignToken | undefined {
  const { syntax } = context;
  for (const modifier of syntax.modifiers(parameter)) {
    const call = syntax.is(modifier, "Decorator") ? syntax.unwrap(modifier.expression) : undefined;
    const token = syntax.is(call, "CallExpression") ? tokenOf(context, call) : undefined;
    if (token) return token;
  }
  return undefined;
}
