// One pass over a file: its routines, its scopes, and the places where it calls or reads something.
import type ts from "typescript";
import type { ClassNode, FunctionNode } from "../../compiler/syntax";
import { CERTAIN, GUESSED, POSSIBLE } from "../../model/code";
import type { Likelihood } from "../../model/code";
import type { FileContext } from "../context";
import { isErased, isUse } from "../markers/scan";
import { computedStart } from "../modules/imports";
import { Draft, Scope } from "./drafts";
import type { Frame, Local, Use } from "./drafts";
import { runsUnnamed, slotOf } from "./kept";
import { boundNames, madeType, pathOf, requiredBy, typeNameOf } from "./names";

export class Walk {
  readonly top: Frame;
  /** By function or class, in source order. */
  readonly drafts = new Map<ts.Node, Draft>();
  readonly uses: Use[] = [];
  /** See `FileCode.slots`. */
  readonly slots = new Set<string>();
  /** The specifiers that it passes to `require`. */
  readonly required = new Set<string>();
  /** See `FileCode.computed`. */
  readonly computed: string[] = [];
  readonly #frames: Frame[];

  constructor(private readonly context: FileContext) {
    const { file, syntax, compiler } = context;
    this.top = { start: 0, end: Infinity, draft: new Draft(file, -1), scope: new Scope() };
    this.#frames = [this.top];
    // A component's script runs when the component is made, and nothing calls it by name.
    const later = new Draft(file, -1);
    for (const statement of file.statements) {
      if (compiler.runsLater?.(statement))
        this.#frames.push({ ...this.top, start: statement.pos, end: statement.end, draft: later });
      if (!syntax.hasModifier(statement, "DeclareKeyword")) syntax.walk(statement, (node) => this.#visit(node));
    }
  }

  #frameAt({ pos }: ts.Node): Frame {
    const frames = this.#frames;
    while (frames[frames.length - 1].end <= pos) frames.pop();
    let at = frames.length - 1;
    // The decorators and the name of a member stand before its frame.
    while (frames[at].start > pos) at--;
    return frames[at];
  }

