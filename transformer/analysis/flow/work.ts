// Whether the top level of a file does the work of a program, or only declares and loads.
import type ts from "typescript";
import type { Syntax } from "../../compiler/syntax";
import { boundNames } from "./exports";
import type { FlowInput } from "./input";
import type { PlacedStep } from "./steps";
import type { Values } from "./values";

/** What a file reads to tell whether it is the one that was started. */
const TELLS_MAIN = ["require.main", "process.argv", "module.parent"];

function testsForMain(syntax: Syntax, statement: ts.Node): boolean {
  let found = false;
  if (!syntax.is(statement, "IfStatement")) return false;
  syntax.walk(statement.expression, (node) => {
    found ||= syntax.is(node, "MetaProperty") || TELLS_MAIN.includes(syntax.pathOf(node) ?? "");
  });
  return found;
}

/** Whether a statement that loads or declares has another inside it that only asks, and keeps nothing. */
function asksWithin(syntax: Syntax, statement: ts.Statement, steps: readonly PlacedStep[]): boolean {
  const innermost = (...kinds: string[]): ts.Node[] =>
    steps.flatMap(({ step, node }) => {
      if (!kinds.includes(step.kind)) return [];
      while (node !== statement && !syntax.is(node, "ExpressionStatement")) node = node.parent;
      return node;
    });
  const wiring = new Set([statement, ...innermost("declare", "load")]);
  return innermost("request").some((inner) => !wiring.has(inner));
}

/** Whether a statement calls something for more than a declaration, a load, or a value that the file goes on to use. */
export function works({ syntax, file, walk }: FlowInput, values: Values, top: readonly PlacedStep[]): boolean {
  const callsMethod = ({ step }: PlacedStep): boolean => {
    const callee = step.kind === "call" && !step.builds ? values.table[step.callee] : undefined;
    const receiver = callee?.kind === "member" ? values.table[callee.of] : undefined;
    return (
      receiver !== undefined &&
      receiver.kind !== "global" &&
      !(receiver.kind === "variable" && values.imported.has(receiver.name))
    );
  };
  const declares = top.findLast(({ step }) => step.kind === "declare")?.node.end ?? 0;
  let next = 0;
  return file.statements.some((statement) => {
    const own: PlacedStep[] = [];
    while (next < top.length && top[next].node.end <= statement.end) own.push(top[next++]);
    const has = (...kinds: string[]): boolean => own.some(({ step }) => kinds.includes(step.kind));
    if (syntax.is(statement, "ClassDeclaration")) return false;
    if (has("declare", "load")) {
      const nests = syntax.is(statement, "IfStatement", "TryStatement") && !testsForMain(syntax, statement);
      return nests && asksWithin(syntax, statement, own);
    }
    if (!syntax.is(statement, "VariableStatement", "ExportAssignment")) return has("call", "evaluate");
    const variables = syntax.is(statement, "VariableStatement") ? statement.declarationList.declarations : [];
    const unread = variables.every(({ name }) => !boundNames(syntax, name).some((word) => walk.valueUses.has(word)));
    return own.some(callsMethod) && (has("request") || (variables.length > 0 && unread && declares < statement.pos));
  });
}
