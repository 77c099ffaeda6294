// Each `@injectable` on a class registers it. A second one is useful only if a request can tell the two apart.
import type ts from "typescript";
import { codes, note } from "../../model/problems";
import type { FileContext } from "../context";

export function reportDoubleDecorators(context: FileContext): void {
  const seen = new Map<ts.Node, string[]>();
  context.declarations.forEach(({ node }, index) => {
    const { name, options, unknown } = context.injectables[index];
    if (!context.syntax.is(node, "Decorator") || unknown.length) return;
    const filters = JSON.stringify([options.qualifier, options.namespace, options.group]);
    const earlier = seen.get(node.parent) ?? [];
    seen.set(node.parent, [...earlier, filters]);
    if (!earlier.includes(filters)) return;
    const fault = `${name} has @injectable twice, so it is registered twice and a list has two of it.`;
    context.problems.push(note(codes.decoratedTwice, context.locate(node), fault, "Keep one, with all the options."));
  });
}
