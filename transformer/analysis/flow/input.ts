import type ts from "typescript";
import type { Syntax } from "../../compiler/syntax";
import type { ImportAction, MarkerAction } from "../../model/flow";
import type { Location } from "../../model/problems";
import type { Walk } from "./walk";

/** What a call, a decorator or a parameter is to typewire. */
export interface Mark {
  readonly actions: readonly MarkerAction[];
  /** It is replaced by its first argument, as `autowired(f)` is. */
  readonly unwraps?: boolean;
}

/** All that the flow summary of a file is made from. */
export interface FlowInput {
  readonly syntax: Syntax;
  readonly file: ts.SourceFile;
  readonly walk: Walk;
  readonly commonJs: boolean;
  /** The statements that import when the file runs. */
  readonly imports: ReadonlyMap<ts.Node, ImportAction>;
  /** By index into the file's injectables. `node` is the call or the decorator. */
  readonly declarations: readonly DeclarationNodes[];
  markOf(node: ts.Node): Mark | undefined;
  /** The path of the file that an import, an export, `import()` or `require` names. */
  fileOf(specifier: ts.StringLiteralLike): string | undefined;
  idOf(body: ts.Node): string;
  locate(node: ts.Node): Location;
}

export interface DeclarationNodes {
  readonly node: ts.Node;
  /** The class, the factory or the value, where that is an argument. */
  readonly target?: ts.Expression;
  readonly options?: ts.Expression;
  /** It registers when its module is evaluated. */
  readonly topLevel: boolean;
  readonly isValue: boolean;
}
