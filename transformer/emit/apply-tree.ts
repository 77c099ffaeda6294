// Applies edits to a syntax tree, as a transformer of TypeScript 4.9 to 6. The user's own nodes are moved, never copied,
// so the compiler's later steps still know what each name refers to.
import type ts from "typescript";
import type { TypeScript } from "../compiler/classic";
import type { Edit } from "../model/changes/edits";
import type { Span } from "../model/changes/rewrites";

const HOLE = "$typewire$hole$";
/** The one comment that is kept: it lets a bundler drop a request that nothing makes. */
const PURE = " @__PURE__ ";

interface Found {
  /** For each span, the nodes that have exactly that text, outermost first. */
  readonly nodes: Map<string, ts.Node[]>;
  /** Those nodes and all above them. No other node needs a visit. */
  readonly touched: Set<ts.Node>;
}

type Unplaced = { pos: number; end: number };

const keyOf = ({ start, end }: Span): string => `${start}:${end}`;
const codeOf = (edit: Edit): readonly (string | Span)[] => ("code" in edit ? edit.code : []);

function findNodes(api: TypeScript, file: ts.SourceFile, spans: readonly Span[]): Found {
  const source = api.getOriginalNode(file, api.isSourceFile);
  const ends = new Set(spans.map((span) => span.end));
  const found: Found = { nodes: new Map(spans.map((span) => [keyOf(span), []])), touched: new Set([file]) };
  const parents = new Map<ts.Node, ts.Node>();
  const stack: ts.Node[] = [file];
  for (let node = stack.pop(); node; node = stack.pop()) {
    const parent = node;
    api.forEachChild(node, (child) => void (stack.push(child), parents.set(child, parent)));
    // An earlier transformer may have replaced the node.
    const original = api.getOriginalNode(node);
    if (node === file || !ends.has(original.end)) continue;
    if (!found.nodes.get(keyOf({ start: original.getStart(source), end: original.end }))?.push(node)) continue;
    for (let up: ts.Node | undefined = node; up && !found.touched.has(up); up = parents.get(up)) found.touched.add(up);
  }
  return found;
}

/**
 * Parses the code of all edits at once. Each gives a block, and each hole a name that ends in its index in `holes`.
 * `holed` gains those names and all above them.
 */
function parseCode(api: TypeScript, edits: readonly Edit[], holes: Span[], holed: Set<ts.Node>): readonly ts.Block[] {
  const blocks = edits.map((edit) => {
    const text = codeOf(edit).map((piece) => (typeof piece === "string" ? piece : `${HOLE}${holes.push(piece) - 1}`));
    return `{${text.join("")}}`;
  });
  const text = blocks.join("\n");
  // To find out whether it is a module, the parser would walk the whole tree.
  const how = { languageVersion: api.ScriptTarget.Latest, setExternalModuleIndicator() {} };
  const parsed = api.createSourceFile("edits.js", text, how);
  const { forEachChild, NodeFlags, SyntaxKind } = api;
  const { Synthesized, Const } = NodeFlags;
  // With a position, a node would be printed from the user's text.
  const unplaceList = (list: ts.NodeArray<ts.Node>): void => {
    for (const node of list) unplace(node);
    (list as Unplaced).pos = (list as Unplaced).end = -1;
  };
  const unplace = (node: ts.Node): void => {
    const before = holed.size;
    forEachChild(node, unplace, unplaceList);
    const isHole = node.kind === SyntaxKind.Identifier && (node as ts.Identifier).text.startsWith(HOLE);
    if (isHole || holed.size > before) holed.add(node);
    const pure = node.kind === SyntaxKind.CallExpression && text.startsWith(` /*${PURE}*/`, node.pos);
    (node as Unplaced).pos = (node as Unplaced).end = -1;
    (node as { flags: number }).flags = Synthesized | (node.flags & Const);
    if (pure) api.addSyntheticLeadingComment(node, SyntaxKind.MultiLineCommentTrivia, PURE);
  };
  parsed.statements.forEach(unplace);
  return parsed.statements as readonly ts.Statement[] as ts.Block[];
}

/**
 * Beside a top-level `using`, the compiler turns a class into an expression, and then crashes if the class as it was
 * parsed has a decorator. So the edited class gets, for its original, a view of the parsed one without our decorator.
 */
function forgetDecorator(api: TypeScript, edited: ts.ClassDeclaration): void {
  const parsed = api.getOriginalNode(edited);
  const { Using = 0 } = api.NodeFlags;
  const disposes = (node: ts.Node): boolean =>
    api.isVariableStatement(node) && (node.declarationList.flags & Using) > 0;
  if (parsed === edited || !api.isSourceFile(parsed.parent) || !parsed.parent.statements.some(disposes)) return;
  const view = Object.assign(Object.create(parsed) as object, { modifiers: edited.modifiers, modifierFlagsCache: 0 });
  Object.assign(edited, { original: view });
}

