import type ts from "typescript";
import type { Compiler, Type } from "../compiler/compiler";
import type { Syntax } from "../compiler/syntax";
import type { TypeIds } from "../ids/type-ids";
import type { LoadCall, UnwiredMark } from "../model/summary";
import type { InjectableFact, RequestFact, Shape, SupplyFact } from "../model/facts";
import { lineIndex } from "../model/source/lines";
import type { Location, Problem } from "../model/problems";
import type { CallSpan, Rewrite, Span } from "../model/changes/rewrites";
import type { DeclarationNodes } from "./flow/input";
import { Walk } from "./flow/walk";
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
  /** The calls and decorators that give them those. */
  readonly autowirers: ts.Node[] = [];
  /** The nodes that make the requests, the declarations and the loads, by the index of each. */
  readonly requestNodes: ts.Node[] = [];
  readonly declarations: (DeclarationNodes & { readonly later: Shape[] })[] = [];
  readonly loadNodes: ts.Node[] = [];
  /** The paths of the files whose function bodies it has looked into. */
  readonly bodiesRead = new Set<string>();
  starts = false;
  opensContainers = false;
  slots = 0;
  #walk: Walk | undefined;

  constructor(
    readonly program: ProgramContext,
    readonly file: ts.SourceFile,
  ) {
    this.compiler = program.compiler;
    this.syntax = program.compiler.syntax;
    this.ids = program.ids;
  }

  get walk(): Walk {
    return (this.#walk ??= new Walk(this.syntax, this.file, this.compiler.runsLater));
  }

  /** `node` is the call or the parameter that makes the request. */
  addRequest(node: ts.Node, request: RequestFact): void {
    this.requests.push(request);
    this.requestNodes.push(node);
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
