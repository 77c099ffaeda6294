// The code that an instance can run until it is disposed. What that code asks for must outlive the instance.
import type ts from "typescript";
import type { Shape } from "../../model/facts";
import type { Declared } from "../../model/changes/rewrites";
import { spanOf } from "../context";
import type { FileContext } from "../context";
import { isRefusal } from "../requests/refusal";
import { wanted } from "../requests/from-type";

const functionsByFile = new WeakMap<FileContext, ReadonlyMap<string, ts.Node>>();

/** The top-level functions of the file, by name. */
function functionsOf(context: FileContext): ReadonlyMap<string, ts.Node> {
  const { syntax, file } = context;
  if (!functionsByFile.has(context)) {
    const nodes = file.statements.flatMap((statement): ts.Node[] => {
      if (syntax.is(statement, "FunctionDeclaration")) return [statement];
      const variables = syntax.is(statement, "VariableStatement") ? statement.declarationList.declarations : [];
      return variables.filter(({ initializer }) => {
        const value = initializer && syntax.unwrap(initializer);
        return (
          syntax.isFunction(value) || (syntax.is(value, "CallExpression") && syntax.isFunction(value.arguments[0]))
        );
      });
    });
    functionsByFile.set(context, new Map(nodes.map((node) => [syntax.nameOf(node) ?? "", node])));
  }
  return functionsByFile.get(context)!;
}

/** The requests of the autowired methods of a class in another file. Its signatures show them, even in a package. */
function autowiredIn(context: FileContext, base: ts.Node): Shape[] {
  const { syntax, compiler } = context;
  if (!syntax.isClass(base)) return [];
  const parameters = base.members.flatMap((member) =>
    syntax.is(member, "MethodDeclaration") ? member.parameters : [],
  );
  return parameters.flatMap((parameter) => {
    const { type } = parameter;
    if (!type || !/\b(Autowired|Named)</.test(type.getText())) return [];
    const spelled = { type: compiler.typeOfNode(type), written: [type] };
    const request = wanted(context, spelled, { options: {}, name: syntax.nameOf(parameter) });
    return isRefusal(request) ? [] : request.shape;
  });
}

/** `roots` are the factory or the class and its bases, and the options. They bring the functions that they name. */
export function ownCode(context: FileContext, roots: readonly ts.Node[]): Pick<Declared, "code" | "inherited"> {
  const { file } = context;
  const functions = functionsOf(context);
  const code = new Set(roots.filter((node) => node.getSourceFile() === file));
  for (const node of functions.size ? code : []) {
    for (const [word] of file.text.slice(node.getStart(), node.end).matchAll(/(?<![\w$.])[\w$]+/g)) {
      if (functions.has(word)) code.add(functions.get(word)!);
    }
  }
  const inherited = roots.flatMap((node) => (node.getSourceFile() === file ? [] : autowiredIn(context, node)));
  return { code: [...code].map(spanOf), inherited };
}
