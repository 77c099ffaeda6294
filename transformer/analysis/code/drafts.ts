// The routines and scopes of a file while it is being read. A name may be used above its declaration, so what each
// means is settled only at the end.
import type ts from "typescript";
import { CERTAIN, GUESSED, POSSIBLE } from "../../model/code";
import type { Action, Likelihood, NamePath } from "../../model/code";

export interface Local {
  /** The node that declares it. */
  readonly node: ts.Node;
  /** The function, class or other expression that it stands for. */
  readonly value?: ts.Node;
  readonly type?: string;
  /** What a pattern takes it from: `a.b` for `const { b } = a`. */
  readonly path?: NamePath;
  /** It is a parameter of this routine. */
  readonly parameter?: { readonly of: Draft; readonly position: number };
}

export class Scope {
  #names: Map<string, Local> | undefined;

  constructor(readonly outer?: Scope) {}

  get names(): Map<string, Local> {
    return (this.#names ??= new Map());
  }

  /** The nearest scope that has a name. */
  holding(name: string): Scope | undefined {
    let scope: Scope | undefined = this.#names?.has(name) ? this : this.outer;
    while (scope && !scope.#names?.has(name)) scope = scope.outer;
    return scope;
  }
}

export interface DraftStep {
  readonly action: Action;
  readonly node: ts.Node;
  readonly likelihood: Likelihood;
  readonly unguarded?: boolean;
}

export class Draft {
  readonly steps: DraftStep[] = [];
  /** The positions of the parameters that it calls. */
  readonly calls = new Set<number>();
  /** Where its first `await` ends. */
  awaited = Infinity;
  #guardStart = 0;
  #guardEnd = 0;
  #exited = Infinity;

  /** `node` is the file, a function or a class. No step is more likely than `ceiling`. */
  constructor(
    readonly node: ts.Node,
    readonly index: number,
    private readonly ceiling: Likelihood = CERTAIN,
  ) {}

  /** What stands from `start` to the end of `node` may be passed over. */
  guard(node: ts.Node, start: number): void {
    const nested = node.pos < this.#guardEnd;
    this.#guardStart = nested ? Math.min(this.#guardStart, start) : start;
    if (!nested) this.#guardEnd = node.end;
  }

  exit(node: ts.Node): void {
    this.#exited = Math.min(this.#exited, node.end);
  }

  #isDoubtful({ pos }: ts.Node): boolean {
    return pos >= this.#exited || (pos >= this.#guardStart && pos < this.#guardEnd);
  }

  /** It must be asked when the walk is at `node`. */
  likelihoodAt(node: ts.Node): Likelihood {
    return this.#isDoubtful(node) && this.ceiling !== GUESSED ? POSSIBLE : this.ceiling;
  }

  /** See `Step.unguarded`. It must be asked when the walk is at `node`. */
  isUnguardedAt(node: ts.Node): boolean {
    return this.ceiling === POSSIBLE && !this.#isDoubtful(node);
  }
}

/** Where in the code a node stands. */
export interface Frame {
  readonly start: number;
  readonly end: number;
  readonly draft: Draft;
  readonly scope: Scope;
  /** The class that `this` belongs to. */
  readonly owner?: ts.ClassLikeDeclaration;
}

/** An expression that is called, built or read. */
export interface Use {
  readonly node: ts.Node;
  readonly frame: Frame;
  readonly likelihood: Likelihood;
  readonly unguarded: boolean;
}
