// Turns a plan into the new text of each file.
import type TS from "typescript";
import { descendants } from "../code/syntax";
import { isCall } from "../sites";
import type { Plan } from "../planning/plan";
import { ts } from "../project/compiler";
import { isJavaScript } from "../project/project";
import { writeBindings } from "./bindings";
import { writeClass } from "./classes";
import { writeContainers } from "./containers";
import { Evaluation } from "./evaluation";
import { withImports } from "./imports";
import { Output } from "./output";
import { writeCall } from "./requests";
import { writeTodo } from "./todos";
import type { Todo } from "./todos";
import { withTypeErrors } from "./type-errors";

export interface Conversion {
  /** The new text of each file that changes. */
  readonly texts: ReadonlyMap<string, string>;
  /** Each with its line in the file as it is now. */
  readonly todos: readonly Todo[];
  readonly typeErrors: number;
  /** Other code reads decorator metadata, or may. */
  readonly needsMetadata: boolean;
}

function writeTypes(out: Output): void {
  const { model, holders } = out.plan;
  for (const { site, spelling } of model.types) {
    const { node } = site;
    const isKept =
      holders.all.includes(node.parent) && holders.isErasedHolder(node.parent) && holders.isStillUsed(node.parent);
    if (site.isLeft || isKept || !ts.isTypeReferenceNode(node)) continue;
    out.at(node).replace(node, () => {
      const text = spelling(node.typeArguments?.map((argument) => out.text(argument)) ?? [], out.own);
      const { parent } = node;
      const isOperand = ts.isArrayTypeNode(parent) || ts.isUnionTypeNode(parent) || ts.isIntersectionTypeNode(parent);
      return isOperand && text.includes(" ") ? `(${text})` : text;
    });
  }
  for (const { site, token } of model.tokenObjects) {
    // A token that is left in use has to stay an object of the library.
    const isNeeded = [...model.bindings, ...model.requests].some((use) => use.token === token && use.site.isLeft);
    if (!site.isLeft && !isNeeded) out.at(site.node).replace(site.node, out.at(site.node).quoted(token.label));
  }
}

function writeTodos(out: Output): Todo[] {
  return out.plan.model.sites.flatMap(({ node, idiom, todo }) => {
    if (!todo) return [];
    const file = node.getSourceFile();
    const text = `${idiom}: ${todo}`;
    writeTodo(out.at(node), node, text);
    return { file: file.fileName, line: file.getLineAndCharacterOfPosition(node.getStart()).line + 1, text };
  });
}

/** The names that a file imports for something that is the library's, or an erased container. */
function leavingNames({ references, reader, holders }: Plan, file: TS.SourceFile): Set<string> {
  const names = file.statements
    .filter(ts.isImportDeclaration)
    .flatMap((statement) => descendants(statement, ts.isIdentifier));
  const leaves = (declaration: TS.Node | undefined): boolean =>
    Boolean(declaration && (reader.isLibrary(declaration) || holders.isErasedHolder(declaration)));
  return new Set(names.filter((name) => leaves(references.declarationOf(name))).map(({ text }) => text));
}

function readsMetadata({ project, model }: Plan): boolean {
  const known = new Set(model.sites.filter(({ isLeft }) => !isLeft).map(({ node }) => node));
  const reads = (node: TS.Node): node is TS.Node =>
    (ts.isDecorator(node) && !known.has(node)) ||
    (ts.isPropertyAccessExpression(node) && node.expression.getText() === "Reflect" && /Metadata/.test(node.name.text));
  return model.sites.some(({ isLeft }) => isLeft) || project.files.some((file) => descendants(file, reads).length);
}

export function convert(plan: Plan): Conversion {
  const { project, model, library } = plan;
  const out = new Output(plan);
  const todos = writeTodos(out);
  writeTypes(out);
  for (const owner of model.classes.values()) writeClass(out, owner);
  for (const request of model.requests) if (isCall(request) && !request.site.isLeft) writeCall(out, request);
  writeBindings(out);
  writeContainers(out);

  const needsMetadata = readsMetadata(plan);
  const unwanted = needsMetadata ? [] : ["reflect-metadata"];
  const converted = new Map<string, string>();
  for (const file of project.files) {
    const text = out.at(file).result();
    const leaving = leavingNames(plan, file);
    if (text === file.text && !leaving.size && !unwanted.some((name) => text.includes(name))) continue;
    const rules = { wanted: out.wanted, isLibrary: library.owns, leaving };
    converted.set(file.fileName, isJavaScript(file) ? text : withImports(file, text, rules));
  }

  const draft = project.with(converted);
  const evaluation = new Evaluation(project, draft);
  const complete = draft.with(
    new Map(
      [...converted.keys()].map((name) => [name, evaluation.textOf(draft.program.getSourceFile(name)!, unwanted)]),
    ),
  );
  const texts = new Map<string, string>();
  let typeErrors = 0;
  for (const name of converted.keys()) {
    const checked = withTypeErrors(project, complete, name);
    if (checked.text !== project.program.getSourceFile(name)!.text) texts.set(name, checked.text);
    todos.push(...checked.todos.map((text) => ({ file: name, text })));
    typeErrors += checked.todos.length;
  }
  return { texts, todos, typeErrors, needsMetadata };
}
