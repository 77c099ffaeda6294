import type ts from "typescript";
import type { Compiler, Type } from "../compiler/compiler";
import type { Syntax } from "../compiler/syntax";
import type { TypeIds } from "../ids/type-ids";
import type { LoadCall, UnwiredMark } from "../model/summary";
import type { Action } from "../model/code";
import type { InjectableFact, RequestFact, SupplyFact } from "../model/facts";
import type { Hints } from "../model/facts/hints";
import { lineIndex } from "../model/source/lines";
import type { Location, Problem } from "../model/problems";
import type { CallSpan, Rewrite, Span } from "../model/changes/rewrites";
import type { Markers } from "./markers/identity";

/** Is told the types behind the plain data, for the rare message that needs them. */
export interface TypeRecorder {
  asked(id: string, type: Type): void;
  declared(fact: InjectableFact, type: Type): void;
  /** The constraint of one of `parameters`. */
  bounded?(bound: string, constraint: Type, parameters: readonly Type[]): void;
  /** The type of a caller's argument, or of a `Given` parameter. */
  passed?(id: string, type: Type): void;
}

/** What the analyses of all files of one program share. */
export interface ProgramContext {
  readonly compiler: Compiler;
  readonly ids: TypeIds;
  readonly markers: Markers;
  readonly recorder?: TypeRecorder;
}

export function spanOf(node: ts.Node): Span {
  return { start: node.getStart(), end: node.end };
}

/** One file under analysis, and what has been found in it so far. */
export class FileContext {
  readonly compiler: Compiler;
  readonly syntax: Syntax;
  readonly ids: TypeIds;

  readonly rewrites: Rewrite[] = [];
  readonly problems: Problem[] = [];
  readonly injectables: InjectableFact[] = [];
  readonly requests: RequestFact[] = [];
  readonly supplies: SupplyFact[] = [];
  readonly loads: LoadCall[] = [];
  readonly unwired: UnwiredMark[] = [];
  readonly wired: string[] = [];
  /** The callees and decorators that the output no longer mentions. */
  readonly erased: ts.Expression[] = [];
  /** The functions that have been given their defaults. */
  readonly autowired = new Set<ts.Node>();
  /** For each block, where its first early exit ends. */
  readonly exits = new Map<ts.Node, number>();
  /** The nodes that make the requests, the declarations and the loads, by the index of each. */
  readonly askedAt = new Map<number, ts.Node>();
  readonly declaredAt = new Map<number, ts.Node>();
  readonly loadedAt: ts.Node[] = [];
  /** The same, by node. */
  readonly marks = new Map<ts.Node, readonly Action[]>();
  /** The paths of the files whose function bodies it has looked into. */
  readonly bodiesRead = new Set<string>();
  starts = false;
  opensContainers = false;
  importsUnknown = false;
  slots = 0;
  hints: Hints | undefined;

  constructor(
    readonly program: ProgramContext,
    readonly file: ts.SourceFile,
  ) {
    this.compiler = program.compiler;
    this.syntax = program.compiler.syntax;
    this.ids = program.ids;
  }

  get module(): string {
    return this.ids.names.modules.idOf(this.file);
  }

  locate(node: ts.Node): Location {
    const file = node.getSourceFile();
    const start = node.getStart();
    return { file: this.compiler.pathOf(file), start, end: node.end, line: lineIndex(file.getLineStarts(), start) + 1 };
  }

  callSpan(call: ts.Expression): CallSpan {
    const span = spanOf(call);
    let node: ts.Node = call;
    while (node.pos === call.pos && node.parent && !this.syntax.is(node, "ExpressionStatement")) node = node.parent;
    const leads = node.pos === call.pos && this.syntax.isBlock(node.parent);
    return { ...span, leads };
  }

  /** `lines` are the fault, then its details and fix. */
  report(code: Problem["code"], node: ts.Node, ...lines: string[]): undefined {
    this.problems.push({ code, severity: "error", message: lines.join("\n  "), at: this.locate(node) });
    return undefined;
  }
}
