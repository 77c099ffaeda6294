// The decorators by which other containers say what a parameter or a property takes. After a move they are easily left behind.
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

interface ForeignDecorator extends Pick<ForeignToken, "library" | "decorator"> {
  readonly node: ts.Decorator;
  readonly argument: ts.Expression | undefined;
}

export function foreignDecoratorsOn({ compiler, syntax, ids }: FileContext, owner: ts.Node): ForeignDecorator[] {
  return syntax.modifiers(owner).flatMap((node) => {
    if (!syntax.is(node, "Decorator")) return [];
    const call = syntax.unwrap(node.expression);
    if (!syntax.is(call, "CallExpression")) return [];
    const symbol = compiler.symbolAt(syntax.unwrap(call.expression));
    const [declaration] = symbol ? compiler.declarationsOf(symbol) : [];
    if (!declaration) return [];
    const library = ids.names.modules.locate(declaration.getSourceFile()).home.name;
    const decorator = syntax.nameOf(declaration) ?? "";
    const selects = SELECTING.some(([name, decorators]) => name.test(library) && decorators.test(decorator));
    return selects ? { library, decorator, node, argument: call.arguments[0] } : [];
  });
}

export function foreignTokenOn(context: FileContext, parameter: ts.ParameterDeclaration): ForeignToken | undefined {
  const { compiler, ids } = context;
  const found = foreignDecoratorsOn(context, parameter).find(({ argument }) => argument);
  if (!found?.argument) return undefined;
  const { library, decorator, argument } = found;
  const text = constantOf(context, argument)?.value;
  if (typeof text === "string") return { library, decorator, text };
  const view = compiler.view(compiler.typeAt(argument));
  return { library, decorator, id: view.kind === "classObject" ? ids.names.ofSymbol(view.symbol) : undefined };
}
