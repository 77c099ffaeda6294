// TypeScript 7 has no call that puts type arguments into a type, but it does so for every member. So in a second
// program, a generic declaration gains a member that lists its bases, and an instance's member gives the answer.
import type ts from "typescript";
import type { Compiler, Probe } from "../compiler";
import type { Syntax } from "../syntax";

const MEMBER = "typewire bases";

/** The compiler of the same program, with these texts in place of those of its files. */
export type Variant = (texts: readonly (readonly [path: string, text: string])[]) => Compiler;

function heritageOf(syntax: Syntax, declaration: ts.Node): ts.ExpressionWithTypeArguments[] {
  return [...syntax.heritage(declaration, "ExtendsKeyword"), ...syntax.heritage(declaration, "ImplementsKeyword")];
}

/** What a class extends is a value, which need not be a type too. */
function typeText(compiler: Compiler, node: ts.ExpressionWithTypeArguments): string {
  const { syntax } = compiler;
  const text = node.getText();
  if (!syntax.isClass(node.parent.parent) || syntax.heritage(node.parent.parent, "ExtendsKeyword")[0] !== node)
    return text;
  if (!syntax.is(node.expression, "Identifier", "PropertyAccessExpression")) return "unknown";
  const symbol = compiler.symbolAt(node.expression);
  const isType = (item: ts.Node): boolean => syntax.isClass(item) || syntax.is(item, "InterfaceDeclaration");
  return symbol && compiler.declarationsOf(symbol).some(isType) ? text : `InstanceType<typeof ${text}>`;
}

/** Each member is optional, last, and private where it can be, so that it changes no other answer. */
function probedTexts(compiler: Compiler, declarations: readonly ts.Node[]): [string, string][] {
  const texts = new Map<string, string>();
  for (const [index, node] of [...declarations].sort((a, b) => b.end - a.end).entries()) {
    const file = node.getSourceFile();
    const text = texts.get(file.fileName) ?? file.text;
    const bases = heritageOf(compiler.syntax, node).map((base) => typeText(compiler, base));
    const member = `${compiler.syntax.isClass(node) ? ";private " : "\n"}["${MEMBER} ${index}"]?: [${bases.join()}]`;
    texts.set(file.fileName, text.slice(0, node.end - 1) + member + text.slice(node.end - 1));
  }
  return [...texts];
}

function childrenOf(node: ts.Node): ts.Node[] {
  const children: ts.Node[] = [];
  node.forEachChild((child) => void children.push(child));
  return children;
}

function probeOf(compiler: Compiler): Probe {
  const { syntax } = compiler;
  const nodeFor = (node: ts.Node): ts.Node =>
    syntax.is(node, "SourceFile")
      ? compiler.fileAt(node.fileName)!
      : childrenOf(nodeFor(node.parent))[childrenOf(node.parent).indexOf(node)];
  const memberOf = (declaration: ts.Node): string | undefined => {
    const name = (declaration as ts.InterfaceDeclaration).members?.at(-1)?.name?.getText();
    return name?.startsWith(`["${MEMBER} `) ? name.slice(2, -2) : undefined;
  };
  return {
    compiler,
    nodeFor,
    basesOf(type) {
      const view = compiler.view(type);
      const declarations = view.kind === "named" ? compiler.declarationsOf(view.symbol).filter(memberOf) : [];
      if (!declarations.length) return undefined;
      const properties = compiler.properties(type);
      return declarations.flatMap((declaration) => {
        const member = properties.find(({ name }) => name === memberOf(declaration));
        const list = member && compiler.view(compiler.nonNullable(member.type));
        const nodes = heritageOf(syntax, declaration);
        return list?.kind === "tuple" ? list.elements.map((base, at) => ({ type: base.type, node: nodes[at] })) : [];
      });
    },
  };
}

/** A program serves until a declaration is asked about that it has not probed. */
export function probing(compiler: () => Compiler, variant: Variant): Compiler["probe"] {
  const probed = new Set<ts.Declaration>();
  let latest: Probe;
  return (declarations) => {
    const { size } = probed;
    for (const node of declarations) probed.add(node);
    return probed.size > size ? (latest = probeOf(variant(probedTexts(compiler(), [...probed])))) : latest;
  };
}