  #draft(node: ts.Node, ceiling?: Likelihood): Draft {
    const draft = new Draft(node, this.drafts.size, ceiling);
    this.drafts.set(node, draft);
    return draft;
  }

  #enterFunction(node: FunctionNode, frame: Frame): void {
    const { syntax } = this.context;
    if (syntax.is(node, "FunctionDeclaration")) this.#bind(frame, node.name?.text ?? "default", { node, value: node });
    // What an async function throws may be caught, and a generator waits for its first `next()`.
    const ceiling = node.asteriskToken ? GUESSED : syntax.hasModifier(node, "AsyncKeyword") ? POSSIBLE : CERTAIN;
    const draft = syntax.is(node, "Constructor") ? this.drafts.get(node.parent)! : this.#draft(node, ceiling);
    if (syntax.is(node, "ArrowFunction", "FunctionExpression") || syntax.is(node.parent, "ObjectLiteralExpression"))
      this.#use(node, frame);
    if (syntax.isClass(node.parent) && runsUnnamed(syntax, node)) {
      const action = { kind: "call", callee: draft.index } as const;
      this.drafts.get(node.parent)!.steps.push({ action, node, likelihood: GUESSED });
    }
    const scope = new Scope(frame.scope);
    node.parameters.forEach((item, position) => {
      const local = { node: item, type: typeNameOf(syntax, item.type), parameter: { of: draft, position } };
      for (const name of boundNames(syntax, item.name)) scope.names.set(name, local);
    });
    const inherited = syntax.is(node, "ArrowFunction") ? frame.owner : undefined;
    const owner = syntax.isClass(node.parent) ? node.parent : inherited;
    this.#frames.push({ start: node.parameters.pos, end: node.end, draft, scope, owner });
  }

  #enterClass(node: ClassNode, frame: Frame): void {
    if (this.context.syntax.is(node, "ClassDeclaration"))
      this.#bind(frame, node.name?.text ?? "default", { node, value: node });
    this.#draft(node);
    this.#use(node, frame);
    this.#frames.push({ ...frame, start: node.members.pos, end: node.end, owner: node });
  }

  #enterBlock({ pos, end }: ts.Node, { draft, scope, owner }: Frame): void {
    this.#frames.push({ start: pos, end, draft, scope: new Scope(scope), owner });
  }

  #bind({ scope }: Frame, name: string, local: Local): void {
    scope.names.set(name, local);
  }

  #bindVariable(node: ts.VariableDeclaration, frame: Frame): void {
    const { syntax } = this.context;
    const plain = syntax.is(node.name, "Identifier");
    const value = plain && node.initializer ? syntax.unwrap(node.initializer) : undefined;
    const type = plain ? (madeType(syntax, node.initializer) ?? typeNameOf(syntax, node.type)) : undefined;
    for (const name of boundNames(syntax, node.name)) this.#bind(frame, name, { node, value, type });
    const from = !plain && syntax.isConst(node) && node.initializer && pathOf(syntax, node.initializer);
    if (!from || !syntax.is(node.name, "ObjectBindingPattern")) return;
    for (const { name, propertyName = name, dotDotDotToken, initializer } of node.name.elements) {
      if (dotDotDotToken || initializer || !syntax.is(propertyName, "Identifier")) continue;
      if (syntax.is(name, "Identifier")) this.#bind(frame, name.text, { node, path: [...from, propertyName.text] });
    }
  }

  #use(node: ts.Node, frame: Frame): void {
    const { draft } = frame;
    this.uses.push({ node, frame, likelihood: draft.likelihoodAt(node), unguarded: draft.isUnguardedAt(node) });
  }

  #call(node: ts.CallExpression, frame: Frame): void {
    if (node.questionDotToken ?? (node.expression as ts.PropertyAccessExpression).questionDotToken)
      frame.draft.guard(node, node.pos);
    const required = requiredBy(this.context.syntax, node);
    if (required !== undefined) this.required.add(required);
    const start = this.context.importsUnknown ? computedStart(this.context, node) : undefined;
    if (start !== undefined) this.computed.push(start);
    this.#use(node, frame);
  }

  #slot(node: ts.Node): void {
    const name = slotOf(this.context.syntax, node);
    if (name !== undefined) this.slots.add(name);
  }

  #visit(node: ts.Node): boolean {
    const { syntax } = this.context;
    const { kinds } = syntax;
    const frame = this.#frameAt(node);
    const { draft } = frame;
    switch (node.kind) {
      case kinds.Identifier:
        if (isUse(syntax, node as ts.Identifier)) this.#use(node, frame);
        return false;
      case kinds.CallExpression:
        this.#call(node as ts.CallExpression, frame);
        return true;
      case kinds.NewExpression:
      case kinds.TaggedTemplateExpression:
      case kinds.Decorator:
      case kinds.PropertyAccessExpression:
        this.#use(node, frame);
        return true;
      case kinds.Parameter:
        draft.guard(node, node.pos);
        if (this.context.marks.has(node)) this.#use(node, frame);
        if (syntax.modifiers(node).length) this.#slot(node);
        return true;
      case kinds.PropertyAssignment:
      case kinds.ShorthandPropertyAssignment:
        this.#slot(node);
        return true;
      case kinds.HeritageClause:
        if (isErased(syntax, node)) return false;
        this.#use(node, frame);
        return true;
      case kinds.VariableDeclaration:
        this.#bindVariable(node as ts.VariableDeclaration, frame);
        return true;
      case kinds.ExportAssignment:
        this.#bind(frame, "default", { node, value: syntax.unwrap((node as ts.ExportAssignment).expression) });
        return true;
      case kinds.EnumDeclaration:
      case kinds.ModuleDeclaration:
        if (!syntax.hasModifier(node, "ConstKeyword")) this.#bind(frame, syntax.nameOf(node) ?? "", { node });
        return node.kind === kinds.ModuleDeclaration;
      case kinds.ClassDeclaration:
      case kinds.ClassExpression:
        this.#enterClass(node as ClassNode, frame);
        return true;
      case kinds.PropertyDeclaration: {
        const { initializer, parent } = node as ts.PropertyDeclaration;
        this.#slot(node);
        if (initializer && !syntax.hasModifier(node, "StaticKeyword"))
          this.#frames.push({ ...frame, start: initializer.pos, end: node.end, draft: this.drafts.get(parent)! });
        return true;
      }
      case kinds.ArrowFunction:
      case kinds.FunctionExpression:
      case kinds.FunctionDeclaration:
      case kinds.MethodDeclaration:
      case kinds.Constructor:
      case kinds.GetAccessor:
      case kinds.SetAccessor:
        if (!(node as FunctionNode).body) return false;
        this.#enterFunction(node as FunctionNode, frame);
        return true;
      case kinds.Block:
      case kinds.ModuleBlock:
      case kinds.CatchClause:
      case kinds.CaseBlock:
        this.#enterBlock(node, frame);
        return true;
      case kinds.ForStatement:
      case kinds.ForInStatement:
      case kinds.ForOfStatement:
      case kinds.WhileStatement: {
        const loop = node as ts.ForOfStatement;
        this.#enterBlock(node, frame);
        draft.guard(node, (loop.expression ?? loop.initializer)?.end ?? node.pos);
        if (loop.awaitModifier) draft.awaited = Math.min(draft.awaited, loop.expression.end);
        return true;
      }
      case kinds.IfStatement:
      case kinds.SwitchStatement:
        draft.guard(node, (node as ts.IfStatement).expression.end);
        return true;
      case kinds.ConditionalExpression:
        draft.guard(node, (node as ts.ConditionalExpression).condition.end);
        return true;
      case kinds.BinaryExpression: {
        const { operatorToken, left } = node as ts.BinaryExpression;
        const skips =
          syntax.is(operatorToken, "AmpersandAmpersandToken", "BarBarToken", "QuestionQuestionToken") ||
          syntax.is(operatorToken, "AmpersandAmpersandEqualsToken", "BarBarEqualsToken", "QuestionQuestionEqualsToken");
        if (skips) draft.guard(node, left.end);
        if (operatorToken.kind >= kinds.FirstAssignment && operatorToken.kind <= kinds.LastAssignment) this.#slot(node);
        return true;
      }
      case kinds.BindingElement:
        if (syntax.is(node.parent, "ObjectBindingPattern")) this.#use(node, frame);
        draft.guard(node, node.pos);
        return true;
      case kinds.TryStatement:
        draft.guard(node, node.pos);
        return true;
      case kinds.ReturnStatement:
        draft.exit(node);
        return true;
      case kinds.AwaitExpression:
        draft.awaited = Math.min(draft.awaited, node.end);
        return true;
      case kinds.ExportDeclaration:
      case kinds.ImportDeclaration:
      case kinds.ImportEqualsDeclaration:
        return false;
      default:
        return !isErased(syntax, node);
    }
  }
}
