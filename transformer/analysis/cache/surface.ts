// The part of a file that other files' analyses can see. Most edits are inside a function and leave it as it was, and
// then the files that import this one need no new analysis.
import type ts from "typescript";
import type { Compiler, Type } from "../../compiler/compiler";
import type { FunctionNode, Syntax } from "../../compiler/syntax";

export interface Surface {
  /** The statements, without the bodies of functions. Constructors keep theirs: a subclass's analysis reads them. */
  readonly frame: string;
  /** The bodies from which a return type is inferred. */
  readonly inferring: readonly string[];
  /** Their return types, where they are simple. They take the checker, so only an edited file has them. */
  readonly returns?: readonly (string | undefined)[];
}

/** A type declared in a body can change the ordinal in the id of another. */
const DECLARES_TYPE = /\b(class|interface|enum|type)\s+[\w${]/;
const MAX_DEPTH = 4;

/** The outermost functions of a statement whose bodies no other file's analysis sees. */
export function bodiedFunctions(syntax: Syntax, statement: ts.Node, text: string): FunctionNode[] {
  const found: FunctionNode[] = [];
  syntax.walk(statement, (node) => {
    if (!syntax.isFunction(node)) return !syntax.is(node, "ImportDeclaration", "InterfaceDeclaration");
    const { body } = node;
    if (body && !syntax.is(node, "Constructor") && !DECLARES_TYPE.test(text.slice(body.pos, body.end)))
      found.push(node);
    return false;
  });
  return found;
}

/** Text that is equal for two programs only if the type is the same. A `boolean` may be an inferred type guard. */
function spell(compiler: Compiler, type: Type, depth = 0): string | undefined {
  const view = compiler.view(type);
  const all = (head: string, types: readonly Type[]): string | undefined => {
    const parts = types.map((part) => (depth < MAX_DEPTH ? spell(compiler, part, depth + 1) : undefined));
    return parts.includes(undefined) ? undefined : `${head}<${parts.join()}>`;
  };
  if (view.kind === "intrinsic") return view.name === "boolean" && !depth ? undefined : view.name;
  if (view.kind === "literal") return `${typeof view.value} ${JSON.stringify(String(view.value))}`;
  if (view.kind === "union" && !compiler.aliasOf(type)) return all("|", view.members);
  const [declaration] = view.kind === "named" ? compiler.declarationsOf(view.symbol) : [];
  if (view.kind !== "named" || !compiler.syntax.is(declaration?.parent, "SourceFile")) return undefined;
  return all(`${compiler.pathOf(declaration.getSourceFile())}#${compiler.syntax.nameOf(declaration)}`, view.arguments);
}

function returnOf(compiler: Compiler, node: FunctionNode): string | undefined {
  const signatures = compiler.signatures(compiler.typeAt(node), "call");
  return signatures.length === 1 && signatures[0].declaration === node
    ? spell(compiler, signatures[0].returns())
    : undefined;
}

export function surfaceOf(compiler: Compiler, file: ts.SourceFile, edited: boolean): Surface {
  const { text } = file;
  const frame: string[] = [];
  const inferring: FunctionNode[] = [];
  for (const statement of file.statements) {
    const start = statement.getStart();
    // A comment counts only if it may hold a tag or a directive.
    let from = /@|\/\/\//.test(text.slice(statement.pos, start)) ? statement.pos : start;
    for (const node of bodiedFunctions(compiler.syntax, statement, text)) {
      frame.push(text.slice(from, node.body!.pos));
      from = node.body!.end;
      if (!node.type) inferring.push(node);
    }
    frame.push(text.slice(from, statement.end));
  }
  return {
    frame: frame.join("\0"),
    inferring: inferring.map(({ body }) => text.slice(body!.pos, body!.end)),
    returns: edited ? inferring.map((node) => returnOf(compiler, node)) : undefined,
  };
}

export function sameSurface(before: Surface, now: Surface): boolean {
  const sameReturn = (at: number): boolean =>
    now.returns?.[at] !== undefined && now.returns[at] === before.returns?.[at];
  return (
    before.frame === now.frame && now.inferring.every((body, at) => body === before.inferring[at] || sameReturn(at))
  );
}
