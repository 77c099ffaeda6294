// `/** @autowired */`. The compiler does not parse doc comments in .ts files, so the text is read here.
import type ts from "typescript";
import type { FunctionNode, Syntax } from "../../compiler/syntax";

const COMMENT = /\/\/.*|\/\*[^]*?\*\//g;
const TAG = /^\/\*\*(?:[^]*[\s*])?@autowired(?![\w-])/;

function hasTagBefore(node: ts.Node | undefined): boolean {
  if (!node) return false;
  const trivia = node.getSourceFile().text.slice(node.pos, node.getStart());
  return trivia.match(COMMENT)?.some((comment) => TAG.test(comment)) ?? false;
}

/** The declarations whose doc comment speaks of a function: its overloads, its class, or what it is assigned to. */
function documenters(syntax: Syntax, node: FunctionNode): ts.Node[] {
  if (syntax.is(node, "ArrowFunction", "FunctionExpression")) {
    let holder = node.parent;
    while (syntax.isWrapper(holder)) holder = holder.parent;
    if (syntax.is(holder, "VariableDeclaration")) {
      const list = holder.parent as ts.VariableDeclarationList;
      return list.declarations?.[0] === holder ? [node, holder, list.parent] : [node, holder];
    }
    if (syntax.is(holder, "BinaryExpression") && syntax.is(holder.parent, "ExpressionStatement")) return [node, holder];
    const holds = syntax.is(holder, "PropertyDeclaration", "PropertyAssignment", "ExportAssignment", "ReturnStatement");
    return holds ? [node, holder] : [node];
  }
  const { parent } = node;
  const siblings: readonly ts.Node[] = syntax.isClass(parent)
    ? parent.members
    : syntax.isBlock(parent)
      ? parent.statements
      : [node];
  const found: ts.Node[] = [node];
  for (let at = siblings.indexOf(node) - 1; at >= 0; at--) {
    const sibling = siblings[at] as FunctionNode;
    if (sibling.kind !== node.kind || sibling.body || syntax.nameOf(sibling) !== syntax.nameOf(node)) break;
    found.push(sibling);
  }
  return syntax.is(node, "Constructor") ? [...found, parent] : found;
}

export function hasAutowiredTag(syntax: Syntax, node: FunctionNode): boolean {
  // The comment may also stand between a decorator and the rest of the declaration.
  return documenters(syntax, node).some((item) =>
    [item, ...syntax.modifiers(item), (item as ts.NamedDeclaration).name].some(hasTagBefore),
  );
}
