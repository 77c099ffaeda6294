// Finds the members that may run in the place of the one that a receiver's type declares.
import type ts from "typescript";
import type { Syntax } from "../../compiler/syntax";
import type { FileContext } from "../context";
import { isTest } from "../modules/tests";
import { declarationsAt } from "./callees";

const membersByFile = new WeakMap<ts.SourceFile, Map<string, ts.Declaration[]>>();

/** The members of a file's classes and object literals, by name. */
function membersIn(syntax: Syntax, file: ts.SourceFile): Map<string, ts.Declaration[]> {
  const known = membersByFile.get(file);
  if (known) return known;
  const members = new Map<string, ts.Declaration[]>();
  syntax.walk(file, (node) => {
    const own = syntax.isClass(node) ? node.members : syntax.is(node, "ObjectLiteralExpression") ? node.properties : [];
    for (const member of own) {
      const name = syntax.nameOf(member);
      if (name === undefined || syntax.hasModifier(member, "StaticKeyword")) continue;
      if (!members.has(name)) members.set(name, []);
      members.get(name)!.push(member);
    }
  });
  membersByFile.set(file, members);
  return members;
}

/** A class or an interface, and all that it extends or implements. */
function ancestorsOf(context: FileContext, start: ts.Node): Set<ts.Node> {
  const { syntax } = context;
  const all = new Set([start]);
  for (const node of all) {
    const bases = [...syntax.heritage(node, "ExtendsKeyword"), ...syntax.heritage(node, "ImplementsKeyword")];
    for (const base of bases) for (const declaration of declarationsAt(context, base.expression)) all.add(declaration);
  }
  return all;
}

function search(context: FileContext, member: ts.Declaration, files: Iterable<ts.SourceFile>): ts.Declaration[] {
  const { syntax, compiler } = context;
  const name = syntax.nameOf(member)!;
  const holder = member.parent;
  const named = [...files]
    .flatMap((file) => (file.text.includes(name) && membersIn(syntax, file).get(name)) || [])
    .filter(({ parent }) => parent !== holder);
  const declared = named.filter(({ parent }) => syntax.isClass(parent) && ancestorsOf(context, parent).has(holder));
  if (declared.length || syntax.isClass(holder)) return declared;
  // With no class that names the type, whatever has its shape may stand for it.
  return named.filter(({ parent }) => compiler.isAssignable(compiler.typeAt(parent), compiler.typeAt(holder)));
}

function isReplaceable({ syntax, compiler }: FileContext, member: ts.Declaration): boolean {
  if (!syntax.isClass(member.parent) && !syntax.is(member.parent, "InterfaceDeclaration", "TypeLiteral")) return false;
  const name = syntax.nameOf(member);
  return name !== undefined && !name.startsWith("#") && !compiler.isDefaultLibrary(member.getSourceFile());
}

/** Whether a member belongs to an interface, an object type or an abstract class, and so is there to be implemented. */
export function isContract({ syntax }: FileContext, { parent }: ts.Declaration): boolean {
  return syntax.is(parent, "InterfaceDeclaration", "TypeLiteral") || syntax.hasModifier(parent, "AbstractKeyword");
}

/** The overrides and implementations of a member in its own file and in the one under analysis. */
export function nearImplementations(context: FileContext, member: ts.Declaration | undefined): ts.Declaration[] {
  if (!member || !isReplaceable(context, member)) return [];
  const files = [...new Set([context.file, member.getSourceFile()])].filter((file) => !file.isDeclarationFile);
  return search(context, member, files);
}

/** Those of the whole project. The file under analysis is then analysed again after any edit. */
export function allImplementations(context: FileContext, member: ts.Declaration): ts.Declaration[] {
  if (!isReplaceable(context, member)) return [];
  // A search of the project is what makes a summary volatile.
  context.ids.projectAliases.searches++;
  const isInTest = (file: ts.SourceFile): boolean =>
    isTest(context.syntax, file, context.ids.names.modules.locate(file).path);
  // A test's fake must not change how the application is compiled.
  const files = context.compiler.sourceFiles();
  return search(context, member, isInTest(context.file) ? files : files.filter((file) => !isInTest(file)));
}
