// Another container sets the properties that have its decorator. In an instance that typewire builds, nothing does.
import type ts from "typescript";
import { codes, note } from "../../model/problems";
import type { FileContext } from "../context";
import { foreignDecoratorsOn } from "../requests/foreign-tokens";

function classesNamedBy({ compiler }: FileContext, expression: ts.Expression): readonly ts.Node[] {
  const view = compiler.view(compiler.typeAt(expression));
  return view.kind === "classObject" ? compiler.declarationsOf(view.symbol) : [];
}

/** The members of some classes and of their bases, less those that a subclass declares again. */
function membersOf(context: FileContext, classes: readonly ts.Node[]): ts.ClassElement[] {
  const { syntax } = context;
  const members: ts.ClassElement[] = [];
  const owners = new Set(classes);
  for (const owner of owners) {
    if (!syntax.isClass(owner)) continue;
    const hidden = new Set(members.flatMap((member) => syntax.nameOf(member) ?? []));
    members.push(...owner.members.filter((member) => !hidden.has(syntax.nameOf(member) ?? "")));
    for (const { expression } of syntax.heritage(owner, "ExtendsKeyword"))
      for (const base of classesNamedBy(context, expression)) owners.add(base);
  }
  return members;
}

/** It is a note, since the other container may be the one that builds the class. */
export function reportForeignProperties(context: FileContext): void {
  const { syntax } = context;
  const reported = new Set<ts.Node>();
  context.declarations.forEach(({ node, target }, index) => {
    const { form, name, at } = context.injectables[index];
    if (form !== "class") return;
    for (const member of membersOf(context, target ? classesNamedBy(context, target) : [node.parent])) {
      const isUnset = syntax.is(member, "PropertyDeclaration") ? !member.initializer : syntax.is(member, "SetAccessor");
      const [found] = isUnset && !reported.has(member) ? foreignDecoratorsOn(context, member) : [];
      if (!found) continue;
      reported.add(member);
      // A file reports only on itself, so a property of another file is reported where its class is registered.
      const place = member.getSourceFile() === context.file ? context.locate(found.node) : at;
      const fault = `typewire ignores @${found.decorator} of ${found.library}, so ${name}.${member.name!.getText()} stays undefined when typewire builds it.`;
      const fix = "Give the property the initialiser `= inject()`, or make it a constructor parameter.";
      context.problems.push(note(codes.foreignToken, place, fault, fix));
    }
  });
}
