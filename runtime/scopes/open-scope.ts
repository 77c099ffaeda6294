import { extend } from "../core/join";
import type { Cell, Container, Entry, Owner, ResolutionContext, Scope, ScopedCell, Task } from "../core/format-1";
import { keepStorage } from "../core/storage";
import { currentContext, globalState } from "../core/global-state";
import { cameLate, close, Interruption } from "../disposal/disposal";
import { disposedError } from "../disposal/errors";
import type { Closable, Outcome, ScopeEnd } from "../disposal/disposal";
import { buildScoped } from "./scoped-context";
import { planScoped } from "./plans";

/** How many cells a scope keeps in its list. */
const FEW = 12;

function newCell(entry: Entry, next: ScopedCell | undefined): ScopedCell {
  return { entry, next, ready: false, value: undefined, pending: undefined };
}

let enabled = false;

export function enableScopes(): void {
  if (!enabled) enable();
}

function enable(): void {
  enabled = true;
  keepStorage();
  extend("plan", "scopes", planScoped);
  globalState.cameLate ??= cameLate;
}

/**
 * A scope, which is also the resolution context of its code. Most scopes dispose nothing, and cost only this object.
 */
export class OpenScope implements Scope, ResolutionContext, Closable {
  declare readonly container: Container;
  declare readonly scope: Scope;
  declare readonly parent: Scope | undefined;
  declare chain: readonly Entry[] | undefined;
  declare task: Task | undefined;
  declare cells: ScopedCell | undefined;
  declare moreCells: Map<Entry, Cell> | undefined;
  declare disposed: boolean;
  declare closing: Owner["closing"];
  declare failure?: Owner["failure"];
  declare protected entries: Entry[] | undefined;
  /**
   * Whether disposing the container ends this scope. It is false for `createScope`, whose caller may just drop the
   * scope.
   */
  declare private readonly served: boolean;
  declare private list: Owner["owned"] | undefined;
  declare private end?: ScopeEnd;

  constructor({ container, scope, chain, task }: ResolutionContext, served: boolean) {
    this.container = container;
    this.scope = this;
    this.parent = scope;
    this.chain = chain;
    this.task = task;
    this.cells = this.moreCells = this.entries = this.closing = this.list = undefined;
    this.disposed = false;
    // A singleton's disposer may open a scope of its own.
    this.served = served && !container.closing;
  }

  get owner(): Owner {
    return this;
  }

  get context(): ResolutionContext {
    return this;
  }

  get values(): Entry[] | undefined {
    return this.entries;
  }

  set values(entries: Entry[] | undefined) {
    this.entries = entries;
  }

  get build(): Scope["build"] {
    return buildScoped;
  }

  /** The instances to dispose. The first read also registers the scope with its containers, so that they can end it. */
  get owned(): Owner["owned"] {
    if (!this.list && this.served && !this.closing) {
      const end: ScopeEnd = (this.end = () => this.cutShort());
      for (let outer = this.parent; outer; outer = outer.parent) end.depth = (end.depth ?? 0) + 1;
      for (let level: Container | undefined = this.container; level; level = level.parent) {
        (level.requests ??= new Set()).add(end as () => void);
      }
    }
    return (this.list ??= []);
  }

  cell(entry: Entry): Cell {
    if (this.disposed || (this.container.closing && this.served && !this.list)) throw this.endedError(entry);
    // Short, so that the engine puts the first cell's case into its callers.
    return this.cells ? this.laterCell(entry) : (this.cells = newCell(entry, undefined));
  }

  private laterCell(entry: Entry): Cell {
    let count = 0;
    for (let listed = this.cells; listed; listed = listed.next, count++) if (listed.entry === entry) return listed;
    if (count < FEW) return (this.cells = newCell(entry, this.cells));
    let cell = (this.moreCells ??= new Map()).get(entry);
    if (!cell) this.moreCells.set(entry, (cell = newCell(entry, undefined)));
    return cell;
  }

  private endedError({ declaration: { name } }: Entry): Error {
    return disposedError(
      name,
      `${name} was asked for after its scope was disposed. Await all work in the scope.`,
      this,
    );
  }

  /** Ends the scope because its container is being disposed. */
  protected cutShort(): Outcome {
    // One of its own disposers cannot wait for it.
    if (this.closing) return currentContext().scope === this ? [] : close(this, false);
    this.failure ??= new Interruption();
    return close(this, false);
  }

  closeIfEmpty(): boolean {
    if (this.list || this.closing) return false;
    this.closing = this.disposed = true;
    this.closed();
    return true;
  }

  /** A socket or a timer that the scope's code opened can keep the scope alive; it must not keep the instances. */
  closed(): void {
    this.cells = this.moreCells = undefined;
    if (this.entries || this.list) this.forget();
  }

  private forget(): void {
    // What it supplied stays on record, so that a later request is `disposed` and does not get the container's match.
    for (const entry of this.entries ?? []) Object.assign(entry, { target: undefined, value: undefined });
    for (let level: Container | undefined = this.container; this.end && level; level = level.parent) {
      level.requests?.delete(this.end as () => void);
    }
  }
}