class TreeEditor {
  readonly #holes: Span[] = [];
  /** The nodes of the edits' code which are or hold a hole. */
  readonly #holed = new Set<ts.Node>();
  readonly #code: ReadonlyMap<Edit, ts.Block>;
  readonly #found: Found;
  readonly #edits = new Map<ts.Node, Edit[]>();

  constructor(
    private readonly api: TypeScript,
    private readonly context: ts.TransformationContext,
    file: ts.SourceFile,
    edits: readonly Edit[],
  ) {
    const blocks = parseCode(api, edits, this.#holes, this.#holed);
    this.#code = new Map(edits.map((edit, at) => [edit, blocks[at]]));
    this.#found = findNodes(api, file, [...edits.map((edit) => edit.at), ...this.#holes]);
    for (const edit of edits) {
      const node = edit.kind === "replace" ? this.#expressionAt(edit.at) : this.#found.nodes.get(keyOf(edit.at))![0];
      if (node) this.#edits.set(node, [...(this.#edits.get(node) ?? []), edit]);
    }
  }

  /** A statement without a semicolon has the same text as its expression. */
  #expressionAt(span: Span): ts.Node | undefined {
    return this.#found.nodes.get(keyOf(span))!.find((node) => !this.api.isExpressionStatement(node));
  }

  children<Node extends ts.Node>(node: Node): Node {
    return this.api.visitEachChild(node, (child) => this.#visit(child), this.context);
  }

  /** The statements of an edit's code, with the user's expressions in its holes. */
  #statements(edit: Edit, edited: ts.Node): ts.Statement[] {
    const { api } = this;
    const fill = (node: ts.Node): ts.Node => {
      if (!this.#holed.has(node)) return node;
      if (!api.isIdentifier(node) || !node.text.startsWith(HOLE)) return api.visitEachChild(node, fill, this.context);
      const moved = this.#expressionAt(this.#holes[Number(node.text.slice(HOLE.length))])!;
      return moved === edited ? this.children(moved) : (this.#visit(moved) as ts.Node);
    };
    return this.#code.get(edit)!.statements.map(fill) as ts.Statement[];
  }

  #expression(edit: Edit, edited: ts.Node): ts.Expression {
    const [statement] = this.#statements(edit, edited) as ts.ExpressionStatement[];
    return this.api.setSourceMapRange(statement.expression, edited);
  }

  #change(node: ts.Node, edit: Edit | undefined): ts.Node | undefined {
    const { api } = this;
    const { factory } = this.context;
    if (edit?.kind === "replace") return api.setCommentRange(this.#expression(edit, node), node);
    // A statement that is not emitted still gives up the comments at the top of a file.
    if (edit?.kind === "remove") return edit.what === "decorator" ? undefined : factory.createNotEmittedStatement(node);
    const next = this.children(node);
    if (edit?.kind === "default" && api.isParameter(next)) {
      const value = this.#expression(edit, node);
      return factory.updateParameterDeclaration(
        next,
        next.modifiers,
        undefined,
        next.name,
        undefined,
        next.type,
        value,
      );
    }
    if (edit?.kind === "name" && api.isClassDeclaration(next)) {
      const name = factory.createIdentifier(edit.name);
      return factory.updateClassDeclaration(
        next,
        next.modifiers,
        name,
        next.typeParameters,
        next.heritageClauses,
        next.members,
      );
    }
    return next;
  }

  #visit(node: ts.Node): ts.VisitResult<ts.Node | undefined> {
    if (!this.#found.touched.has(node)) return node;
    const edits = this.#edits.get(node);
    if (!edits) return this.children(node);
    const changed = this.#change(
      node,
      edits.find((edit) => edit.kind !== "before" && edit.kind !== "after"),
    );
    const beside = (kind: "before" | "after"): ts.Statement[] =>
      edits.flatMap((edit) => (edit.kind === kind ? this.#statements(edit, node) : []));
    const [before, after] = [beside("before"), beside("after")];
    if (!before.length && !after.length) return changed;
    // What follows a class registers it, so a stack trace through there points at the class.
    if (this.api.isClassDeclaration(node)) {
      for (const statement of after) this.api.setSourceMapRange(statement, node);
      forgetDecorator(this.api, changed as ts.ClassDeclaration);
    }
    return [...before, changed!, ...after];
  }
}

export function applyToTree(
  api: TypeScript,
  context: ts.TransformationContext,
  file: ts.SourceFile,
  edits: readonly Edit[],
): ts.SourceFile {
  return edits.length ? new TreeEditor(api, context, file, edits).children(file) : file;
}
